(: The titles of recent books from one publisher, cheapest first. :)
<titles>{
  for $book in doc("books.xml")//book
  where $book/publisher = "Fernwood" and $book/@year > 2015
  order by number($book/price)
  return <title year="{$book/@year}">{ string($book/title) }</title>
}</titles>
