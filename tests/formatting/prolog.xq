xquery version "3.1";
(: directly under the version :)
import module namespace config="http://example.org/applications/edition/modules/config"
    at "../modules/config.xqm";
declare namespace a="urn:a";
(:: import schema at "a.xsd" ::)
import module namespace b="urn:b";



declare variable $one:=1;
declare variable $two:=2;
(:~ Documents the function. :)
declare %private function local:f($x){$x};
declare %rest:path("/a") %rest:GET function local:g($first as xs:string,$second as xs:string,$third as xs:string,$fourth as xs:integer) as item()*{()};
1
