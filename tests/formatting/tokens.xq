(: Only white space changes. :)
($a and $b)or($c and $d),(($n=>number()))-1,
$n/child::node()/attribute::id,$n/descendant-or-self::node()/parent::node(),
<script src='a.js'></script>,<a>{"x"}{}</a>,0x1F,'it''s',$a union $b
