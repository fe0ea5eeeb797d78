declare namespace shop = "urn:example:shop";
insert (<!-- reviewed -->, <shop:price>{ sql:variable("@price") }</shop:price>)
as first into (/shop:item[not(shop:price instance of empty())])[1]
