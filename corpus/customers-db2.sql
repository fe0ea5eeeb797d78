CONNECT TO sample@

XQUERY declare default element namespace "urn:customers";
  for $c in db2-fn:xmlcolumn('CUSTOMER.INFO')/customer
  -- Those without a city are left out.
  where $c//city
  return <city>{ $c//city/text() }</city>@

SELECT XMLQUERY('$INFO/*:customer/*:name') FROM customer@
