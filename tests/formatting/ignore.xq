(: xqx-ignore :)
declare variable $m:=[1,  0, (: row :)
                      0,  1];
let $a:=1
(: prettier-ignore :)
let $long   :=   2
return f( (: xqx-ignore :) 1  +  2,3+4)
