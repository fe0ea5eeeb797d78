//! The front of the library: one input, read, and what can be made of it.

mod checks;
mod host;
mod options;

use std::io;
use std::sync::Arc;

use crate::diagnostic::{Code, Diagnostic, Fallible, Fault, Severity};
use crate::sql::{self, Script};
use crate::text::characters::is_space;
use crate::text::encoding::{self, Charset};
use crate::text::source::Source;
use crate::tree::vocabulary::Namespace;
use crate::tree::{Node, Tree};
use crate::xquery::Fidelity;
use crate::xqueryx::{self, draft2001};
use crate::{xml, xquery};
use host::Contents;
pub use options::{Options, Vocabulary};

/// What an input is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// XQuery text.
    XQuery,
    /// XML: XQueryX of any version, alone or inside another document.
    XQueryX,
    /// SQL, with XQuery in the literals of `XMLQUERY`, `XMLEXISTS` and `XMLTABLE`.
    Sql,
}

impl Syntax {
    /// Tells XQueryX from XQuery by the start of an input. It never guesses SQL.
    ///
    /// ```
    /// use xqx::Syntax;
    ///
    /// assert_eq!(Syntax::detect(b"<a>{ 1 }</a>"), Syntax::XQuery);
    /// assert_eq!(Syntax::detect(xqx::to_xml("1")?.as_bytes()), Syntax::XQueryX);
    /// # Ok::<(), xqx::Diagnostic>(())
    /// ```
    pub fn detect(input: &[u8]) -> Self {
        const HEAD: usize = 1 << 20;
        if !encoding::preview(input, 1024).trim_start_matches(is_space).starts_with('<') {
            return Self::XQuery;
        }
        let head = encoding::preview(input, HEAD);
        let has_prolog =
            ["<?xml ", "<!DOCTYPE"].iter().any(|opening| head.trim_start_matches(is_space).starts_with(opening));
        let has_namespace =
            [Namespace::Core.uri(), sql::NAMESPACE].iter().chain(&draft2001::NAMESPACES).any(|uri| head.contains(uri));
        if has_prolog || has_namespace { Self::XQueryX } else { Self::XQuery }
    }

    fn declared_encoding(self, text: &str) -> Option<String> {
        match self {
            Self::XQuery => xquery::declaration(text).encoding,
            Self::XQueryX => xml::declared_encoding(text),
            Self::Sql => None,
        }
    }
}

/// An input that has been read without errors, ready to be walked or written in either syntax.
///
/// It keeps the [`Options`] that it was read with, and writes by them too.
///
/// ```
/// use xqx::{Document, Options, Syntax};
///
/// let query = "for $b  in //book (: all :)\nreturn ( $b/title )";
/// let xml = Document::parse(query, Syntax::XQuery, &Options::new().lossless(true))?.to_xml()?;
///
/// let edited = xml.replace(">title<", ">author<");
/// let text = Document::parse(edited, Syntax::XQueryX, &Options::new())?.to_text()?;
/// assert_eq!(text, "for $b  in //book (: all :)\nreturn ( $b/author )");
/// # Ok::<(), xqx::Diagnostic>(())
/// ```
#[derive(Clone)]
pub struct Document {
    pub(crate) source: Arc<Source>,
    pub(crate) syntax: Syntax,
    pub(crate) options: Options,
    pub(crate) contents: Contents,
    charset: Charset,
    warnings: Vec<Diagnostic>,
}

impl Document {
    /// Reads a text.
    ///
    /// # Errors
    /// The first error in it.
    pub fn parse(text: impl Into<String>, syntax: Syntax, options: &Options) -> Result<Self, Diagnostic> {
        let mut text = text.into();
        options.check_size(text.len() as u64, syntax)?;
        let charset = Charset::of_text(&mut text, |text| syntax.declared_encoding(text));
        Self::read(text, charset, syntax, options).map_err(first_error)
    }

    /// Reads the bytes of a file, in the encoding that its byte-order mark or its declaration names, and else in UTF-8.
    ///
    /// # Errors
    /// The first error in it.
    pub fn decode(bytes: impl Into<Vec<u8>>, syntax: Syntax, options: &Options) -> Result<Self, Diagnostic> {
        Self::decode_or_report(bytes, syntax, options).map_err(first_error)
    }

    /// Like [`decode`](Self::decode), but goes on after an error in one of the queries of an SQL file or a host document.
    ///
    /// # Errors
    /// Every error and warning, in order of position. At least one is an error.
    pub fn decode_or_report(
        bytes: impl Into<Vec<u8>>,
        syntax: Syntax,
        options: &Options,
    ) -> Result<Self, Vec<Diagnostic>> {
        let bytes = bytes.into();
        options.check_size(bytes.len() as u64, syntax).map_err(|error| vec![error])?;
        let must_encode_back = options.lossless && syntax != Syntax::XQueryX && !bytes.is_ascii();
        let original = must_encode_back.then(|| bytes.clone());
        let decoded = encoding::decode(bytes, options.encoding.as_deref(), |text| syntax.declared_encoding(text));
        let (text, charset) = decoded.map_err(|error| vec![error])?;
        if original.is_some_and(|original| charset.encode(text.clone()) != Ok(original)) {
            let message = format!(
                "{} has several ways to write a character in this file, so its bytes cannot be kept",
                charset.name()
            );
            return Err(vec![Fault::new(Code::Encoding, 0, message).help("save the file as UTF-8").locate(&text)]);
        }
        Self::read(text, charset, syntax, options)
    }

