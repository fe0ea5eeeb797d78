<div>
        <h1>Title</h1>

        <input type="checkbox" name="{$select}" value="{if($select)then $entry($select)else data($value)}" onclick="go(this)"/>
        <a class="button button-small button-grey" href="{$config:url}/{$collection}/{$id}/graph" target="_blank">{if($collection='manuscripts')then local:syntax-label($id)else local:graph-label($id)}</a>
        <p>Written by {string-join($book/author/concat(forename,' ',surname),', ')} in {format-date($book/@date,'[MNn] [Y]')}.</p>
        <li><b>{$a}</b>{$b}</li>
        <ul class="{for $c in $classes return lower-case($c)}">
        {
        for $i in $items
        return <li>{$i}</li>
        }
        </ul>
</div>
