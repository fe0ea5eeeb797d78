//! Which language a tree is printed in, and how much of its source is kept.

use super::lexeme::{self, Lexeme};
use super::{Fidelity, Lang};
use crate::diagnostic::Fallible;
use crate::text::encoding::Charset;
use crate::tree::{Language, LineEnd, Needs, Tree, Version};

#[derive(Clone, Copy, Debug)]
pub(super) struct Style {
    pub(super) version: Version,
    pub(super) fidelity: Fidelity,
    pub(super) charset: Charset,
    pub(super) line_end: LineEnd,
    /// Takes no hint whose safety depends on the tokens around it.
    pub(super) is_cautious: bool,
    /// No version was asked for.
    pub(super) allows_vendor_syntax: bool,
    /// Writes `{}` for `{ () }`, which needs XQuery 3.1.
    pub(super) omits_empty_sequences: bool,
}

impl Style {
    /// The style in which the printer gives the very tokens that the tree was read from.
    pub(super) fn as_read(tree: &Tree, charset: Charset) -> Self {
        Self {
            version: tree.read_as.unwrap_or(Version::V3_1),
            fidelity: Fidelity::Exact,
            charset,
            line_end: LineEnd::of(tree.source()),
            is_cautious: false,
            allows_vendor_syntax: true,
            omits_empty_sequences: false,
        }
    }

    /// The style to print a tree in, and the language to read the text back as.
    pub(super) fn choose(tree: &Tree, language: Language, fidelity: Fidelity) -> Fallible<(Self, Lang)> {
        let needs = Needs::of(tree);
        let version = match (language.version, tree.read_as) {
            (Some(version), _) => needs.check_strictly(version).map(|()| version)?,
            (None, Some(version)) if needs.check(version).is_ok() => version,
            (None, _) => needs.default_version(tree.declared_version())?,
        };
        let lang = language.version.map_or(Lang::Known(version), Lang::Strict);
        let original = tree.layout.original.as_ref().filter(|_| fidelity != Fidelity::Fresh);
        let declared = tree.declared_encoding().map(|name| Charset::declared(name.value()));
        let style = Self {
            version,
            fidelity: original.map_or(Fidelity::Fresh, |_| fidelity),
            charset: original.map_or(declared.unwrap_or_default(), |original| original.charset),
            line_end: original.map_or(LineEnd::Lf, |original| original.line_end),
            is_cautious: false,
            allows_vendor_syntax: language.version.is_none(),
            omits_empty_sequences: version >= Version::V3_1
                && needs.oldest().max(tree.declared_version().unwrap_or(Version::V1_0)) >= Version::V3_1,
        };
        Ok((style, lang))
    }

    /// Whether `raw` is exactly one token of its kind, legal in this style's language, that means `value`.
    #[inline]
    pub(super) fn spells(&self, lexeme: Lexeme, raw: &str, value: &str) -> bool {
        lexeme.spells(raw, value, self.version)
    }

    /// Appends the usual spelling of `value`.
    #[inline]
    pub(super) fn write(&self, lexeme: Lexeme, value: &str, out: &mut String) {
        lexeme.write(value, self.charset, out);
    }

    /// Appends `value` as a string literal, between these quotation marks if the language can.
    pub(super) fn write_string(&self, value: &str, quote: char, out: &mut String) {
        lexeme::write_string(value, quote, self.charset, out);
    }
}
