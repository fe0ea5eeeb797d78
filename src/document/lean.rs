//! The round trip of a large query, in little more memory than one tree takes.
//!
//! The XML is up to three times the size of the tree, so it waits compressed, in the pieces that the writer made. Of the
//! first tree only a hash is kept. That can tell that all is well, but not what is wrong: the usual trip says that.

use std::borrow::Cow;
use std::io;
use std::sync::Arc;

use super::{Document, Options, Syntax};
use crate::text::packed::Packed;
use crate::tree::Tree;
use crate::{xml, xquery, xqueryx};

/// Whether a tree that was read from text survives the trip. One that is owned is dropped before the next is made.
pub(super) fn survives(tree: Cow<Tree>, options: &Options) -> bool {
    let essence = |tree: &Tree| (tree.hash_of_elements(), tree.comment_text());
    let (source, before, xml) = (Arc::clone(tree.source()), essence(&tree), Pieces::of(&tree, options));
    drop(tree);
    let Some(text) = xml.into_text(options) else { return false };
    Document::parse(text, Syntax::XQuery, &options.for_own_output()).is_ok_and(|again| {
        (!options.keeps_bytes() || **again.source == **source) && again.trees().into_iter().map(essence).eq([before])
    })
}

struct Pieces(Vec<Packed>);

impl Pieces {
    fn of(tree: &Tree, options: &Options) -> Self {
        let mut pieces = Self(Vec::new());
        let mut xml = xml::Writer::new(Some(&mut pieces), true);
        xqueryx::write(tree, options.for_xml(), 0, &mut xml);
        drop(xml.finish());
        pieces
    }

    fn into_text(self, options: &Options) -> Option<String> {
        let pieces = self.0.into_iter().map_while(|piece| String::from_utf8(piece.unpack()).ok());
        let tree = xqueryx::read_pieces(pieces, options.is_known_as_4).ok()?;
        let printed = xquery::write(&tree, &options.for_text(), options.fidelity()).ok()?;
        Some(printed.charset.marked(printed.text))
    }
}

impl io::Write for Pieces {
    fn write(&mut self, piece: &[u8]) -> io::Result<usize> {
        self.0.push(Packed::new(piece));
        Ok(piece.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tree::Kind;

    fn tree_of(text: &str, options: &Options) -> Tree {
        Document::parse(text, Syntax::XQuery, options).unwrap().trees()[0].clone()
    }

    #[test]
    fn xml_in_pieces_gives_the_text_that_whole_xml_gives() {
        let item =
            "<a xmlns:p='u' p:b=' {1} '> é&amp; </a>, (: one\n  two :) ( ' ' , fn:f#1 ), Q{u}a//@*, { 1: 0x10 }, ";
        let wide = format!("declare boundary-space preserve; declare namespace q = 'u'; {}()", item.repeat(400));
        let deep = format!("{}1", "a + ".repeat(10_000));
        for text in [wide, deep] {
            for options in [Options::new(), Options::new().lossless(true), Options::new().positions(true)] {
                let document = Document::parse(&*text, Syntax::XQuery, &options).unwrap();
                let whole = Document::parse(document.to_xml().unwrap(), Syntax::XQueryX, &options).unwrap();
                let pieces = Pieces::of(document.trees()[0], &options);
                assert!(pieces.0.len() > 5);
                assert!(pieces.into_text(&options) == whole.to_text().ok());
                assert!(survives(Cow::Borrowed(document.trees()[0]), &options));
            }
        }
    }

    #[test]
    fn xml_that_ends_too_soon_is_refused() {
        let options = Options::new();
        let mut pieces = Pieces::of(&tree_of(&format!("{}1", "a, ".repeat(5000)), &options), &options);
        pieces.0.pop();
        assert_eq!(pieces.into_text(&options), None);
    }

    #[test]
    fn a_tree_that_comes_back_changed_does_not_survive() {
        let options = Options::new();
        let mut tree = tree_of("1.5", &options);
        // As a double it is printed with an exponent.
        let number = tree.nodes.len() - 2;
        assert!(survives(Cow::Borrowed(&tree), &options));
        tree.nodes[number].kind = Kind::DoubleConstantExpr;
        tree.nodes[number + 1].kind = Kind::DoubleValue;
        assert!(Pieces::of(&tree, &options).into_text(&options).is_some());
        assert!(!survives(Cow::Owned(tree), &options));
    }

    #[test]
    fn lossless_text_that_comes_back_in_another_layout_does_not_survive() {
        let without_hints = tree_of("1+2", &Options::new());
        assert!(!survives(Cow::Owned(without_hints), &Options::new().lossless(true)));
    }
}
