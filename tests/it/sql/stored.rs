//! SQL documents that release 0.1 wrote.

use pretty_assertions::assert_eq;

/// It took a `REM` line for SQL, and read each escape as one character.
#[test]
fn a_document_gives_its_bytes_although_its_sql_is_now_read_otherwise() {
    assert_eq!(xqx::to_text(include_str!("escapes.xqx")).unwrap(), include_str!("escapes.original"));
}

#[test]
fn each_kind_of_escape_has_the_value_that_it_had_then() {
    let (xml, sql) = (include_str!("escapes.xqx"), include_str!("escapes.original"));
    let replaced =
        |old: &str, new: &str| xqx::to_text(&xml.replace(&old.replace('\\', r"\\"), &new.replace('\\', r"\\")));
    for (old, new) in [(r"\303", r"\xC3"), (r"\303", r"\u00C3"), (r"\303", r"\U000000C3"), (r"\61z", r"\+61z")] {
        assert_eq!(replaced(old, new).unwrap(), sql.replace(old, new));
    }
    // A spelling that is more than one literal is not used.
    assert!(!replaced(r#"\61z"'"#, r#"\61z"', 2"#).unwrap().contains(", 2"));
}
