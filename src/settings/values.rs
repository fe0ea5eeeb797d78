//! The options that a flag, `xqx.toml` or `.editorconfig` may set or leave open.

use crate::document::Options;
use crate::tree::{Dialect, Version};
use crate::xquery::Quotes;

#[derive(Clone, Copy)]
pub(crate) enum Indent {
    Spaces(usize),
    Tab,
}

impl Indent {
    pub(crate) fn spaces(count: usize) -> Option<Self> {
        (count <= 16).then_some(Self::Spaces(count))
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Values {
    pub(crate) lang: Option<Version>,
    pub(crate) dialect: Option<Dialect>,
    pub(crate) width: Option<usize>,
    pub(crate) indent: Option<Indent>,
    pub(crate) quotes: Option<Quotes>,
}

impl Values {
    /// These values, and the weaker ones where these leave something open.
    pub(crate) fn over(self, weaker: Self) -> Self {
        Self {
            lang: self.lang.or(weaker.lang),
            dialect: self.dialect.or(weaker.dialect),
            width: self.width.or(weaker.width),
            indent: self.indent.or(weaker.indent),
            quotes: self.quotes.or(weaker.quotes),
        }
    }

    pub(crate) fn apply(self, options: Options) -> Options {
        let options = options.lang(self.lang).dialect(self.dialect).quotes(self.quotes.unwrap_or_default());
        let options = match self.width {
            Some(width) => options.width(width),
            None => options,
        };
        match self.indent {
            Some(Indent::Spaces(count)) => options.indent(count),
            Some(Indent::Tab) => options.indent_with_tabs(),
            None => options,
        }
    }
}
