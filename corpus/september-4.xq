xquery version "4.0";

let $point := { "x": "1", "y": "2" } cast as record(x as xs:integer, y as xs:integer)
return (
  $point but with { "x": 3 },
  [ "1" ] cast as array(xs:integer)?,
  $point castable as map(*),
  jtree($point)/x/item::*[1],
  <a/>/self::xnode()
)
