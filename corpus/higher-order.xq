declare function local:compose($f as function(item()) as item(), $g as %local:pure function(*)) as (function() as item())? {
  function() { $f($g()) }
};

let $people as array(map(xs:string, item()*)) := json-doc("people.json")
let $initial := substring(?, 1, 1)
let $shout := %local:pure function($name as xs:string) as xs:string { upper-case($name) || "!" }
let $handlers as map(*) := map { "sort": sort#1, "all": [] treat as array(*) }
return (
  $people?*[?age gt 17]?name => for-each($initial) => $shout() => (string-join#2)(", "),
  $handlers?sort($people?(1 to 3)?name),
  ($shout, $initial)[1]("x"),
  $people?1 instance of map(*),
  (1 instance of xs:integer) + 1,
  (/) * 2
)
