module "urn:example:text"

default function namespace = "http://www.w3.org/2003/05/xpath-functions"
default collation = "http://marklogic.com/collation/"
declare xmlspace = preserve
declare namespace text = "urn:example:text"
import schema default element namespace = "urn:example:page" at "page.xsd"

define variable $text:SEPARATOR as xs:string { "&" }

define function text:log($a as node(), $b as node()) as empty()
{
  if ($a isnot $b) then xdmp:log(<a onclick="go({{id: 1});"/>) else ()
}
