//! The internal subset: entities, attribute defaults and their limits.

use pretty_assertions::assert_eq;
use xqx::{Diagnostic, Document, Options, Syntax};

use crate::common::{XQX, brief};

/// The value of a string literal with this content, under these declarations.
fn value(declarations: &str, content: &str) -> Result<String, Diagnostic> {
    let xml = format!(
        "<!DOCTYPE a [{declarations}]>\n<stringConstantExpr xmlns='{XQX}'><value>\n{content}</value></stringConstantExpr>"
    );
    let document = Document::parse(xml, Syntax::XQueryX, &Options::new())?;
    Ok(document.nodes().last().unwrap().text().unwrap()[1..].to_owned())
}

fn variable(declarations: &str, attributes: &str) -> Result<String, Diagnostic> {
    xqx::to_text(&format!(
        "<!DOCTYPE x:varRef [{declarations}]>\n<x:varRef xmlns:x='{XQX}'><x:name {attributes}>v</x:name></x:varRef>"
    ))
}

#[test]
fn entities_are_expanded_as_the_specification_says() {
    let cases = [
        ("<!ENTITY e '&#xFEFF;x'>", "a&e;b", "a\u{FEFF}xb"),
        ("<!ENTITY e '\u{FEFF}'>", "&e;&e;", "\u{FEFF}\u{FEFF}"),
        ("<!ENTITY e 'first'><!ENTITY e 'second'>", "&e;", "first"),
        ("<!ENTITY e '&later;'><!ENTITY later '&#38;#38;&amp;'>", "&e;", "&&"),
        ("<!ENTITY e 'a\r\nb&#13;c'>", "&e;", "a\nb\rc"),
        ("<!ENTITY e '<![CDATA[&e;]]><!-- ] > -->'>", "&e;", "&e;"),
        ("<!ENTITY e ']]'>", "&e;>", "]]>"),
        ("<!ENTITY lt '&#38;#60;'><!ENTITY unused '<'>", "&lt;", "<"),
        ("<!ENTITY % p \"<!ENTITY e 'first'>\"> %p; <!ENTITY e 'second'>", "&e;", "first"),
        ("<!ENTITY % a '&#37;b;'><!ENTITY % b '&#60;!ENTITY e \"deep\">'>%a;%a;", "&e;", "deep"),
        ("<!ENTITY % e 'not this'><!ENTITY e 'this'>", "&e;", "this"),
        (
            "<!ELEMENT a ((b|c)+,d?)*><!ELEMENT b (#PCDATA|c)*><!NOTATION n PUBLIC 'n'><?p ]>?><!-- ' -->\
             <!ATTLIST a b NOTATION (n) #IMPLIED c (1|x:y) #REQUIRED><!ENTITY u SYSTEM 'u' NDATA n>",
            "x",
            "x",
        ),
    ];
    for (declarations, content, expected) in cases {
        assert_eq!(value(declarations, content).unwrap(), expected, "{declarations}");
    }
}

#[test]
fn attribute_defaults_and_types_apply() {
    let cases = [
        ("<!ATTLIST x:name x:prefix CDATA 'p'>", "", "$p:v"),
        ("<!ATTLIST x:name x:prefix CDATA 'p'>", "x:prefix='q'", "$q:v"),
        ("<!ATTLIST x:name x:prefix CDATA #IMPLIED><!ATTLIST x:name x:prefix CDATA 'p'>", "", "$v"),
        ("<!ATTLIST name x:prefix CDATA 'p'>", "", "$v"),
        ("<!ENTITY e 'urn:&#x65;'><!ATTLIST x:name x:URI CDATA #FIXED '&e;'>", "", "$Q{urn:e}v"),
        ("<!ATTLIST x:name xmlns:y NMTOKEN #IMPLIED>", &format!("xmlns:y=' {XQX}\n' y:prefix='p'"), "$p:v"),
        (&format!("<!ATTLIST x:varRef xmlns:y CDATA '{XQX}'>"), "y:prefix='p'", "$p:v"),
    ];
    for (declarations, attributes, expected) in cases {
        assert_eq!(variable(declarations, attributes).unwrap().trim_end(), expected, "{declarations}");
    }
    let by_default = format!("<!DOCTYPE a [<!ATTLIST contextItemExpr xmlns CDATA '{XQX}'>]><contextItemExpr/>");
    assert_eq!(xqx::to_text(&by_default).unwrap(), ".\n");
}

