//! SQL documents that release 0.1 wrote.

use pretty_assertions::assert_eq;

/// It took a `REM` line for SQL, and read each escape as one character.
#[test]
fn a_document_gives_its_bytes_although_its_sql_is_now_read_otherwise() {
    assert_eq!(xqx::to_text(include_str!("escapes.xqx")).unwrap(), include_str!("escapes.original"));
}
