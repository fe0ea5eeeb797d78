//! Seeded edits of the corpus, laid over their originals with and without the instructions.

use fastrand::Rng;
use xqx::{Document, Options, Syntax};

use crate::common::{corpus_queries, lossless, query};
use crate::edits::Element;
use crate::layout_edits::{expression, wrap};
use crate::original::over;

const EXPRESSIONS: [&str; 6] =
    ["varRef", "functionCallExpr", "flworExpr", "ifThenElseExpr", "stringConstantExpr", "equalOp"];
const LISTS: [&str; 6] = ["arguments", "flworExpr", "prolog", "sequenceExpr", "mapConstructor", "letClause"];
const WRAPPERS: [&str; 5] =
    ["new(0)", "0 + $new", "try { 0 } catch * { $new }", "if ($new) then 0 else $new", "let $new := 0 return $new"];

fn pick(root: &mut Element, names: &[&str], rng: &mut Rng) -> Option<Vec<usize>> {
    let is_named = |name: &str| names.iter().any(|wanted| name.strip_prefix("xqx:") == Some(wanted));
    let paths: Vec<_> = root.paths().into_iter().filter(|(_, name)| is_named(name)).map(|(path, _)| path).collect();
    rng.choice(paths)
}

/// The query with some more comments, and with no two variables alike. Which of two equal nodes is left, no element tells.
fn prepared(text: &str, rng: &mut Rng) -> String {
    let mut root = Element::parse(&lossless(text));
    for number in 0..20 {
        if let Some(path) = pick(&mut root, &["varRef", "functionCallExpr", "letClause", "functionDecl"], rng) {
            root.at(&path).add_comment(&format!("number {number}"));
        }
    }
    for (number, (path, _)) in root.paths().into_iter().filter(|(_, name)| name == "xqx:name").enumerate() {
        root.at(&path).set_text(&format!("v{number}"));
    }
    xqx::to_text(&root.to_string()).unwrap()
}

fn edit(root: &mut Element, rng: &mut Rng) -> Option<()> {
    let (action, path, list) = (rng.u8(..8), pick(root, &EXPRESSIONS, rng)?, pick(root, &LISTS, rng)?);
    let length = root.at(&list).paths().iter().filter(|(path, _)| path.len() == 1).count();
    let (a, b) = (rng.choice(0..length)?, rng.choice(0..length)?);
    match action {
        0 => wrap(root.at(&path), rng.choice(WRAPPERS)?),
        1 => *root.at(&path) = expression("new($new)"),
        2 => {
            let inner = pick(root.at(&path), &EXPRESSIONS, rng)?;
            *root.at(&path) = root.at(&path).at(&inner).clone();
        }
        3 => {
            let name = pick(root, &["name", "functionName", "varName"], rng)?;
            root.at(&name).set_text("renamed");
        }
        4 => drop(root.at(&list).remove(a)),
        5 => root.at(&list).insert(a, expression("$new")),
        6 => root.at(&list).swap(a, b),
        _ => {
            let moved = root.at(&list).remove(a);
            root.at(&list).insert(b, moved);
        }
    }
    Some(())
}

/// The lines of each declaration of a text, with its lossless XML.
fn declarations(text: &str) -> Vec<(String, String)> {
    let (document, mut root) = (query(text, &Options::new()).unwrap(), Element::parse(&lossless(text)));
    let is_declaration = |name: &str| name.ends_with("functionDecl") || name.ends_with("varDecl");
    let extents = document.extents().filter(|(node, _)| is_declaration(node.name())).map(|(_, extent)| extent);
    let lines: Vec<_> = text.lines().collect();
    let texts = extents.map(|extent| {
        let lines = lines[extent.start.line - 1..extent.end.line].join("\n");
        let text: String = lines.chars().skip(extent.start.column - 1).collect();
        text[..=text.rfind(';').unwrap()].to_owned()
    });
    let paths: Vec<_> = root.paths().into_iter().filter(|(_, name)| is_declaration(name)).collect();
    texts.zip(paths).map(|(text, (path, _))| (text, root.at(&path).to_string())).collect()
}

#[test]
fn an_edit_keeps_the_comments_and_the_bytes_that_it_does_not_touch() {
    let seeds = std::env::var("XQX_SEEDS").map_or(300, |count| count.parse().unwrap());
    let queries = corpus_queries();
    let mut checked = 0;
    for seed in 0..seeds {
        let mut rng = Rng::with_seed(seed);
        let original = prepared(&queries[seed as usize % queries.len()], &mut rng);
        let mut root = Element::parse(&lossless(&original));
        for _ in 0..1 + seed % 3 {
            let mut edited = root.clone();
            let is_valid = |xml: String| {
                Document::parse(xml, Syntax::XQueryX, &Options::new()).is_ok_and(|read| read.check().is_ok())
            };
            if edit(&mut edited, &mut rng).is_some() && is_valid(edited.to_string()) {
                (root, checked) = (edited, checked + 1);
            }
        }

        let (xml, survivors) = (root.to_string(), root.comments());
        let untouched: Vec<_> = declarations(&original).into_iter().filter(|(_, own)| xml.contains(own)).collect();
        let alone = Document::parse(xml.as_str(), Syntax::XQueryX, &Options::new()).unwrap();
        for (way, document) in
            [alone, over(&xml, &original), over(&root.without_instructions().to_string(), &original)].iter().enumerate()
        {
            let text = document.to_text().unwrap();
            let context =
                format!("seed {seed}, way {way}:\n{}", pretty_assertions::StrComparison::new(&original, &text));
            document.roundtrip().unwrap_or_else(|error| panic!("{error:?}\n{context}"));
            for comment in (0..20).map(|number| format!("(: number {number} :)")) {
                let least = usize::from(survivors.contains(&comment));
                assert!((least..=1).contains(&text.matches(&comment).count()), "{comment}, {context}");
            }
            for (bytes, _) in &untouched {
                assert!(text.contains(bytes), "{bytes}\n{context}");
            }
        }
    }
    assert!(checked > seeds, "only {checked} edits were valid");
}
