(: Sales by region, and runs of rising prices. :)
let $sales := collection("sales")/sale
return (
  for $sale allowing empty at $position in $sales
  let $amount := $sale/@amount cast as xs:double?
  where $sale/@amount castable as xs:double and $amount >= 1e2 and $amount <= 1.5E6
  group by $region as xs:string := string($sale/@region) collation "http://example.org/ci", $position
  stable order by sum($amount) descending empty least, $region ascending collation "http://example.org/ci"
  count $rank
  return map { "rank": $rank, "region": $region, "amounts": array { $amount }, "range": [min($amount), max($amount)] },

  for tumbling window $run in $sales
    start $first at $from previous $before when empty($before) or $first/@price gt $before/@price
    only end $last next $after when $after/@price < $last/@price
  return count($run),

  for sliding window $three in $sales
    start at $s when true()
    end at $e when $e - $s ge 2
  return avg($three/@price),

  some $sale in $sales, $item as element() in $sale/* satisfies $item/@count != +1,
  every $n in 1 to count($sales) satisfies $sales[$n] << $sales[$n + 1] or $sales[$n] is $sales[last()]
)
