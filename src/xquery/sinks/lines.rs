//! Breaks lines to a width, in the manner of Oppen and Wadler.
//!
//! The text is built flat, with marks where it may break. Each block knows its
//! flat width by then, so rendering is one pass that copies what fits in one piece.

use super::Block;
use super::shift::{Origin, Shift};
use crate::tree::{MAX_INDENT, Unit, columns, indent_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Break {
    /// Breaks if its block does.
    Soft,
    /// Breaks if what follows does not fit.
    Fill,
    /// Breaks if the rest of its block then fits, or else if that makes what follows fit.
    Fit,
    /// Breaks if its block does, unless the line has only closing brackets.
    Cuddled,
    Hard,
    /// Leaves an empty line.
    Blank,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub(super) kind: Break,
    pub(super) space: bool,
    pub(super) level: u8,
    /// Spaces after the indentation.
    pub(super) align: u8,
    /// Its block is left out, so it indents like the current line.
    pub(super) is_loose: bool,
}

#[derive(Clone, Copy)]
enum Mark {
    Begin {
        block: Block,
        measure: u32,
    },
    End,
    Line {
        line: Line,
        measure: u32,
    },
    Anchor(Anchor),
    /// The indentation of a line that was kept, which follows that of its anchor's line.
    Kept {
        anchor: Anchor,
        length: u32,
    },
}

/// The start of a node or a comment that has kept its line breaks.
#[derive(Clone, Copy)]
pub(super) struct Anchor(u32);

/// The flat extent of a block or of what follows a fill, up to the next place where a line may end.
#[derive(Clone, Copy, Default)]
struct Measure {
    start: u32,
    until: Option<u32>,
    /// The index of the block's `End`.
    end: u32,
    has_line_end: bool,
    must_break: bool,
    is_hugged: bool,
}

impl Measure {
    #[inline]
    fn width(&self) -> usize {
        (self.until.unwrap_or(self.start) - self.start) as usize
    }
}

/// A block that did not fit in one piece.
#[derive(Clone, Copy, Default)]
struct OpenBlock {
    indent: Indent,
    is_flat: bool,
    /// Unless it has a line end.
    width: Option<usize>,
}

#[derive(Default)]
pub(super) struct Lines<'t> {
    text: String,
    /// How many bytes of `text` continue a character.
    continuation_bytes: usize,
    marks: Vec<(u32, Mark)>,
    measures: Vec<Measure>,
    open: Vec<u32>,
    unmeasured: Vec<u32>,
    origins: Vec<Origin<'t>>,
}

impl<'t> Lines<'t> {
    #[inline]
    pub(super) fn text(&self) -> &str {
        &self.text
    }

    /// Appends ASCII with no line end.
    #[inline]
    pub(super) fn push_plain(&mut self, text: &str) {
        self.text.push_str(text);
    }

    #[inline]
    pub(super) fn push(&mut self, text: &str) {
        if text.bytes().any(|byte| !matches!(byte, b' '..=b'~')) {
            if let Some(first_line) = text.find(['\n', '\r']) {
                self.measure_up_to(self.width() + first_line as u32);
                self.force_break();
            }
            self.continuation_bytes += text.len() - text.chars().count();
        }
        self.text.push_str(text);
    }

    pub(super) fn anchor(&mut self, origin: Origin<'t>) -> Anchor {
        let anchor = Anchor(self.origins.len() as u32);
        self.origins.push(origin);
        self.mark(Mark::Anchor(anchor));
        anchor
    }

