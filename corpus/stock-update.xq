declare revalidation skip;

declare updating function local:restock($item as element(item), $count as xs:integer) {
  replace value of node $item/@count with $item/@count + $count
};

declare %updating function local:retire($item) {
  rename node $item as "retired", delete nodes $item/offer
};

let $stock := doc("stock.xml")/stock
return (
  insert node <item sku="A7"/> as first into $stock,
  insert nodes (<note/>, <note/>) as last into $stock,
  insert node attribute checked { current-date() } into $stock,
  insert node <divider/> before $stock/item[5],
  insert node <divider/> after $stock/item[9],
  replace node $stock/summary with
    copy $summary := $stock/summary, $total := <total/>
    modify insert node $total into $summary
    return $summary,
  insert node $stock/item[1] transform with { delete node @cost } into doc("public.xml")/*,
  invoke updating local:retire#1($stock/item[@count = 0][1])
)
