declare variable $rename := %updating function($node) { rename node $node as "item" };
declare variable $now := prof:current-ms#0;

let $books := <books><book>Der Zauberberg</book></books>
let $hit := $books/book[text() contains text "Zauberburg" using fuzzy 2 errors] ?: <none/>
return (
  if ($hit) then $hit update { updating $rename(.) } update { replace value of node . with "x" },
  $books update delete node book,
  $books update { book => updating $rename() },
  $hit ?? "found" !! "missing",
  non-deterministic $now(),
  invoke updating nondeterministic $rename($hit),
  count($books) coerce to xs:double, 1 promote to xs:double
)
