//! XQuery inside SQL: the literals of `XMLQUERY`, `XMLEXISTS` and `XMLTABLE`.

mod calls;
mod literal;
mod overlay;
mod pairing;
mod scan;
mod variables;
mod xml;

use std::sync::Arc;

use literal::Quoting;
pub(crate) use xml::{NAMESPACE, read_xml, write_xml};

use crate::diagnostic::{Code, Fallible, Fault};
use crate::text::characters::{self, normalise_line_ends, trim};
use crate::text::encoding::Charset;
use crate::text::source::Source;
use crate::tree::{Language, LineEnd, Original, Tree};
use crate::xquery::{self, Fidelity, PrintOptions};

/// A stretch of SQL that has an element of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Part {
    Call,
    Argument,
    Value,
    Column,
    Namespaces,
    Namespace,
    // These hold text.
    Text,
    Function,
    Mechanism,
    Returning,
    OnEmpty,
    Name,
    /// A name that stands between double quotes in the SQL.
    QuotedName,
}

#[derive(Clone, Debug)]
enum Piece {
    Open(Part),
    Close(Part),
    Text(Part, String),
    Query(Box<Query>),
}

#[derive(Clone, Debug)]
struct Query {
    tree: Tree,
    quoting: Quoting,
    /// The literal as it was written, where quoting its value again would not give that.
    spelling: Option<String>,
}

/// An SQL file: all its text in order, marked up where it has queries.
#[derive(Clone, Debug)]
pub(crate) struct Script {
    pieces: Vec<Piece>,
    /// Present if the script is kept byte for byte.
    original: Option<Original>,
}

impl Script {
    /// Reads SQL. Every error and warning goes to `faults`; the script is whole only if none is an error.
    pub(crate) fn read(
        source: &Arc<Source>,
        language: Language,
        lossless: Option<Charset>,
        faults: &mut Vec<Fault>,
    ) -> Fallible<Self> {
        characters::check(source)?;
        let original =
            lossless.map(|charset| Original { charset, line_end: LineEnd::of(source), ..Original::default() });
        let mut pieces =
            calls::find(source, &scan::tokens(source)?, Language { is_in_sql: true, ..language }, lossless, faults);
        if original.is_none() {
            for piece in &mut pieces {
                if let Piece::Text(_, text) = piece {
                    *text = normalise_line_ends(text).into_owned();
                }
            }
            match pieces.last_mut() {
                Some(Piece::Text(Part::Text, text)) => text.extend((!text.ends_with('\n')).then_some('\n')),
                Some(_) => pieces.push(Piece::Text(Part::Text, "\n".to_owned())),
                None => {}
            }
        }
        Ok(Self { pieces, original })
    }

    pub(crate) fn trees(&self) -> impl Iterator<Item = &Tree> {
        self.pieces.iter().filter_map(|piece| if let Piece::Query(query) = piece { Some(&query.tree) } else { None })
    }

    /// The SQL with each query printed and quoted, and the charset to store it in.
    pub(crate) fn write(&self, options: &PrintOptions, fidelity: Fidelity) -> Fallible<(String, Charset)> {
        let original = self.original.as_ref().filter(|_| fidelity == Fidelity::Exact);
        let options = &PrintOptions { language: Language { is_in_sql: true, ..options.language }, ..*options };
        let mut sql = String::new();
        // Where the SQL since the last element starts, and whether an element has just started or ended.
        let (mut run, mut is_at_edge) = (0, false);
        let is_trimmed = self.is_trimmed();
        for piece in &self.pieces {
            let start = sql.len();
            match piece {
                Piece::Open(_) | Piece::Close(_) => {}
                Piece::Text(Part::QuotedName, name) => sql.extend(["\"", &name.replace('"', "\"\""), "\""]),
                Piece::Text(_, text) if original.is_some() => sql += text,
                Piece::Text(_, text) => sql += &normalise_line_ends(text),
                Piece::Query(query) => {
                    let printed = xquery::write(&query.tree, options, fidelity)
                        .map_err(|fault| query.tree.source().outward(fault))?;
                    let is_fresh = fidelity == Fidelity::Fresh || query.tree.layout.original.is_none();
                    let text = if is_fresh { printed.text.trim_end_matches('\n') } else { &printed.text };
                    match query.spelling.as_deref().filter(|spelling| !is_fresh && literal::spells(spelling, text)) {
                        Some(spelling) => sql += spelling,
                        None => sql += &query.quoting.quote(text),
                    }
                }
            }
            let is_element = !matches!(piece, Piece::Text(Part::Text, _));
            is_at_edge |= is_element;
            if is_at_edge && sql.len() > start {
                let line_end = original.map_or(LineEnd::Lf, |original| original.line_end);
                let separator = scan::separator(&sql[run..start], &sql[start..], line_end);
                if is_trimmed && !separator.is_empty() {
                    return Err(trimmed());
                }
                sql.insert_str(start, separator);
                (run, is_at_edge) = (start + separator.len(), is_element);
            }
        }
        Ok((sql, original.map(|original| original.charset).unwrap_or_default()))
    }

    /// Whether no text starts or ends with white space, as after a tool that trims text.
    fn is_trimmed(&self) -> bool {
        !self.pieces.iter().any(|piece| matches!(piece, Piece::Text(Part::Text, text) if trim(text) != text))
    }

    /// The SQL around the queries, with a placeholder for each.
    pub(crate) fn skeleton(&self) -> String {
        let texts = self.pieces.iter().map(|piece| match piece {
            Piece::Text(_, text) => normalise_line_ends(text),
            Piece::Query(_) => "'…'".into(),
            _ => "".into(),
        });
        texts.collect::<String>().trim_end().to_owned()
    }
}

fn trimmed() -> Fault {
    let message = "the SQL in this XML has lost its white space, so that its words and lines run together";
    Fault::new(Code::InvalidXml, 0, message)
        .help("the usual cause is an XML tool that trims text: turn that off, or name the SQL file with `--original`")
}
