//! The constraints of XML 1.0 and of Namespaces in XML.

use pretty_assertions::assert_eq;
use xqx::{Document, Options, Syntax};

use crate::common::{XQX, brief, module};

fn refusal(xml: &str) -> String {
    brief(&xqx::to_text(xml).unwrap_err())
}

#[test]
fn each_fault_is_named_at_its_place() {
    let cases = [
        (" <?xml version='1.0'?><a/>", "1:2", "an XML declaration can only stand at the very start of a document"),
        ("<?xml encoding='UTF-8'?><a/>", "1:7", "expected `version`, found `encoding`"),
        ("<?xml version='2.0'?><a/>", "1:15", "`version` is `2.0`: expected `1.0`"),
        ("<?xml version='1.0'encoding='UTF-8'?><a/>", "1:20", "expected `?>`, found `encoding`"),
        ("<?xml version='1.0' standalone='YES'?><a/>", "1:32", "`standalone` is `YES`: expected `yes` or `no`"),
        ("<a><?XML x?></a>", "1:6", "`XML` cannot be the target of a processing instruction"),
        ("<a><?p:i?></a>", "1:6", "`p:i` cannot be the target of a processing instruction"),
        ("<a><!-- a - b -- c --></a>", "1:15", "`--` is not allowed inside a comment"),
        ("<a><!-- a</a>", "1:4", "this comment is never closed: expected `-->`"),
        ("<a><![cdata[x]]></a>", "1:4", "expected `<!--` or `<![CDATA[`"),
        ("<a><!DOCTYPE a></a>", "1:4", "a DOCTYPE can only stand once, before the root element"),
        ("<!DOCTYPE a><!DOCTYPE a><a/>", "1:13", "a DOCTYPE can only stand once, before the root element"),
        ("<a>x]]>y</a>", "1:5", "`]]>` is not allowed in text"),
        ("<a>1 < 2</a>", "1:6", "a bare `<` is not allowed in XML"),
        ("<a>R & D;</a>", "1:6", "a bare `&` is not allowed in XML"),
        ("<a>&#X41;</a>", "1:4", "`&#X41;` is not a character reference"),
        ("<a>&#xD800;</a>", "1:4", "this character reference names no Unicode character"),
        ("<a>&nbsp;</a>", "1:4", "the entity `&nbsp;` is not declared in this document"),
        ("<a/>&#32;", "1:5", "text cannot stand outside the root element"),
        ("<a/><![CDATA[]]>", "1:5", "text cannot stand outside the root element"),
        ("<a/></a>", "1:5", "the end tag `</a>` has no start tag"),
        ("<a><b></bb></a>", "1:7", "the end tag `</bb>` does not match the start tag `<b>`"),
        ("<!-- only -->", "1:14", "this XML has no root element"),
        ("<a><1b/></a>", "1:4", "`1b` is not a name that XML with namespaces allows"),
        ("<p:a xmlns:p='u'><p:/></p:a>", "1:18", "`p:` is not a name that XML with namespaces allows"),
        ("<p:a xmlns:p='u'><p:b:c/></p:a>", "1:18", "`p:b:c` is not a name that XML with namespaces allows"),
        ("<a b='1'c='2'/>", "1:1", "the attribute `c` needs a space before it"),
        ("<a b=1/>", "1:1", "this tag has an attribute that is not `name=\"value\"`"),
        ("<a b='<'/>", "1:1", "a bare `<` is not allowed in an attribute value"),
        ("<a xmlns='u' xmlns='u'/>", "1:1", "this tag has the attribute `xmlns` twice"),
        ("<a xmlns:p='u' xmlns:q='u' p:b='' q:b=''/>", "1:1", "this tag has the attribute `q:b` twice"),
        ("<a><p:b xmlns:p='u'/><p:b/></a>", "1:22", "the prefix `p` is not declared"),
        ("<a xmlns:p=''/>", "1:1", "the prefix `p` cannot have an empty namespace in XML 1.0"),
        ("<?xml version='1.1'?><a xmlns:p='u'><p:b xmlns:p=''/></a>", "1:37", "the prefix `p` is not declared"),
        ("<a xmlns:xml='u'/>", "1:1", "the prefix `xml` is reserved, and cannot be declared so"),
        ("<xmlns:a/>", "1:1", "an element cannot have the prefix `xmlns`"),
        (
            "<a xmlns='http://www.w3.org/2000/xmlns/'/>",
            "1:1",
            "the namespace `http://www.w3.org/2000/xmlns/` is reserved, and cannot be declared so",
        ),
    ];
    for (xml, place, message) in cases {
        assert_eq!(refusal(xml), format!("{place} XQX0001 {message}"), "{xml}");
    }
}

#[test]
fn an_illegal_character_is_found_in_every_kind_of_token() {
    let documents = [
        "<a>x|</a>",
        "<a b='x|'/>",
        "<a><![CDATA[|]]></a>",
        "<a><!--|--></a>",
        "<a><?p |?></a>",
        "<!--|--><a/>",
        "<!DOCTYPE a SYSTEM '|'><a/>",
        "<!DOCTYPE a [<!ENTITY unused '|'>]><a/>",
    ];
    for document in documents {
        for (character, name) in [("\u{1}", "U+0001"), ("\u{FFFF}", "U+FFFF")] {
            let expected = format!("1:{} XQX0001 {name}", document.find('|').unwrap() + 1);
            let found = refusal(&document.replace('|', character));
            assert!(found.starts_with(&expected), "{document}: {found}");
        }
    }
    for document in ["<a|/>", "<a><b|/></a>", "<a |/>", "<a b|=''/>", "<a></a|>", "<a>&b|;</a>", "<a/>|"] {
        assert!(refusal(&document.replace('|', "\u{C}")).contains("XQX0001"), "{document}");
    }
}

#[test]
fn unusual_but_legal_xml_is_read() {
    let xml = format!(
        "<?xml\tversion = '1.7' standalone=\"no\" ?><?xml-model?><é:stringConstantExpr\r\nxmlns:é = '{XQX}' \
         xmlns:xml='http://www.w3.org/XML/1998/namespace' xml:id='>'><é:value>\u{FEFF}]]&gt;]>\r\n<!---->]</é:value\n>\
         </é:stringConstantExpr ><!-- after -->\n"
    );
    let document = Document::parse(xml, Syntax::XQueryX, &Options::new()).unwrap();
    assert_eq!(document.nodes().last().unwrap().text(), Some("\u{FEFF}]]>]>\n]"));
}

#[test]
fn ill_formedness_wins_wherever_it_stands() {
    let invalid = module("<nothing/>");
    for xml in [
        format!("{invalid}<!-- -- -->"),
        format!("<host>{invalid}{invalid}<a b='' b=''/></host>"),
        format!("<host><xquery xmlns='{XQX}'>1 +</xquery>&undeclared;</host>"),
        "<host><no-query/>]]></host>".to_owned(),
        "<!DOCTYPE a [<!ENTITY e SYSTEM 'e.xml'>]><a>&e;</b>".to_owned(),
    ] {
        let report = Document::decode_or_report(xml.as_str(), Syntax::XQueryX, &Options::new()).unwrap_err();
        assert_eq!(report.iter().map(|error| error.code()).collect::<Vec<_>>(), ["XQX0001"], "{xml}");
    }
}