    pub(crate) fn read(
        text: String,
        charset: Charset,
        syntax: Syntax,
        options: &Options,
    ) -> Result<Self, Vec<Diagnostic>> {
        let source = Source::new(text);
        let mut faults = Vec::new();
        let contents = match syntax {
            Syntax::XQuery => read_query(&source, options, charset, &mut faults),
            Syntax::XQueryX => host::read(&source, options, &mut faults),
            Syntax::Sql => Script::read(&source, options.language, options.lossless.then_some(charset), &mut faults)
                .map(Contents::Sql),
        };
        let contents = contents.map_err(|fault| faults.push(fault)).ok();
        faults.sort_by_key(Fault::offset);
        let warnings: Vec<_> = faults.into_iter().map(|fault| source.locate(fault)).collect();
        match contents.filter(|_| warnings.iter().all(|warning| warning.severity() == Severity::Warning)) {
            Some(contents) => Ok(Self { source, syntax, options: options.clone(), contents, charset, warnings }),
            None => Err(warnings),
        }
    }

    /// What deserves a look, in order of position.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    pub(crate) fn trees(&self) -> Vec<&Tree> {
        match &self.contents {
            Contents::Queries(trees) => trees.iter().collect(),
            Contents::Sql(script) => script.trees().collect(),
        }
    }

    /// The `module` node of each query: one, unless the input is SQL or a host document.
    pub fn queries(&self) -> impl Iterator<Item = Node<'_>> {
        self.trees().into_iter().map(Tree::root)
    }

    /// Every node of every query, in document order.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.queries().flat_map(Node::descendants)
    }

    fn only_tree<'t>(&self, trees: &'t [Tree]) -> Fallible<&'t Tree> {
        match trees {
            [tree] => Ok(tree),
            _ => {
                let offset = trees.get(1).map_or(0, |second| second.source().outer_offset(second.root().offset()));
                let fault = Fault::new(Code::Selection, offset, format!("this document holds {} queries", trees.len()));
                Err(fault.help(format!("choose one with `--select N`, where N is from 1 to {}", trees.len())))
            }
        }
    }

    fn emit_xml(&self, target: Option<&mut dyn io::Write>) -> Fallible<(String, io::Result<()>)> {
        let mut xml = xml::Writer::new(target, self.options.compact);
        match (&self.contents, self.options.vocabulary) {
            (Contents::Queries(trees), Vocabulary::Current) => {
                xqueryx::write(self.only_tree(trees)?, self.options.for_xml(), 0, &mut xml)
            }
            (Contents::Queries(trees), Vocabulary::Draft2001) => {
                let tree = self.only_tree(trees)?;
                draft2001::write(tree, &mut xml).map_err(|fault| tree.source().outward(fault))?;
            }
            (Contents::Sql(script), Vocabulary::Current) => sql::write_xml(script, self.options.for_xml(), &mut xml),
            (Contents::Sql(_), Vocabulary::Draft2001) => {
                return Err(Fault::new(Code::Inexpressible, 0, "the 2001 vocabulary cannot express SQL"));
            }
        }
        Ok(xml.finish())
    }

    /// The XQueryX.
    ///
    /// # Errors
    /// If the document holds several queries, or the vocabulary asked for cannot express it.
    pub fn to_xml(&self) -> Result<String, Diagnostic> {
        self.emit_xml(None).map(|(xml, _)| xml).map_err(|fault| self.source.locate(fault))
    }

    /// Writes the XQueryX in UTF-8, in large pieces, without holding all of it in memory.
    ///
    /// # Errors
    /// Those of `target`. An error of [`to_xml`](Self::to_xml) comes before anything is written, as an
    /// error of the kind [`InvalidInput`](io::ErrorKind::InvalidInput) that wraps the [`Diagnostic`].
    pub fn write_xml(&self, mut target: impl io::Write) -> io::Result<()> {
        let refused = |error: Diagnostic| io::Error::new(io::ErrorKind::InvalidInput, error);
        match self.options.vocabulary {
            Vocabulary::Current => {
                self.emit_xml(Some(&mut target)).map_err(|fault| refused(self.source.locate(fault)))?.1
            }
            Vocabulary::Draft2001 => target.write_all(self.to_xml().map_err(refused)?.as_bytes()),
        }
    }

    pub(crate) fn fidelity(&self) -> Fidelity {
        if self.options.reformat { Fidelity::Fresh } else { Fidelity::Exact }
    }

    fn print(&self) -> Fallible<(String, Charset)> {
        match &self.contents {
            Contents::Sql(script) => script.write(&self.options.for_text(), self.fidelity()),
            Contents::Queries(trees) => {
                let tree = self.only_tree(trees)?;
                let printed = xquery::write(tree, &self.options.for_text(), self.fidelity())
                    .map_err(|fault| tree.source().outward(fault))?;
                Ok((printed.text, printed.charset))
            }
        }
    }

    /// The XQuery text, or the SQL. It is the original wherever the document has kept that, and else printed afresh.
    ///
    /// # Errors
    /// If the document holds several queries, or no text of the version asked for says what the tree does.
    pub fn to_text(&self) -> Result<String, Diagnostic> {
        self.print().map(|(text, charset)| charset.marked(text)).map_err(|fault| self.source.locate(fault))
    }

    /// The text as the bytes of a file: in the original's encoding if that was kept, else in the one that the query declares.
    ///
    /// # Errors
    /// Those of [`to_text`](Self::to_text), and a name or comment that the encoding cannot hold.
    pub fn to_text_bytes(&self) -> Result<Vec<u8>, Diagnostic> {
        self.print().and_then(|printed| self.encode(printed)).map_err(|fault| self.source.locate(fault))
    }

    fn encode(&self, (text, charset): (String, Charset)) -> Fallible<Vec<u8>> {
        charset.encode(text).map_err(|c| {
            let message = format!(
                "`{c}` (U+{:04X}) cannot be written in {}, and stands where no character reference can",
                c as u32,
                charset.name()
            );
            Fault::new(Code::Encoding, self.source.find(c).unwrap_or(0), message).help("declare the encoding UTF-8")
        })
    }

    /// The formatted text, with its charset.
    pub(crate) fn reformatted(&self) -> Fallible<(String, Charset)> {
        let printed = match (&self.contents, self.syntax) {
            (Contents::Queries(trees), Syntax::XQuery) if self.options.lossless => {
                xquery::format(self.only_tree(trees)?, &self.options.for_text())?
            }
            (_, Syntax::XQuery) => xquery::format(
                &xquery::read(&self.source, self.options.language.into(), Some(self.charset))?.tree,
                &self.options.for_text(),
            )?,
            _ => return Err(Fault::new(Code::Inexpressible, 0, "only XQuery text can be formatted")),
        };
        Ok((printed.text, printed.charset))
    }

    /// XQuery text, formatted. It keeps its comments, the spelling of its literals, blank lines
    /// between declarations and clauses, and its line ends.
    ///
    /// # Errors
    /// If the document is not XQuery text.
    pub fn format(&self) -> Result<String, Diagnostic> {
        self.reformatted().map(|(text, charset)| charset.marked(text)).map_err(|fault| self.source.locate(fault))
    }

    /// The formatted text in the encoding of the original.
    ///
    /// # Errors
    /// If the document is not XQuery text.
    pub fn format_bytes(&self) -> Result<Vec<u8>, Diagnostic> {
        self.reformatted().and_then(|printed| self.encode(printed)).map_err(|fault| self.source.locate(fault))
    }

    /// Checks that every query in XML can be written as text, in the version asked for. Text always can.
    ///
    /// # Errors
    /// One for each query that cannot.
    pub fn check(&self) -> Result<(), Vec<Diagnostic>> {
        let trees = self.trees().into_iter().filter(|_| self.syntax == Syntax::XQueryX);
        let faults = trees.filter_map(|tree| {
            xquery::write(tree, &self.options.for_text(), Fidelity::Fresh)
                .err()
                .map(|fault| tree.source().outward(fault))
        });
        let errors: Vec<_> = faults.map(|fault| self.source.locate(fault)).collect();
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }
}

