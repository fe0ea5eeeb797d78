use std::fs;
use std::path::{Path, PathBuf};

use xqx::{Diagnostic, Document, Node, Options, Syntax};

pub const XQX: &str = "http://www.w3.org/2005/XQueryX";

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The files of a folder that have one of the extensions, in order.
pub fn files(folder: &str, extensions: &[&str]) -> Vec<PathBuf> {
    let paths = fs::read_dir(project(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = paths
        .filter(|path| extensions.iter().any(|wanted| path.extension().is_some_and(|own| own == *wanted)))
        .collect();
    paths.sort();
    assert!(!paths.is_empty(), "nothing in {folder}");
    paths
}

pub fn corpus_queries() -> Vec<String> {
    files("corpus", &["xq", "xqm", "xql"]).iter().map(|path| fs::read_to_string(path).unwrap()).collect()
}

pub fn query(text: &str, options: &Options) -> Result<Document, Diagnostic> {
    Document::parse(text, Syntax::XQuery, options)
}

pub fn text_of(xml: &str, options: &Options) -> Result<String, Diagnostic> {
    Document::parse(xml, Syntax::XQueryX, options)?.to_text()
}

pub fn lossless(text: &str) -> String {
    query(text, &Options::new().lossless(true)).unwrap().to_xml().unwrap()
}

/// Asserts that an input is read and survives a round trip, with and without its layout.
#[track_caller]
pub fn survives(input: &str, syntax: Syntax) {
    for lossless in [false, true] {
        let outcome =
            Document::parse(input, syntax, &Options::new().lossless(lossless)).and_then(|read| read.roundtrip());
        outcome.unwrap_or_else(|error| panic!("{input:.30}: {error:?}"));
    }
}

/// The text after a plain round trip, without its final line end.
pub fn printed(text: &str) -> String {
    xqx::to_text(&xqx::to_xml(text).unwrap()).unwrap().trim_end_matches('\n').to_owned()
}

/// A module around some elements. They are written without a prefix; attributes take `x:`.
pub fn module(body: &str) -> String {
    format!(r#"<module xmlns="{XQX}" xmlns:x="{XQX}"><mainModule><queryBody>{body}</queryBody></mainModule></module>"#)
}

/// The body of a query as `name(children)` and `name=text`.
pub fn shape(document: &Document) -> String {
    fn write(node: Node) -> String {
        let children: Vec<_> = node.children().map(write).collect();
        match node.text() {
            Some(text) => {
                format!("{}={}{text}", node.name(), node.prefix().map_or(String::new(), |prefix| format!("{prefix}:")))
            }
            None if node.name().ends_with("ConstantExpr") => {
                format!("{:?}", node.children().next().unwrap().text().unwrap())
            }
            None if children.is_empty() => node.name().to_owned(),
            None => format!("{}({})", node.name(), children.join(" ")),
        }
    }
    write(document.nodes().find(|node| node.name() == "queryBody").unwrap().children().next().unwrap())
}

/// `line:column code message`.
pub fn brief(error: &Diagnostic) -> String {
    format!("{} {} {}", error.position(), error.code(), error.message())
}
