xquery version "4.0";

declare fixed default element namespace "http://example.org/catalogue";
import schema fixed default element namespace "http://example.org/catalogue" at "catalogue.xsd";

declare context value as element(product | bundle)* external := ();
declare %public type local:size as enum("S", "M", "L");
declare type local:id as (xs:integer | xs:string);
declare record local:product(sku as local:id, "list price"? as xs:decimal := 0, tags, *);

declare %local:cache(true(), -1, #local:lru) function local:label(
  $product as record(sku, size? as local:size),
  $width as xs:integer := 0x20,
  $format as fn($text as xs:string, xs:integer) as xs:string := fn($text, $n) { substring($text, 1, $n) }
) as xs:string {
  `{ $product?sku otherwise "?" }: {{{ $format($product?"list price", $width) }}}`
};

let $defaults as map((local:id | xs:date), record(*)) := { "limit": 1_000, "mask": 0b1010 }
let $( $first, $rest ) as item()* := ./self::(product | bundle)
let $[ $width as xs:integer, $height ] := [ 4 × 3, 10 ÷ 2 ]
let ${ $limit } := { $defaults, "paged": true() } +:= { "limit": 10 }
for member $row at $n in array { $rest }
for key $name value $entry in $row
for value $tag in $entry?tags
while $n le $limit
trace $name
return try {
  if ($entry castable as (xs:integer | xs:date)?) {
    local:label($entry, width := 12, format := ?) -> (. cast as enum("a", "b")) =!> upper-case()
  },
  $entry =?> describe(#local:short, ?),
  $row?[ . gt 0 ],
  sort($rest, key := fn { @price }),
  element #div { attribute #for { $name } },
  switch () {
    case $first is-not $rest[1] return $first/following-sibling-or-self::{ $name }
    case $first precedes-or-is $rest[1], $first follows-or-is $rest[2] return $first/child::type(array(*)+)
    default return $first precedes $rest[1]
  },
  typeswitch ($entry) {
    case jnode(*, map(*)) | jnode((), item()) | jnode(name) | gnode() return "tree"
    case attribute(xml:* | id, xs:ID) | element(*:item, xs:anyType?) | document-node(catalogue) return "node"
    default return ()
  },
  for tumbling window $page in $rest end at $last when $last mod 10 = 0 return count($page)
} finally {
  message("done")
}
