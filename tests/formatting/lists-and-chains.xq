$input=>
tokenize(',')=>sort(),
serialize($item,map{
'indent':true(),'method':'adaptive'}),
(local:a(),

local:b()),
cts:search(collection(),cts:and-query((
cts:word-query($a),cts:word-query($b)))),
string-join(for $a in $b return $a/c,', '),
local:is-ready($document) and
local:is-public($document),
"Could not find the document "||$id||" in the collection "||$collection||", which was last changed on "||$date,
doc($config:app-root||'/templates/site.xml')//div[@id='navbar-collapse-1']//a[starts-with(@href,'$app')][not(@class='dropdown-toggle')]/ancestor::li[2]
