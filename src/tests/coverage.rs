//! The corpus, the schemas and the docs must keep up with the vocabulary.

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use crate::document::{Document, Options, Syntax};
use crate::tree::Kind;
use crate::tree::vocabulary::Namespace;

fn project_file(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

#[test]
fn every_element_appears_in_the_corpus() {
    let mut seen = HashSet::new();
    for folder in ["corpus", "corpus/foreign", "corpus/dialects"] {
        for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap() {
            let path = entry.unwrap().path();
            if path.extension().is_some_and(|extension| extension == "xqx") {
                let document = Document::decode(fs::read(path).unwrap(), Syntax::XQueryX, &Options::new()).unwrap();
                seen.extend(document.nodes().map(|node| node.kind()));
            }
        }
    }
    let missing: Vec<_> = Kind::ALL.iter().filter(|kind| !seen.contains(kind)).collect();
    assert!(missing.is_empty(), "no corpus file has {missing:?}");
}

#[test]
fn every_element_of_an_extension_is_in_its_schema_and_its_docs() {
    let extensions = [
        (Namespace::Four, "xqueryx-4.0", "xquery-4.0"),
        (Namespace::Exist, "exist-update", "dialects"),
        (Namespace::MarkLogic, "marklogic", "dialects"),
        (Namespace::BaseX, "basex", "dialects"),
        (Namespace::Oracle, "oracle", "dialects"),
        (Namespace::XPath, "xpath", "dialects"),
    ];
    for (namespace, schema, docs) in extensions {
        let (schema, docs) = (project_file(&format!("schema/{schema}.xsd")), project_file(&format!("docs/{docs}.md")));
        for kind in Kind::ALL.iter().filter(|kind| kind.namespace() == namespace) {
            assert!(schema.contains(&format!("<xs:element name=\"{}\"", kind.name())), "{kind:?} is not in its schema");
            assert!(docs.contains(kind.qualified_name()), "{kind:?} is not in the docs");
        }
    }
}
