(: Renders a manuscript as HTML. :)
declare namespace m = "http://example.org/manuscript";

declare function local:render($node as node()) as item()* {
  typeswitch ($node)
    case $p as element(m:para) return
      <p xmlns="http://www.w3.org/1999/xhtml" xmlns:epub="http://www.idpf.org/2007/ops"
         class='para {$p/@style}' title='a "quoted" &amp; {{braced}} word'>
        { $p/node() ! local:render(.) }
      </p>
    case text() | attribute(*, xs:string) | attribute(m:alt) | schema-attribute(m:id) return text { $node }
    case comment() return comment { "note:", $node }
    case processing-instruction("page") return processing-instruction page-break { $node }
    case processing-instruction() return processing-instruction { name($node) } { }
    case namespace-node() return (namespace m { $node }, namespace { name($node) } { $node })
    case document-node() return document { element html { attribute lang { "en" }, element head { } } }
    default $other return element { local-name($other) } { attribute { "data-n" } { count($other/..) } }
};

declare function local:heading($level as xs:integer) {
  switch ($level)
    case 0 case 1 return "h1"
    case 2 return "h2"
    default return "h3"
};

<body>
  <!-- generated -->
  <?page 1?>
  <script><![CDATA[if (a < b && c) { go(); }]]></script>
  <p>Caf&#xE9;&#160;prices, <em>from</em> &lt;&#32;{ -1.50 }{ " " }<br/></p>
  {
    (: Front matter is left out. :)
    (//m:chapter union //*:appendix | //Q{http://example.org/manuscript}*)
      except (/m:book/m:front//m:* intersect //m:chapter[. >> /m:book/descendant::m:toc[1]])
  }
  { /m:book/child::m:chapter[last()]/preceding-sibling::*/ancestor-or-self::node()/@* }
</body>
