//! XQuery text: parsing it into a tree, and printing a tree as text.

mod lexeme;
mod number;
mod parse;
mod print;
mod sinks;

use std::sync::Arc;

pub(crate) use parse::{Lang, Parsed, declaration};
use print::{Style, print};
pub(crate) use sinks::Fidelity;
use sinks::{Emitter, Recorder};

use crate::diagnostic::{Code, Fallible, Fault};
use crate::document::Options;
use crate::text::encoding::Charset;
use crate::text::source::Source;
use crate::tree::Version;
use crate::tree::{LineEnd, Needs, Original, Strictness, Tree, outline};

/// Parses a module with its comments and, given the charset of the original, with all that restores its bytes.
pub(crate) fn read(source: &Arc<Source>, lang: Lang, original: Option<Charset>) -> Fallible<Parsed> {
    let mut parsed = parse::parse(source, lang)?;
    let tree = &mut parsed.tree;
    if original.is_some() || source.contains("(:") {
        let style = Style {
            version: tree.read_as.unwrap_or(Version::V3_1),
            fidelity: Fidelity::Exact,
            charset: original.unwrap_or_default(),
            line_end: LineEnd::of(source),
            is_cautious: false,
            allows_vendor_syntax: true,
            omits_empty_sequences: false,
        };
        let (recorder, _) = print(tree, style, Recorder::new(tree, style, original.is_some()))?;
        tree.layout = recorder.finish()?;
        tree.layout.original = original.map(|charset| Original {
            charset,
            line_end: style.line_end,
            indent: first_indent(source).to_owned(),
            checksum: Original::checksum(source),
        });
    }
    Ok(parsed)
}

/// The indentation of the first indented line that is not the inside of a comment.
fn first_indent(source: &str) -> &str {
    const LONGEST: usize = 8;
    let lines =
        source.split(['\n', '\r']).map(|line| line.split_at(line.len() - line.trim_start_matches([' ', '\t']).len()));
    let mut indents = lines
        .filter(|(indent, rest)| (indent.len() > 1 || *indent == "\t") && !rest.is_empty() && !rest.starts_with(':'));
    indents.next().map(|(indent, _)| indent).filter(|indent| indent.len() <= LONGEST).unwrap_or_default()
}

/// Text, and the charset that it is to be stored in.
pub(crate) struct Printed {
    pub(crate) text: String,
    pub(crate) charset: Charset,
    /// The language to read it back as.
    pub(crate) lang: Lang,
}

/// Prints a tree, keeping as much of the original as `fidelity` asks for and the tree has hints for.
pub(crate) fn write(tree: &Tree, options: &Options, fidelity: Fidelity) -> Fallible<Printed> {
    let needs = Needs::of(tree);
    let version = match (options.lang, tree.read_as) {
        (Some(version), _) => needs.check_strictly(version).map(|()| version)?,
        (None, Some(version)) if needs.check(version).is_ok() => version,
        (None, _) => needs.default_version(tree.declared_version())?,
    };
    let lang = options.lang.map_or(Lang::Known(version), Lang::Strict);
    let original = tree.layout.original.as_ref().filter(|_| fidelity != Fidelity::Fresh);
    let declared = tree.declared_encoding().map(|name| Charset::declared(name.value()));
    let mut style = Style {
        version,
        fidelity: original.map_or(Fidelity::Fresh, |_| fidelity),
        charset: original.map_or(declared.unwrap_or_default(), |original| original.charset),
        line_end: original.map_or(LineEnd::Lf, |original| original.line_end),
        is_cautious: false,
        allows_vendor_syntax: options.lang.is_none(),
        omits_empty_sequences: version >= Version::V3_1
            && needs.oldest().max(tree.declared_version().unwrap_or(Version::V1_0)) >= Version::V3_1,
    };
    let indent = match original {
        Some(original) if fidelity == Fidelity::Exact && !original.indent.is_empty() => original.indent.clone(),
        _ => " ".repeat(options.indent),
    };
    let emit = |style: Style| {
        let (emitter, is_risky) = print(tree, style, Emitter::new(tree, style))?;
        let (text, may_have_fused) = emitter.finish(options.width, &indent);
        Ok((Printed { text, charset: style.charset, lang }, is_risky || may_have_fused))
    };

    let (printed, is_doubtful) = emit(style)?;
    let Some(original) = original.filter(|_| fidelity == Fidelity::Exact) else { return Ok(printed) };
    let is_unchanged = Original::checksum(&printed.text) == original.checksum;
    if !is_unchanged && !style.charset.has_mark && declared.is_some_and(|declared| !declared.agrees_with(style.charset))
    {
        // The edit may have been to the declaration, which then says how to store the text.
        style.charset = declared.unwrap_or_default();
    } else if is_unchanged && !is_doubtful || means_the_same(tree, &printed) {
        return Ok(printed);
    }
    let (printed, _) = emit(Style { is_cautious: true, ..style })?;
    if means_the_same(tree, &printed) { Ok(printed) } else { Ok(emit(Style { fidelity: Fidelity::Fresh, ..style })?.0) }
}

fn means_the_same(tree: &Tree, printed: &Printed) -> bool {
    parse::parse(&Source::new(printed.text.as_str()), printed.lang).is_ok_and(|again| {
        tree.has_same_elements(&again.tree)
            || outline(tree, Strictness::Meaning) == outline(&again.tree, Strictness::Meaning)
    })
}

/// Reformats a tree that was read with its hints, and checks that neither the tree nor a comment changes.
pub(crate) fn format(tree: &Tree, options: &Options) -> Fallible<Printed> {
    /// A comment that a new line break leaves at the end of a line stays there, which can take a pass to settle.
    const PASSES: usize = 4;
    let mut printed = write(tree, options, Fidelity::Spelling)?;
    let mut is_settled = printed.text == ***tree.source();
    for pass in 1..=PASSES {
        if is_settled {
            break;
        }
        let again = read(&Source::new(printed.text.as_str()), printed.lang, Some(printed.charset)).ok();
        let is_same = |again: &Parsed| {
            again.tree.has_same_elements(tree) && again.tree.root().comments().eq(tree.root().comments())
        };
        let Some(again) = again.filter(is_same) else {
            return Err(Fault::new(Code::Internal, 0, "formatting would change this query, which is a bug in xqx"));
        };
        // With mixed line ends, another kind may now come first.
        let may_move = !tree.layout.comments.is_empty() || LineEnd::of(&printed.text) != LineEnd::of(tree.source());
        if !may_move || pass == PASSES {
            break;
        }
        let next = write(&again.tree, options, Fidelity::Spelling)?;
        is_settled = next.text == printed.text;
        printed = next;
    }
    Ok(printed)
}
