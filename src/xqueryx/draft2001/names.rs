//! What the draft's names for operators, functions, axes and types are today.
//!
//! The draft shows only `AND`, `EQUALS` and `PLUS`. The other operators are
//! named after them, with the spellings that a writer of the time might choose.

use crate::tree::Kind;

/// The first name of each is the one that xqx writes.
const OPERATORS: [(Kind, &[&str]); 18] = [
    (Kind::AndOp, &["AND"]),
    (Kind::OrOp, &["OR"]),
    (Kind::EqualOp, &["EQUALS", "EQUAL", "EQ"]),
    (Kind::NotEqualOp, &["NOTEQUALS", "NOTEQUAL", "NE", "NEQ"]),
    (Kind::LessThanOp, &["LESSTHAN", "LESS", "LT"]),
    (
        Kind::LessThanOrEqualOp,
        &["LESSTHANOREQUALS", "LESSTHANOREQUAL", "LESSTHANEQUALS", "LESSEQUALS", "LTEQ", "LTE", "LE"],
    ),
    (Kind::GreaterThanOp, &["GREATERTHAN", "GREATER", "GT"]),
    (
        Kind::GreaterThanOrEqualOp,
        &["GREATERTHANOREQUALS", "GREATERTHANOREQUAL", "GREATERTHANEQUALS", "GREATEREQUALS", "GTEQ", "GTE", "GE"],
    ),
    (Kind::IsOp, &["IDENTICAL", "IS"]),
    (Kind::AddOp, &["PLUS"]),
    (Kind::SubtractOp, &["MINUS"]),
    (Kind::MultiplyOp, &["TIMES", "MULTIPLY", "MULT"]),
    (Kind::DivOp, &["DIV", "DIVIDE"]),
    (Kind::ModOp, &["MOD"]),
    (Kind::RangeSequenceExpr, &["TO", "RANGE"]),
    (Kind::UnionOp, &["UNION"]),
    (Kind::IntersectOp, &["INTERSECT"]),
    (Kind::ExceptOp, &["EXCEPT"]),
];

/// Operators are in capitals, and functions are not.
pub(super) fn is_operator_like(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_uppercase() || matches!(byte, b'_' | b'-'))
}

pub(super) fn operator(name: &str) -> Option<Kind> {
    let name = name.replace(['_', '-'], "");
    OPERATORS.iter().find(|(_, names)| names.contains(&name.as_str())).map(|&(kind, _)| kind)
}

pub(super) fn operator_name(kind: Kind) -> Option<&'static str> {
    OPERATORS.iter().find(|(known, _)| *known == kind).map(|(_, names)| names[0])
}

/// The functions that have another name today.
pub(super) const FUNCTIONS: [(&str, &str); 4] =
    [("document", "doc"), ("distinct", "distinct-values"), ("equal", "deep-equal"), ("NOT", "not")];

/// The functions that no later draft kept.
pub(super) const DROPPED_FUNCTIONS: [&str; 2] = ["filter", "shallow"];

/// The DTD misspells one, so the right spelling is read as well.
pub(super) const AXES: [(&str, &str); 13] = [
    ("CHILD", "child"),
    ("ATTRIBUTE", "attribute"),
    ("SELF", "self"),
    ("PARENT", "parent"),
    ("ANCESTOR", "ancestor"),
    ("ANCESTORORSELF", "ancestor-or-self"),
    ("DESCENDANT", "descendant"),
    ("DESCENDANTORSELF", "descendant-or-self"),
    ("FOLLOWING", "following"),
    ("FOLLOWINGSIBILING", "following-sibling"),
    ("FOLLOWINGSIBLING", "following-sibling"),
    ("PRECEDING", "preceding"),
    ("PRECEDINGSIBLING", "preceding-sibling"),
];

/// The values of `kind`, other than `DATA`.
pub(super) const NODE_KINDS: [(&str, Kind); 4] = [
    ("NODE", Kind::AnyKindTest),
    ("TEXT", Kind::TextTest),
    ("COMMENT", Kind::CommentTest),
    ("PROCESSING_INSTRUCTION", Kind::PiTest),
];

/// The types that are not atomic, other than those of `NODE_KINDS`.
pub(super) const ITEM_TYPES: [(&str, Kind); 3] =
    [("ELEMENT", Kind::ElementTest), ("ATTRIBUTE", Kind::AttributeTest), ("ANYITEM", Kind::AnyItemType)];

/// Any sequence at all.
pub(super) const ANY_TYPE: &str = "ANYTYPE";

/// The name in the `xs` namespace of a type written without a prefix, in any case.
pub(super) fn atomic_type(name: &str) -> Option<&'static str> {
    const TYPES: [&str; 22] = [
        "string",
        "boolean",
        "decimal",
        "float",
        "double",
        "duration",
        "dateTime",
        "time",
        "date",
        "anyURI",
        "QName",
        "integer",
        "long",
        "int",
        "short",
        "byte",
        "positiveInteger",
        "nonNegativeInteger",
        "negativeInteger",
        "token",
        "hexBinary",
        "base64Binary",
    ];
    if name == "CHARSTRING" { Some("string") } else { TYPES.into_iter().find(|known| known.eq_ignore_ascii_case(name)) }
}