impl std::fmt::Debug for Document {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Document")
            .field("syntax", &self.syntax)
            .field("queries", &self.trees().len())
            .finish_non_exhaustive()
    }
}

fn first_error(report: Vec<Diagnostic>) -> Diagnostic {
    report.into_iter().find(|diagnostic| diagnostic.severity() == Severity::Error).expect("a refusal has an error")
}

fn read_query(
    source: &Arc<Source>,
    options: &Options,
    charset: Charset,
    faults: &mut Vec<Fault>,
) -> Fallible<Contents> {
    let start = source.len() - source.trim_start_matches(is_space).len();
    let is_xml = || Fault::syntax(start, "this is XQueryX, not XQuery text").help("`xqx to-text` converts it");
    let may_be_xml = source[start..].starts_with('<') && host::is_query_in_xml(source);
    // A query may well construct XQueryX. One that is nothing else was almost surely given by mistake.
    if may_be_xml && host::read(source, options, &mut Vec::new()).is_ok() {
        return Err(is_xml());
    }
    let parsed = xquery::read(source, options.language.into(), options.lossless.then_some(charset));
    let parsed = parsed.map_err(|fault| if may_be_xml && fault.offset() <= start + 2 { is_xml() } else { fault })?;
    faults.extend(parsed.warning);
    Ok(Contents::Queries(vec![parsed.tree]))
}
