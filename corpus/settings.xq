xquery version "3.1";
import schema default element namespace "http://example.org/ledger";
declare boundary-space preserve;
declare default collation "http://www.w3.org/2005/xpath-functions/collation/codepoint";
(: Relative names are resolved against the archive. :)
declare base-uri "http://example.org/archive/";
declare construction strip;
declare ordering unordered;
declare default order empty greatest;
declare copy-namespaces no-preserve, inherit;
declare default function namespace "http://www.w3.org/2005/xpath-functions";
declare decimal-format local:german decimal-separator = "," grouping-separator = ".";
declare default decimal-format NaN = "n/a" exponent-separator = "E";
declare context item as document-node(schema-element(ledger)) external := doc("ledger.xml");
declare option Q{http://www.w3.org/2010/xslt-xquery-serialization}method "text";

<balance> { format-number(sum(//entry/@amount), "#.##0,00", "local:german") } </balance>,
(# Q{http://example.org/engine}index amounts only #) (# local:trace #) { ordered { //entry } },
unordered { validate type entry { /ledger/entry[1] } }
