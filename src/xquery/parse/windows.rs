//! Parses a very long unit a window at a time, since pest needs 80 bytes for each pair until it returns.
//!
//! pest cannot stop and go on later. But what makes a unit long is some list in it, and the parser is in the same state
//! before each item of a list. So the text that has been read can be replaced by a short *lead-in*, from which most
//! items of the lists that are still open are left out:
//!
//! ```text
//! the unit            f(<a><b/><c/><d/><e/><g/><h/></a>)
//! the first window    f(<a><b/><c/><d/><e/><g
//! the second          f(<a><e/><g/><h/></a>)       with the lead-in `f(<a>`
//! ```
//!
//! The pairs of the lead-in are dropped, and only tell where the constructs that were open come to their end.

use super::pairs::{Pair, Pairs, Record, Rule, parse_unit};
use super::stowage::{self, Stowage};
use super::{missing, operators};
use crate::diagnostic::{Code, Fallible, Fault};
use crate::text::characters::leading_name;
use crate::tree::Builder;
use crate::xquery::lexeme::{Lexeme, skip_trivia};

/// How much new text a window has, unless the lead-in is longer.
pub(super) const WINDOW: usize = 64 << 10;

/// So many pairs before the end of a window are read again, since a lookahead may have missed what was cut off.
const MARGIN: usize = 64;

/// Replaces `records` with the pairs of the unit at `start`, less those that go to `stowage`.
pub(super) fn parse(
    source: &str,
    start: usize,
    rule: Rule,
    window: usize,
    records: &mut Vec<Record>,
    mut stowage: Option<&mut Stowage>,
) -> Fallible {
    if source.len() - start <= 2 * window {
        return parse_unit(source, start, rule, records);
    }
    let first = &source[..window_end(source, start + window)];
    parse_unit(first, start, rule, records)?;
    if is_whole(first, records) {
        return Ok(());
    }
    records.clear();
    // The records of the constructs that are open where the lead-in ends.
    let mut open: Vec<usize> = Vec::new();
    let (mut text, mut fresh, mut resumed, mut length) = (String::new(), Vec::new(), start, window);
    loop {
        let (lead_in, end) = (text.len(), window_end(source, resumed + length));
        let in_source = |offset: usize| resumed + offset.saturating_sub(lead_in);
        text.push_str(&source[resumed..end]);
        parse_unit(&text, 0, rule, &mut fresh).map_err(|fault| fault.moved(in_source))?;
        let is_last = end == source.len() || is_whole(&text, &fresh);
        let first_new = if lead_in == 0 { 0 } else { first_at(&fresh, lead_in) };
        let mut cut = if is_last { fresh.len() } else { settled(&fresh) };
        if !is_last {
            let mut lists = Pairs(&fresh).required().descendants();
            lists
                .try_for_each(|list| operators::check_chains(&text, list.inner()))
                .map_err(|fault| fault.moved(in_source))?;
        }
        if cut <= first_new && !is_last {
            text.truncate(lead_in);
            length *= 2;
            continue;
        }

        let next = (!is_last).then(|| (in_source(fresh[cut].start as usize), shortened(&text, &fresh, cut)));
        if let Some(stowage) = &mut stowage {
            let (runs, unsettled) =
                (stowage::runs(&text, &fresh, first_new..cut, 1 + window / 1024), fresh.len() - cut);
            stowage.stow(&mut fresh, &runs, in_source);
            cut = fresh.len() - unsettled;
        }

        let base = records.len();
        let was_open: Vec<usize> = ancestors(&fresh, first_new).collect();
        if was_open.len() != open.len() {
            debug_assert!(false, "a lead-in leaves the same constructs open");
            return parse_unit(source, start, rule, records);
        }
        for (&own, &index) in open.iter().zip(&was_open) {
            let (record, last) = (fresh[index], index + fresh[index].inner as usize);
            records[own].end = in_source(record.end as usize) as u32;
            records[own].inner = (base + last - first_new - own) as u32;
        }
        let moved = |record: &Record| Record {
            start: in_source(record.start as usize) as u32,
            end: in_source(record.end as usize) as u32,
            ..*record
        };
        records.try_reserve(cut - first_new).map_err(|_| Fault::new(Code::Limit, resumed, Builder::NO_MEMORY))?;
        records.extend(fresh[first_new..cut].iter().map(moved));
        let Some(next) = next else {
            records.shrink_to_fit();
            return Ok(());
        };

        let in_records =
            |(depth, index): (usize, usize)| if index < first_new { open[depth] } else { base + index - first_new };
        open = ancestors(&fresh, cut).enumerate().map(in_records).collect();
        (resumed, text) = next;
        length = window.max(text.len());
    }
}

fn window_end(source: &str, least: usize) -> usize {
    (least..source.len()).find(|&end| source.is_char_boundary(end)).unwrap_or(source.len())
}

/// Whether a unit has ended by itself. Without its `;` it may have ended only because the rest was cut off.
fn is_whole(text: &str, records: &[Record]) -> bool {
    let end = records[0].end as usize;
    let has_semicolon = records.last().is_some_and(|last| last.rule != Rule::NoSemicolon);
    end < text.len() && (has_semicolon || has_tokens_after(&text[end..]))
}

/// Whether a text goes on for more than the few tokens that a lookahead takes in.
fn has_tokens_after(mut rest: &str) -> bool {
    (0..MARGIN).all(|_| {
        rest = skip_trivia(rest);
        let length = leading_name(rest).len().max(rest.chars().next().map_or(0, char::len_utf8));
        // A comment or a string that is never closed here may be closed beyond the window.
        let is_open_string = rest.starts_with(['"', '\'']) && Lexeme::String('"').scan(rest, "").is_none();
        let is_token = length > 0 && !rest.starts_with("(:") && !is_open_string;
        rest = &rest[length..];
        is_token
    })
}

