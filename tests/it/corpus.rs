//! Each query in `corpus/` has its XQueryX beside it, and the text printed from that. `make bless` refreshes both.

use std::fs;
use std::path::{Path, PathBuf};

use pretty_assertions::assert_eq;
use xqx::{Dialect, Document, Options, Syntax};

use crate::common::files;

fn expect(path: &Path, actual: &str) {
    if std::env::var_os("XQX_BLESS").is_some() {
        fs::write(path, actual).unwrap();
    }
    let expected =
        fs::read_to_string(path).unwrap_or_else(|_| panic!("{} is missing: run `make bless`", path.display()));
    assert_eq!(expected, actual, "{}", path.display());
}

fn sources() -> impl Iterator<Item = (PathBuf, Syntax)> {
    let queries = files("corpus", &["xq", "xqm", "xql"]).into_iter().map(|path| (path, Syntax::XQuery));
    queries.chain(files("corpus", &["sql"]).into_iter().map(|path| (path, Syntax::Sql)))
}

fn read(path: &Path, syntax: Syntax, options: &Options) -> Document {
    Document::decode(fs::read(path).unwrap(), syntax, options)
        .unwrap_or_else(|error| panic!("{}", error.render(&path.display().to_string(), false)))
}

#[test]
fn queries_convert_to_their_xml_and_that_to_their_text() {
    for (path, syntax) in sources() {
        let xml = if path.extension().unwrap() == "xq" {
            path.with_extension("xqx")
        } else {
            PathBuf::from(format!("{}.xqx", path.display()))
        };
        expect(&xml, &read(&path, syntax, &Options::new()).to_xml().unwrap());
        expect(&path.with_extension("printed"), &read(&xml, Syntax::XQueryX, &Options::new()).to_text().unwrap());
    }
}

/// The name of each of these files starts with its dialect. The XML records that, so the way back needs no option.
#[test]
fn the_queries_of_each_engine_convert_both_ways() {
    for path in files("corpus/dialects", &["xq"]) {
        let dialect: Dialect = path.file_name().unwrap().to_str().unwrap().split('-').next().unwrap().parse().unwrap();
        let options = Options::new().dialect(dialect);
        let xml = path.with_extension("xqx");
        expect(&xml, &read(&path, Syntax::XQuery, &options).to_xml().unwrap());
        expect(&path.with_extension("printed"), &read(&xml, Syntax::XQueryX, &Options::new()).to_text().unwrap());
        for lossless in [false, true] {
            read(&path, Syntax::XQuery, &options.clone().lossless(lossless)).roundtrip().unwrap();
        }
    }
}

#[test]
fn foreign_documents_convert_to_their_text() {
    for path in files("corpus/foreign", &["xqx"]) {
        let document = read(&path, Syntax::XQueryX, &Options::new());
        expect(&path.with_extension("printed"), &document.to_text().unwrap());
        document.roundtrip().unwrap();
    }
}

#[test]
fn queries_survive_both_round_trips() {
    for (path, syntax) in sources() {
        for lossless in [false, true] {
            read(&path, syntax, &Options::new().lossless(lossless)).roundtrip().unwrap();
        }
    }
}

/// These documents stand for what users have stored. They are never refreshed.
#[test]
fn documents_of_format_1_still_open_whole() {
    for path in files("tests/format-1", &["xqx"]) {
        let original = fs::read(path.with_extension("original")).unwrap();
        let document = read(&path, Syntax::XQueryX, &Options::new());
        let text = document.to_text_bytes().unwrap();
        if fs::read_to_string(&path).unwrap().contains("<?xqx-lossless") {
            assert_eq!(String::from_utf8_lossy(&original), String::from_utf8_lossy(&text), "{}", path.display());
            assert_eq!(original, text);
        } else {
            let [before, after] = [original, text]
                .map(|text| Document::decode(text, Syntax::XQuery, &Options::new()).unwrap().to_xml().unwrap());
            assert_eq!(before, after, "{}", path.display());
        }
    }
}