    /// Appends text whose lines move with an anchor. Empty lines stay empty.
    pub(super) fn push_kept(&mut self, text: &str, anchor: Option<Anchor>) {
        let Some(anchor) = anchor else { return self.push(text) };
        let start = self.text.len();
        self.push(text);
        for line_end in memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()) {
            let line = &text[line_end + 1..];
            let length = indent_of(line).len();
            if !line[length..].starts_with(['\n', '\r']) {
                self.marks.push(((start + line_end + 1) as u32, Mark::Kept { anchor, length: length as u32 }));
            }
        }
    }

    /// Whether the innermost block is sure to break.
    pub(super) fn is_breaking(&self) -> bool {
        self.open.last().is_some_and(|&block| self.measures[block as usize].must_break)
    }

    #[inline]
    fn width(&self) -> u32 {
        (self.text.len() - self.continuation_bytes) as u32
    }

    #[inline]
    fn mark(&mut self, mark: Mark) {
        self.marks.push((self.text.len() as u32, mark));
    }

    #[inline]
    fn new_measure(&mut self) -> u32 {
        self.measures.push(Measure { start: self.width(), ..Measure::default() });
        self.measures.len() as u32 - 1
    }

    #[inline]
    fn measure_up_to(&mut self, width: u32) {
        while let Some(measure) = self.unmeasured.pop() {
            self.measures[measure as usize].until.get_or_insert(width);
        }
    }

    /// What comes next on this line, a comment, does not count towards the width of anything.
    pub(super) fn stop_measuring(&mut self) {
        self.measure_up_to(self.width());
    }

    pub(super) fn force_break(&mut self) {
        if let Some(&block) = self.open.last() {
            let block = &mut self.measures[block as usize];
            (block.has_line_end, block.must_break) = (true, true);
        }
    }

    #[inline]
    pub(super) fn begin(&mut self, block: Block) {
        let measure = self.new_measure();
        self.open.push(measure);
        self.mark(Mark::Begin { block, measure });
    }

    #[inline]
    pub(super) fn end(&mut self) {
        let Some(index) = self.open.pop() else { return };
        let block = &mut self.measures[index as usize];
        block.end = self.marks.len() as u32;
        if let (true, Some(&parent)) = (block.has_line_end, self.open.last()) {
            let parent = &mut self.measures[parent as usize];
            parent.has_line_end = true;
            parent.must_break |= !parent.is_hugged;
        }
        self.unmeasured.push(index);
        self.mark(Mark::End);
    }

    pub(super) fn hug(&mut self) {
        if let Some(&block) = self.open.last() {
            self.measures[block as usize].is_hugged = true;
            self.unmeasured.push(block);
        }
    }

    #[inline]
    pub(super) fn line(&mut self, line: Line) {
        self.stop_measuring();
        let mut measure = 0;
        match line.kind {
            Break::Soft | Break::Cuddled => {}
            Break::Fill | Break::Fit => {
                measure = self.new_measure();
                self.unmeasured.push(measure);
            }
            Break::Hard | Break::Blank => self.force_break(),
        }
        self.mark(Mark::Line { line, measure });
        if line.space {
            self.text.push(' ');
        }
    }

    /// `unit` indents new lines. `kept_unit` is that of the text which the kept lines are to fit into.
    pub(super) fn render(mut self, width: usize, unit: &str, kept_unit: Unit, line_end: &str) -> String {
        if self.marks.is_empty() {
            return self.text;
        }
        self.stop_measuring();
        let mut page = Page { out: String::with_capacity(self.text.len() * 5 / 4), ..Page::default() };
        let mut blocks = vec![OpenBlock::default()];
        let mut shifts: Vec<_> = self.origins.iter().map(|_| None).collect();
        let (mut copied, mut index) = (0, 0);
        while let Some(&(at, mark)) = self.marks.get(index) {
            index += 1;
            let mut fits = |page: &mut Page, measure: &Measure| {
                page.out.push_str(&self.text[copied..at as usize]);
                copied = at as usize;
                page.column().saturating_add(measure.width()) <= width
            };
            match mark {
                Mark::Begin { block, measure } => {
                    let measure = &self.measures[measure as usize];
                    let is_flat = fits(&mut page, measure) && !measure.must_break;
                    if is_flat && !measure.is_hugged {
                        index = measure.end as usize + 1;
                    } else {
                        let indent = match (block, blocks.last()) {
                            (Block::Inner, Some(outer)) => outer.indent,
                            _ => Indent {
                                levels: usize::from(block == Block::Hanging && !page.is_at_indent()),
                                ..page.indent()
                            },
                        };
                        blocks.push(OpenBlock {
                            indent,
                            is_flat,
                            width: (!measure.has_line_end).then(|| measure.width()),
                        });
                    }
                }
                Mark::End => drop(blocks.pop()),
                Mark::Anchor(Anchor(anchor)) => {
                    page.out.push_str(&self.text[copied..at as usize]);
                    copied = at as usize;
                    let Indent { start, length, .. } = page.indent();
                    let indent = &page.out[start..start + length];
                    let inset = page.column - columns(indent);
                    shifts[anchor as usize] =
                        Shift::new(self.origins[anchor as usize], indent, inset, kept_unit).map(Box::new);
                }
                Mark::Kept { anchor: Anchor(anchor), length } => {
                    if let Some(shift) = &shifts[anchor as usize] {
                        page.out.push_str(&self.text[copied..at as usize]);
                        copied = (at + length) as usize;
                        shift.apply(&self.text[at as usize..copied], &mut page.out);
                    }
                }
                Mark::Line { line, measure } => {
                    let OpenBlock { mut indent, is_flat, width: block_width } =
                        blocks.last().copied().unwrap_or_default();
                    let next_column = |page: &Page| {
                        columns(&page.out[indent.start..][..indent.length])
                            + (indent.levels + usize::from(line.level)) * columns(unit)
                    };
                    let fits_below = |page: &Page, length: usize| {
                        next_column(page) + length <= width.saturating_add(line.space.into())
                    };
                    let breaks = match line.kind {
                        Break::Soft => !is_flat,
                        Break::Fill => {
                            !fits(&mut page, &self.measures[measure as usize]) && next_column(&page) <= page.column
                        }
                        Break::Fit if block_width.is_some_and(|length| fits_below(&page, length)) => true,
                        Break::Fit => {
                            let head = &self.measures[measure as usize];
                            !fits(&mut page, head) && fits_below(&page, head.width())
                        }
                        Break::Cuddled => {
                            fits(&mut page, &Measure::default());
                            !is_flat && !page.has_only_closers()
                        }
                        Break::Hard | Break::Blank => true,
                    };
                    if breaks {
                        page.out.push_str(&self.text[copied..at as usize]);
                        copied = at as usize + usize::from(line.space);
                        if line.is_loose {
                            indent = page.indent();
                        }
                        indent.levels += usize::from(line.level);
                        page.out.push_str(if line.kind == Break::Blank { line_end } else { "" });
                        page.new_line(line_end, indent, unit);
                        page.out.extend(std::iter::repeat_n(' ', line.align.into()));
                    }
                }
            }
        }
        page.out.push_str(&self.text[copied..]);
        page.out
    }
}

