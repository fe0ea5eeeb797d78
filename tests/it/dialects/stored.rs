//! XML that xqx 0.1.0 wrote for texts which it read in another way than xqx does now. It is never refreshed.

use std::fs;

use pretty_assertions::assert_eq;
use xqx::{Dialect, Document, Options, Syntax};

use crate::common::files;

#[test]
fn it_keeps_its_bytes_and_its_tree_even_after_an_edit() {
    for path in files("corpus/stored", &["xqx"]) {
        let original = fs::read_to_string(path.with_extension("original")).unwrap();
        let xml = fs::read_to_string(&path).unwrap();
        let dialect = original.contains("-ml").then_some(Dialect::MarkLogic);
        for options in [Options::new(), Options::new().dialect(dialect)] {
            let open = |xml: &str| Document::parse(xml, Syntax::XQueryX, &options).unwrap();
            assert_eq!(open(&xml).to_text().unwrap(), original);
            open(&xml).roundtrip().unwrap();
            assert_eq!(open(&xml.replace(">old<", ">new<")).to_text().unwrap(), original.replace("$old", "$new"));
        }
    }
}
