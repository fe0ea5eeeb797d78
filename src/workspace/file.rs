//! One file of a workspace, whether or not it parses.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use super::exports::Exports;
use crate::diagnostic::Diagnostic;
use crate::document::{Document, Options, Salvage, Syntax};
use crate::text::encoding::Charset;
use crate::text::source::Source;
use crate::tree::{Kind, Tree};

/// A file as it was given.
#[derive(Clone)]
pub(crate) enum Content {
    /// Already decoded, so that a declaration of its encoding does not count.
    Text(String),
    Bytes(Vec<u8>),
}

impl Content {
    pub(crate) fn as_bytes(&self) -> &[u8] {
        match self {
            Self::Text(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        }
    }
}

pub(crate) struct File {
    /// As it was given.
    pub(crate) path: PathBuf,
    pub(crate) content: Content,
    pub(crate) syntax: Syntax,
    pub(crate) options: Options,
    /// The text, which every offset refers to. It is empty if the bytes could not be decoded.
    pub(crate) source: Arc<Source>,
    pub(super) charset: Charset,
    /// Or every error and warning. For speed, its trees have no layout, and no comments unless `lint` needs them.
    pub(crate) document: Result<Document, Vec<Diagnostic>>,
    /// What parses of a file that has errors.
    pub(crate) salvage: Option<Salvage>,
    exports: OnceLock<Option<Exports>>,
}

impl File {
    /// The word that starts a comment which `lint` obeys.
    pub(crate) const ALLOW: &str = "xqx-allow";

    pub(crate) fn read(path: PathBuf, content: Content, syntax: Syntax, options: &Options) -> Self {
        let options = options.clone().lossless(false);
        let decoded = match content.clone() {
            Content::Text(text) => Document::text_as_given(text, syntax, &options),
            Content::Bytes(bytes) => Document::text_of_bytes(bytes, syntax, &options),
        };
        let (source, charset, document, salvage) = match decoded {
            Err(error) => (Source::new(""), Charset::default(), Err(vec![error]), None),
            Ok(decoded) => {
                let (source, charset) = (Source::new(decoded.text), decoded.charset);
                let quick = Options { ignores_comments: !source.contains(Self::ALLOW), ..options.clone() };
                let document = Document::read_source(Arc::clone(&source), charset, syntax, &quick, decoded.warning);
                let salvage = document.is_err().then(|| Salvage::of(&source, syntax, &quick)).flatten();
                (source, charset, document, salvage)
            }
        };
        Self { path, content, syntax, options, source, charset, document, salvage, exports: OnceLock::new() }
    }

    /// The file read again with its comments and layout, for an edit that the reconciler lays over it.
    pub(crate) fn lossless(&self) -> Result<Document, Diagnostic> {
        self.read_again(&self.options.clone().lossless(true))
    }

    /// The file read again as `xqx fmt` reads it. The formatter records the layout that it needs.
    pub(crate) fn for_formatter(&self) -> Result<Document, Diagnostic> {
        self.read_again(&Options { ignores_comments: true, ..self.options.clone().lossless(true) })
    }

    fn read_again(&self, options: &Options) -> Result<Document, Diagnostic> {
        match self.content.clone() {
            Content::Text(text) => Document::parse(text, self.syntax, options),
            Content::Bytes(bytes) => Document::decode(bytes, self.syntax, options),
        }
    }

    /// The queries that parse, whole or in part.
    pub(crate) fn trees(&self) -> Vec<&Tree> {
        match (&self.document, &self.salvage) {
            (Ok(document), _) => document.trees(),
            (_, Some(salvage)) => salvage.trees.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// The errors and warnings of its reading.
    pub(crate) fn report(&self) -> &[Diagnostic] {
        self.document.as_ref().map_or_else(Vec::as_slice, Document::warnings)
    }

    /// Its tree, if the file is a library module.
    pub(crate) fn library(&self) -> Option<&Tree> {
        match self.trees()[..] {
            [tree] if self.syntax != Syntax::Sql && tree.root().last().kind() == Kind::LibraryModule => Some(tree),
            _ => None,
        }
    }

    /// The prefix and the namespace of a library module.
    pub(crate) fn module_declaration(&self) -> Option<(&str, &str)> {
        let declaration = self.library()?.root().last().first();
        Some((declaration.first().value(), declaration.last().value().trim_ascii()))
    }

    pub(crate) fn exports(&self) -> Option<&Exports> {
        self.exports.get_or_init(|| Exports::of(self.library()?, self.options.host())).as_ref()
    }
}
