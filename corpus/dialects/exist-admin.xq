xquery version "3.0";

declare variable $root { "/db/apps" };
declare variable $folders := "data", "index";
import module namespace util = "http://exist-db.org/xquery/util";

declare function local:move($a, $b) as empty() {
  try {
    if ($a isnot $b) then update replace $a, $b with <moved/> else ()
  } catch * ($code, $description, $value) {
    util:log("error", $description)
  }
};
