//! An SQL script as one XML document, valid by `schema/sql.xsd`.

use super::literal::Quoting;
use super::{Part, Piece, Query, Script};
use crate::diagnostic::{Code, Fallible, Fault, one_of, quoted};
use crate::text::characters::{is_blank, trim};
use crate::tree::Tree;
use crate::tree::vocabulary::Namespace;
use crate::xml::{self, Element, Event};
use crate::xqueryx::{self, Header, WriteOptions};

pub(crate) const NAMESPACE: &str = "urn:xqx:sql";
const SPELLING: &str = "xqx-literal";

impl Part {
    fn element(self) -> &'static str {
        match self {
            Self::Call => "call",
            Self::Argument => "argument",
            Self::Value => "value",
            Self::Column => "column",
            Self::Namespaces => "namespaces",
            Self::Namespace => "namespace",
            Self::Text => "text",
            Self::Function => "function",
            Self::Mechanism => "mechanism",
            Self::Returning => "returning",
            Self::OnEmpty => "onEmpty",
            Self::Name | Self::QuotedName => "name",
        }
    }

    /// The parts that may stand in this one. None, if it holds text.
    fn children(self) -> &'static [Part] {
        use Part::*;
        match self {
            Call => &[Text, Call, Namespaces, Function, Mechanism, Argument, Returning, OnEmpty, Column],
            Argument => &[Text, Value, Name, Mechanism],
            Value => &[Text, Call, Namespaces],
            Column => &[Text, Call, Namespaces, Name],
            Namespaces => &[Text, Namespace],
            Namespace => &[Text, Value, Name],
            _ => &[],
        }
    }

    fn holds_queries(self) -> bool {
        matches!(self, Self::Call | Self::Column)
    }
}

pub(crate) fn write_xml(script: &Script, options: WriteOptions, xml: &mut xml::Writer) {
    let is_lossless = options.lossless && script.original.is_some();
    xml.new_line(0);
    xml.raw("<sql:script");
    xml.attribute("xmlns:sql", NAMESPACE);
    xml.attribute("xml:space", "preserve");
    xml.raw(">");
    if let Some(original) = script.original.as_ref().filter(|_| is_lossless) {
        xml.new_line(1);
        Header::write(original, &mut xml.buffer);
    }
    let mut depth = 1;
    for piece in &script.pieces {
        depth -= usize::from(matches!(piece, Piece::Close(_)));
        xml.new_line(depth);
        match piece {
            Piece::Open(part) => {
                xml.buffer.extend(["<sql:", part.element(), ">"]);
                depth += 1;
            }
            Piece::Close(part) => xml.buffer.extend(["</sql:", part.element(), ">"]),
            Piece::Text(part, text) => {
                xml.buffer.extend(["<sql:", part.element()]);
                xml.raw(if *part == Part::QuotedName { r#" quoted="true""# } else { "" });
                xml.raw(">");
                xml.text(text);
                xml.buffer.extend(["</sql:", part.element(), ">"]);
            }
            Piece::Query(query) => {
                xml.raw("<sql:query");
                xml.attribute("quote", &query.quoting.opening());
                xml.raw(">");
                if let Some(spelling) = query.spelling.as_ref().filter(|_| is_lossless) {
                    xml.buffer.extend(["<?", SPELLING, " "]);
                    xqueryx::escape(spelling, b"\n", &mut xml.buffer);
                    xml.raw("?>");
                }
                xqueryx::write(&query.tree, options, depth + 1, xml);
                xml.new_line(depth);
                xml.raw("</sql:query>");
            }
        }
    }
    xml.new_line(0);
    xml.raw("</sql:script>");
}

/// Reads the query whose start tag has just been read.
type ReadTree<'f, 'a> = &'f mut dyn FnMut(&mut xml::Reader<'a>, Element<'a>) -> Fallible<Tree>;

/// Reads the script whose root start tag `xml` has just read.
pub(crate) fn read_xml<'a>(xml: &mut xml::Reader<'a>, root: Element, read_tree: ReadTree<'_, 'a>) -> Fallible<Script> {
    if root.name != "script" {
        return Err(unexpected(xml, root.written, "`<sql:script>`"));
    }
    let mut script = Script { pieces: Vec::new(), original: None };
    let mut open: Vec<Part> = Vec::new();
    loop {
        // The script holds what a value does.
        let parent = open.last().copied().unwrap_or(Part::Value);
        match xml.next()? {
            Event::Start(element)
                if xml.uri(element.uri) == NAMESPACE && element.name == "query" && parent.holds_queries() =>
            {
                script.pieces.push(Piece::Query(Box::new(read_query(xml, read_tree)?)));
            }
            Event::Start(element) => {
                let is_named = |part: &&Part| xml.uri(element.uri) == NAMESPACE && part.element() == element.name;
                let Some(&part) = parent.children().iter().find(is_named) else {
                    let names = parent
                        .children()
                        .iter()
                        .map(|part| part.element())
                        .chain(parent.holds_queries().then_some("query"));
                    return Err(unexpected(xml, element.written, &one_of(names.map(|name| format!("`<sql:{name}>`")))));
                };
                if part.children().is_empty() {
                    let is_quoted =
                        part == Part::Name && matches!(xml.attribute("quoted").map(trim), Some("true" | "1"));
                    let text = xml.text(element)?.0;
                    // A name that an edit has made more than a word must stay one name.
                    let is_word = !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "_$#".contains(c));
                    let is_backticked = text.len() > 2
                        && text.starts_with('`')
                        && text.ends_with('`')
                        && !text[1..text.len() - 1].replace("``", "").contains('`');
                    let needs_quotes = is_quoted || part == Part::Name && !is_word && !is_backticked;
                    script.pieces.push(Piece::Text(if needs_quotes { Part::QuotedName } else { part }, text));
                } else {
                    open.push(part);
                    script.pieces.push(Piece::Open(part));
                }
            }
            Event::Text(text) if !is_blank(&text) => {
                return Err(Fault::new(
                    Code::InvalidXml,
                    xml.offset,
                    "text is not allowed here: expected it inside `<sql:text>`",
                ));
            }
            Event::Instruction { target: Header::TARGET, data } if open.is_empty() => {
                script.original = Header::read(data)
            }
            Event::Text(_) | Event::Instruction { .. } => {}
            Event::End | Event::Done => match open.pop() {
                Some(part) => script.pieces.push(Piece::Close(part)),
                None => return Ok(script),
            },
        }
    }
}

