xquery version "1.0-ml";

using namespace "urn:example:orders";
import stylesheet at "/style/order.xsl";

declare option xdmp:mapping "false";
declare boundary-space strip;
import module namespace audit = "urn:example:audit" at "/lib/audit.xqy";

declare private variable $fields := "id", "total";

declare private function local:order($id as xs:string) as document-node(object-node())
{
  document {
    object-node {
      "id": $id,
      "total": number-node { 12.5 },
      "paid": boolean-node { fn:false() },
      "lines": array-node { "tea", "scones" },
      "note": null-node {}
    }
  }
};

try { xdmp:document-insert("/orders/1.json", local:order("1")) }
catch ($error) { audit:log($error) }
;

(: The first transaction has been committed by now. :)
xquery version "1.0-ml";

declare %rest:params() function local:kind($node) {
  typeswitch ($node)
    case binary() return binary { "00FF" }
    case element-decl(order) | complex-type(*) | schema-root() return "schema"
    default return $node/namespace::*[1]
};

let $order := fn:doc("/orders/1.json")/object-node()
return (
  $order/text("id"), $order/number-node("total"), $order/self::object-node()/boolean-node(),
  $order//array-node("lines")/node(*), $order/node("note")[. instance of null-node()],
  $order/property::last-modified,
  validate full { <order>Tea&nbsp;& scones &copy;</order> },
  validate as xs:anyType { <order/> }
);