#[test]
fn the_subset_must_be_well_formed() {
    let cases = [
        ("<!ELEMENT ((( >", "", "1:24 XQX0001 expected a name, found `(`"),
        ("<!ELEMENT a (b,c|d)>", "", "1:30 XQX0001 expected `,` or `)`, found `|`"),
        ("<!ELEMENT a (#PCDATA|b)>", "", "1:36 XQX0001 expected `)*`, found `)`"),
        ("<!ATTLIST a b TEXT #IMPLIED>", "", "1:28 XQX0001 expected an attribute type such as `CDATA`, found `TEXT`"),
        ("<!ATTLIST a b CDATA '<'>", "", "1:34 XQX0001 a bare `<` is not allowed in an attribute value"),
        (
            "<!ATTLIST a b CDATA '&e;'><!ENTITY e ''>",
            "",
            "1:34 XQX0001 the entity `&e;` is not declared in this document",
        ),
        ("<!ENTITY a:b ''>", "", "1:23 XQX0001 expected a name without a colon, found `a:b`"),
        ("<!ENTITY e PUBLIC '{' ''>", "", "1:32 XQX0001 a public identifier cannot hold `{`"),
        ("<!ENTITY e '%p;'>", "", "1:25 XQX0001 `%` cannot stand in an entity's value in an internal subset"),
        ("<![IGNORE[]]>", "", "1:14 XQX0001 a conditional section cannot stand in an internal subset"),
        ("<!ENTITY % p '<!ELEMENT a ANY'>%p;>", "", "1:45 XQX0001 expected `>`, found the end of the entity"),
        ("<!ENTITY % p '&#37;p;'>%p;", "", "1:37 XQX0001 the entity `%p;` refers to itself"),
        ("<!ENTITY e '&f;'><!ENTITY f '&e;'>", "&e;", "3:1 XQX0001 the entity `&e;` refers to itself"),
        ("<!ENTITY e '<b>'>", "&e;</b>", "3:1 XQX0001 this entity opens `<b>` and does not close it"),
        (
            "<!ENTITY e '</value><value>'>",
            "&e;",
            "3:1 XQX0001 this entity has the end tag `</value>` without its start tag",
        ),
        ("<!ENTITY e '&#38;'>", "&e;amp;", "3:1 XQX0001 a bare `&` is not allowed in XML"),
        ("<!ENTITY e SYSTEM 'e' NDATA n>", "&e;", "3:1 XQX0001 `&e;` refers to an unparsed entity"),
        (
            "<!ENTITY e SYSTEM 'e'>",
            "<b c='&e;'/>",
            "3:1 XQX0001 the external entity `&e;` cannot stand in an attribute",
        ),
    ];
    for (declarations, content, expected) in cases {
        assert_eq!(brief(&value(declarations, content).unwrap_err()), expected);
    }
}

#[test]
fn what_depends_on_something_external_is_refused_but_not_ill_formed() {
    let unread = "<!ENTITY % p SYSTEM 'Cargo.toml'>%p;";
    let refusal = |declarations: &str| brief(&value(declarations, "&e;").unwrap_err());
    assert_eq!(
        refusal("<!ENTITY e SYSTEM 'Cargo.toml'>"),
        "3:1 XQX0002 `&e;` is an external entity, and xqx never loads one"
    );
    assert_eq!(refusal(unread), "3:1 XQX0002 the entity `&e;` is not declared in this document");
    assert_eq!(
        refusal(&format!("{unread}<!ENTITY e 'x'>")),
        "3:1 XQX0002 `&e;` may depend on an earlier parameter entity, which xqx cannot read"
    );
    assert_eq!(value(&format!("<!ENTITY e 'x'>{unread}"), "&e;").unwrap(), "x");

    let default = format!("{unread}<!ATTLIST x:name x:prefix CDATA 'p'>");
    assert!(variable(&default, "").unwrap_err().message().starts_with("the default of the attribute `x:prefix` may"));
    assert_eq!(variable(&default, "x:prefix='q'").unwrap(), "$q:v\n");

    let standalone = |declarations: &str| {
        let prolog = format!("<?xml version='1.0' standalone='yes'?><!DOCTYPE a [{declarations}]>");
        xqx::to_text(&format!("{prolog}<varRef xmlns='{XQX}'><name>&e;</name></varRef>"))
    };
    assert_eq!(standalone(&format!("{unread}<!ENTITY e 'x'>")).unwrap(), "$x\n");
    assert_eq!(standalone(unread).unwrap_err().code(), "XQX0001");
    assert_eq!(standalone("<!ENTITY % p '<!ENTITY e \"x\">'>%p;").unwrap_err().code(), "XQX0001");
}

#[test]
fn expansion_is_bounded() {
    let bomb = |kind: &str, opener: &str| -> String {
        let level = |n: usize| format!("<!ENTITY {kind} e{n} '{}'>", format!("{opener}e{};", n - 1).repeat(10));
        format!("<!ENTITY {kind} e0 ''>") + &(1..30).map(level).collect::<String>()
    };
    let (general, parameter) = (bomb("", "&"), bomb("%", "&#37;"));
    let chain: String = (0..40).map(|n| format!("<!ENTITY e{n} '&e{};'>", n + 1)).collect();
    let host = format!("<!DOCTYPE a [<!ATTLIST b c CDATA '{}'>]><a>{}</a>", "x".repeat(9_000), "<b/>".repeat(2_000));
    for outcome in [
        value(&general, "&e29;"),
        variable(&general, "xml:id='&e29;'"),
        value(&format!("{general}<!ATTLIST a b CDATA '&e29;'>"), ""),
        value(&format!("{parameter}%e29;"), ""),
        value(&chain, "&e0;"),
        xqx::to_text(&host),
    ] {
        assert_eq!(outcome.unwrap_err().code(), "XPDY0130");
    }
    let deep = format!("<!ELEMENT a {}b{}>", "(".repeat(500_000), ")".repeat(500_000));
    assert_eq!(value(&deep, "x").unwrap(), "x");
}
