-- Open orders with their totals. XMLQUERY('in a comment') is not a call.
WITH XMLNAMESPACES ('http://example.org/orders' AS "o", DEFAULT 'http://example.org/common')
SELECT o.id,
       XMLQUERY('sum(for $l in $doc//o:line[@state != ''void''] return $l/@qty * $l/@price) * $rate'
                PASSING BY REF o.body AS "doc", r.rate AS "rate"
                RETURNING CONTENT NULL ON EMPTY) AS total,
       l.sku, l.note
  FROM orders o, rates r,
       XMLTABLE(q'[//o:line[@state = 'open']]' PASSING o.body
                COLUMNS n    FOR ORDINALITY,
                        sku  VARCHAR(20) PATH '@sku',
                        note VARCHAR(80) PATH $$string-join(o:note, '; ')$$ DEFAULT '-') l
 WHERE XMLEXISTS('/o:order[not(@closed)] (: still open :)' PASSING BY VALUE o.body);