fn read_query<'a>(xml: &mut xml::Reader<'a>, read_tree: ReadTree<'_, 'a>) -> Fallible<Query> {
    let opening = xml.attribute("quote").unwrap_or("'");
    let quoting = Quoting::at(opening).filter(|quoting| quoting.opening() == opening).ok_or_else(|| {
        let message = format!(
            "the attribute `quote` is {}: expected the start of an SQL literal, such as `'`, `q'[` or `$$`",
            quoted(opening)
        );
        Fault::new(Code::InvalidXml, xml.offset, message)
    })?;
    let (mut tree, mut spelling) = (None, None);
    loop {
        match xml.next()? {
            Event::Start(element) if tree.is_none() && xml.uri(element.uri) == Namespace::Core.uri() => {
                tree = Some(read_tree(xml, element)?)
            }
            Event::Start(element) => return Err(unexpected(xml, element.written, "one `<xqx:module>`")),
            Event::Instruction { target: SPELLING, data } => spelling = Some(xqueryx::unescape(data).into_owned()),
            Event::Instruction { .. } => {}
            Event::Text(text) if is_blank(&text) => {}
            Event::Text(_) => {
                return Err(Fault::new(
                    Code::InvalidXml,
                    xml.offset,
                    "text is not allowed here: expected `<xqx:module>`",
                ));
            }
            Event::End | Event::Done => break,
        }
    }
    let tree = tree.ok_or_else(|| {
        Fault::new(Code::InvalidXml, xml.offset, "`<sql:query>` ends too soon: expected `<xqx:module>`")
    })?;
    Ok(Query { tree, quoting, spelling })
}

fn unexpected(xml: &xml::Reader, written: &str, expected: &str) -> Fault {
    Fault::new(
        Code::InvalidXml,
        xml.offset,
        format!("{} is not allowed here: expected {expected}", quoted(&format!("<{written}>"))),
    )
}
