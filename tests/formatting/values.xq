switch($format)
case 'a' return 1
case 'b' return logging:write-to-file('warn','app:download-link(): the format "'||$format||'" is unknown')
default return logging:write-to-file('warn','app:download-link(): the format "'||$format||'" is unknown, and this is too long for any line'),
let $a:=1,$b:=for $i in $s return $i
for $x in $xs,$y in $ys
order by $x descending,
$y
return
(
$x,
$y
)