/// The first record that starts at `offset` or later. An empty one there belongs to what has ended.
fn first_at(records: &[Record], offset: usize) -> usize {
    let first = records.partition_point(|record| (record.start as usize) < offset);
    first + records[first..].iter().take_while(|record| record.end as usize == offset).count()
}

/// How many records are as they would be if the window did not end.
fn settled(records: &[Record]) -> usize {
    let sound = records.iter().position(|record| missing::swallows_rest(record.rule)).unwrap_or(records.len());
    let last = records[..sound.saturating_sub(MARGIN)].iter().rfind(|record| record.end > record.start);
    last.map_or(0, |record| first_at(records, record.start as usize))
}

/// The records that hold the one at `index`, from the outermost in.
fn ancestors(records: &[Record], index: usize) -> impl Iterator<Item = usize> {
    (0..index).filter(move |&outer| outer + records[outer].inner as usize >= index)
}

/// A place before an item at which the parser's state is the same as at every other such place in the same construct.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Seam {
    AfterComma,
    Before(Rule),
}

fn seam(text: &str, list: Rule, item: Pair) -> Option<Seam> {
    use Rule::*;
    let is_list = matches!(
        list,
        QueryBody
            | ParenthesizedExpr
            | ArgumentList
            | EnclosedExpr
            | Predicate
            | Condition
            | SquareArrayConstructor
            | MapConstructor
            | LetClause
            | ForClause
    );
    let has_one_operand = matches!(list, VarDecl | LetBinding | ForBinding | WhereClause | ReturnClause | ThenClause);
    match (list, item.rule) {
        _ if is_list && follows_comma(text, item) => Some(Seam::AfterComma),
        (_, Slash | Predicate | Lookup) if is_list || has_one_operand => Some(Seam::Before(item.rule)),
        (DirElemConstructor, DirElemConstructor | EnclosedExpr | DirAttribute)
        | (QuotAttrValue | AposAttrValue | StringTemplate, EnclosedExpr)
        | (FLWORExpr, LetClause | ForClause)
        | (SwitchExpr, SwitchCaseClause)
        | (TypeswitchExpr, CaseClause) => Some(Seam::Before(item.rule)),
        _ => None,
    }
}

pub(super) fn follows_comma(text: &str, item: Pair) -> bool {
    text[..item.start].trim_end().ends_with(',')
}

/// The lead-in for the text before the record `cut`: in each open construct, the longest stretch between two like seams goes.
fn shortened(text: &str, records: &[Record], cut: usize) -> String {
    let read = &text[..records[cut].start as usize];
    let (mut lead_in, mut kept) = (String::new(), 0);
    for list in ancestors(records, cut).map(|index| Pairs(&records[index..]).required()) {
        let mut stretches: Vec<(Seam, usize, usize)> = Vec::new();
        // The first item of a construct may be in a state of its own.
        for item in list.inner().skip(1).take_while(|item| item.start <= read.len()) {
            let Some(seam) = seam(read, list.rule, item).filter(|_| item.end > item.start) else { continue };
            match stretches.iter_mut().find(|stretch| stretch.0 == seam) {
                Some(stretch) => stretch.2 = item.start,
                None => stretches.push((seam, item.start, item.start)),
            }
        }
        if let Some(&(_, from, to)) = stretches.iter().max_by_key(|(_, from, to)| to - from) {
            lead_in.push_str(&read[kept..from]);
            kept = to;
        }
    }
    lead_in + &read[kept..]
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A window that is far too small must still give the very pairs of one parse.
    #[track_caller]
    fn assert_same_pairs(source: &str, window: usize) {
        let (mut start, mut whole, mut windowed) = (0, Vec::new(), Vec::new());
        while start < source.len() {
            parse_unit(source, start, Rule::Unit40, &mut whole).unwrap();
            parse(source, start, Rule::Unit40, window, &mut windowed, None).unwrap();
            assert!(whole == windowed, "window {window}, at {start} of {source:.200}");
            start = whole[0].end as usize;
        }
    }

    #[test]
    fn each_kind_of_list_is_parsed_in_windows_as_it_is_at_once() {
        let items =
            ["1", "a/b[c]//@d", "f(é, (: x, y :) 'a,''b')", "if (a) then b", "<a b='{1}'>,<c/>{2}</a>", "element a {}"];
        let mut rng = fastrand::Rng::with_seed(1);
        let shapes = [
            ("", "#, ", "1"),
            ("declare variable $a := a", "/(#)[#]?b", "; 1"),
            ("declare function f() { <a", " b='{#}'", "/> } 1"),
            ("f([<a>", "t<b>{#}</b>{#}", "</a>])"),
            ("map { ", "1: (#), ", "2: 3 }"),
            ("", "let $a := #, $b := 1 for $c in # ", "return 1"),
            ("switch (1) ", "case 1 return # ", "default return 1"),
            ("insert node a", "/(#)", " into b/c/d"),
            ("(", "(#, ", ") fault"),
        ];
        for (head, item, tail) in shapes {
            let body: String = (0..300).map(|_| item.replace('#', items[rng.usize(..items.len())])).collect();
            for window in [50, 331, 1009] {
                assert_same_pairs(&format!("{head}{body}{tail}"), window);
            }
        }
    }

    #[test]
    fn a_lead_in_stays_short() {
        let (text, mut records) = (format!("f(<a>{}<c", "<b/>".repeat(1000)), Vec::new());
        parse_unit(&text, 0, Rule::Unit31, &mut records).unwrap();
        let lead_in = shortened(&text, &records, settled(&records));
        assert!(lead_in.starts_with("f(<a>") && lead_in.len() < 10, "{lead_in}");
    }
}
