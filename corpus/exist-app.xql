xquery version "3.1";

(: Keeps an address book with eXist-db's own update syntax. :)
let $book := doc("/db/apps/contacts/book.xml")/contacts
return (
    update insert <contact id="{util:uuid()}"/> into $book,
    update insert <separator/> following $book/contact[1],
    update replace $book/owner with <owner>office</owner>,
    update value $book/@changed with current-dateTime(),
    update rename $book/contact[@left] as 'former',
    update delete $book/draft
)
