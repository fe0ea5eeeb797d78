//! The syntax of each engine.

use xqx::Dialect;

#[test]
fn a_dialect_is_known_by_its_name() {
    assert_eq!("marklogic".parse(), Ok(Dialect::MarkLogic));
    let error = "zorba".parse::<Dialect>().unwrap_err();
    assert!(error.message().contains("`basex`"), "{error}");
}