/// The indentation of an earlier line of the output, and some levels more.
#[derive(Clone, Copy, Default)]
struct Indent {
    start: usize,
    length: usize,
    levels: usize,
}

#[derive(Default)]
struct Page {
    out: String,
    /// `line_start` and `column` hold for this much of `out`.
    counted: usize,
    line_start: usize,
    column: usize,
}

impl Page {
    #[inline]
    fn column(&mut self) -> usize {
        let mut new = &self.out[self.counted..];
        if let Some(line_end) = memchr::memrchr2(b'\n', b'\r', new.as_bytes()) {
            (self.line_start, self.column, new) = (self.counted + line_end + 1, 0, &new[line_end + 1..]);
        }
        self.column += columns(new);
        self.counted = self.out.len();
        self.column
    }

    fn indent(&mut self) -> Indent {
        self.column();
        let line = &self.out.as_bytes()[self.line_start..];
        let length = line.iter().take(MAX_INDENT).take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        Indent { start: self.line_start, length, levels: 0 }
    }

    fn is_at_indent(&mut self) -> bool {
        self.indent().length == self.out.len() - self.line_start
    }

    fn has_only_closers(&self) -> bool {
        self.out[self.line_start..].bytes().all(|byte| matches!(byte, b' ' | b'\t' | b')' | b']' | b'}'))
    }

    fn new_line(&mut self, line_end: &str, indent: Indent, unit: &str) {
        self.out.push_str(line_end);
        (self.counted, self.line_start, self.column) = (self.out.len(), self.out.len(), 0);
        self.out.extend_from_within(indent.start..indent.start + indent.length);
        for _ in 0..indent.levels {
            if self.out.len() - self.line_start + unit.len() <= MAX_INDENT {
                self.out.push_str(unit);
            }
        }
    }
}
