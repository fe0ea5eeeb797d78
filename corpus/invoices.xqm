xquery version "3.1" encoding "UTF-8";

(:~
 : Totals and due dates of invoices.
 :)
module namespace inv = "http://example.org/invoices";

import module namespace tax = "http://example.org/tax" at "tax.xqm", "tax-rates.xqm";
import schema namespace s = "http://example.org/invoices/schema" at "invoice.xsd";
declare namespace rest = "http://exquery.org/ns/restxq";

(: ---- Settings ---- :)

declare variable $inv:currency as xs:string external := 'EUR';
declare variable $inv:today as xs:date external;
declare %private variable $inv:grace := xs:dayTimeDuration('P14D'); (: agreed with sales :)

(:~
 : The sum of an invoice's lines, with tax.
 : @param $invoice the invoice
 :)
declare function inv:total($invoice as element(invoice, s:invoice?)) as xs:decimal {
    let $net := sum($invoice/line ! (@quantity * @price)),
        $rate as xs:decimal := tax:rate($invoice/@country)

    (: Discounts come off before tax. :)
    let $discount := ($invoice/@discount, 0.0)[1]
    return ($net - $discount) * (1 + $rate div 100)
};

(:~ Which reminder is due: is it "?>" or worse? :)
declare function inv:reminder($invoice as element(*)) as xs:string? {
    let $late := ($inv:today - xs:date($invoice/@due) - $inv:grace) div xs:dayTimeDuration("P1D")
    return
        if ($late le 0) then ()
        else if ($late lt 30) then "first"   (: polite :)
        else if ($late idiv 30 eq 1 or $late mod 7 ne 0) then "second"
        (: After two months it goes to collection. :)
        else "final"
};

declare
    %rest:GET
    %rest:path("/invoices/{$id}")
    %rest:query-param("limit", "{$limit}", 20)
function inv:show($id as xs:string, $limit as xs:integer*) as document-node(element(invoice)) {
    try {
        validate strict { doc($id || ".xml") }
    } catch err:FODC0002 | err:* {
        error(xs:QName("inv:missing"), ``[No invoice `{ $id }`: `{ $err:description }`]``)
    } catch * {
        error()
    }
};

declare function inv:archive($invoice as schema-element(s:invoice)) as empty-sequence() external;
