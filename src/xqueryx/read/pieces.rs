//! Reads xqx's own XQueryX a piece at a time, so that the document is never whole in memory.
//!
//! The XML reader borrows its text, so each piece gets a reader of its own. That first takes a *lead-in*: the start
//! tags of the elements that are open.

use super::{Bindings, Open, Reader, Snippet};
use crate::diagnostic::{Code, Fallible, Fault};
use crate::text::source::Source;
use crate::tree::{Kind, Texts, Tree};
use crate::xml::{self, Event, Prolog};

/// Reads a module from the pieces that the writer made, none of which ends in a tag or in a leaf.
///
/// The offsets of the nodes, and of a fault, mean nothing.
pub(crate) fn read_pieces(mut pieces: impl Iterator<Item = String>, is_known_as_4: bool) -> Fallible<Tree> {
    let foreign = || Fault::new(Code::Internal, 0, "this is not the XQueryX that xqx wrote");
    let mut tree = Tree::new(Texts::new(Source::new("")), Vec::new());
    let (mut open, mut bindings, mut head) = (Vec::<Open>::new(), Bindings::default(), String::new());
    loop {
        let mut text = head.clone();
        text.extend(open.iter().skip(1).flat_map(|element| [element.kind.start_tag(), ">"]));
        // More new text than lead-in keeps the time linear in a deep tree.
        let lead_in = text.len();
        while text.len() <= 2 * lead_in
            && let Some(piece) = pieces.next()
        {
            text += &piece;
        }
        if text.len() == lead_in {
            return Err(foreign());
        }

        let prolog = Prolog::of(&text)?;
        let (mut xml, mut warnings, refuse_snippet) =
            (xml::Reader::new(&text, &prolog), Vec::new(), |_: Snippet, _: &mut _| Err(foreign()));
        let Event::Start(root) = xml.next()? else { return Err(foreign()) };
        let mut reader =
            Reader { open, bindings, ..Reader::new(&mut xml, tree, is_known_as_4, &refuse_snippet, &mut warnings) };
        if head.is_empty() {
            head = text[..text.len() - reader.xml.rest().len()].to_owned();
            reader.element(Kind::Module, root)?;
        }
        while reader.xml.depth() < reader.open.len() {
            reader.xml.next()?;
        }
        reader.xml.skip_space(true);
        while !reader.open.is_empty() && !reader.xml.is_cut_off() {
            reader.event()?;
        }
        if reader.open.is_empty() {
            let tree = reader.finish().map(|()| reader.tree)?;
            return xml.finish().map(|()| tree);
        }
        Reader { tree, open, bindings, .. } = reader;
    }
}
