//! Guesses where each declaration of a faulty text starts.
//!
//! It goes by keywords and indentation, since brackets and quotes may be the very thing that is wrong. A start that it
//! misses only hides an error until the next run, while a false one may cause a false error, so it leans to missing.

use crate::text::characters::{comment_length, is_name_char, is_space, leading_name};
use crate::xquery::lexeme::skip_trivia;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Version,
    Module,
    Declaration,
    /// The query body, or whatever else starts with no keyword.
    Body,
}

impl Role {
    fn of(text: &str) -> Self {
        let keyword = leading_name(text);
        if !matches!(keyword, "xquery" | "module" | "declare" | "define" | "default" | "import") {
            return Self::Body;
        }
        // A comment that is never closed would be searched to the end of the text, once for each keyword.
        const REACH: usize = 1024;
        let text = (REACH..text.len()).find_map(|end| text.get(..end)).unwrap_or(text);
        let after = skip_trivia(&text[keyword.len()..]);
        match (keyword, leading_name(after)) {
            ("xquery", word @ ("version" | "encoding")) if !skip_trivia(&after[word.len()..]).starts_with('&') => {
                Self::Version
            }
            ("module", "namespace") => Self::Module,
            ("module", "") if after.starts_with(['"', '\'']) => Self::Module,
            ("import", "module" | "schema" | "stylesheet") | ("define", "variable" | "function") => Self::Declaration,
            ("default", "element" | "function")
                if after.split(['"', '\'']).next().is_some_and(|head| head.contains('=')) =>
            {
                Self::Declaration
            }
            ("declare", word) if !word.is_empty() || after.starts_with('%') => Self::Declaration,
            _ => Self::Body,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) role: Role,
    pub(super) ends_with_semicolon: bool,
}

impl Piece {
    /// Whether only MarkLogic's `0.9-ml` has such a declaration.
    pub(super) fn shows_legacy(self, source: &str) -> bool {
        let text = &source[self.start..self.end];
        let keyword = leading_name(text);
        match self.role {
            Role::Module => skip_trivia(&text[keyword.len()..]).starts_with(['"', '\'']),
            Role::Declaration => matches!(keyword, "define" | "default"),
            Role::Version | Role::Body => false,
        }
    }
}

/// The pieces of a text, which leave out only the comments at its start.
pub(super) fn split(source: &str) -> Vec<Piece> {
    let mut scanner = Scanner { source, ..Scanner::default() };
    while let Some(c) = source[scanner.at..].chars().next() {
        scanner.step(c);
    }
    scanner.end_piece();
    scanner.pieces
}

#[derive(Default)]
struct Scanner<'s> {
    source: &'s str,
    at: usize,
    pieces: Vec<Piece>,
    /// The last two tokens, the later first, each with the indentation of its line.
    recent: [(&'s str, usize); 2],
    is_first_in_line: bool,
    indent: usize,
    piece_indent: usize,
    is_piece_multiline: bool,
    open_brackets: isize,
    /// The name in the last tag, if that opened an element.
    open_tag: Option<&'s str>,
    /// How many searches for a closing delimiter have run to the end of the text.
    failed_searches: usize,
}

impl<'s> Scanner<'s> {
    fn step(&mut self, c: char) {
        let rest = &self.source[self.at..];
        if matches!(c, '\n' | '\r') {
            let line = &rest[1..];
            self.indent = line.len() - line.trim_start_matches([' ', '\t']).len();
            self.is_first_in_line = true;
        }
        if is_space(c) {
            self.at += 1;
            return;
        }
        if let Some(length) = rest.starts_with("(:").then(|| self.search(|| comment_length(rest))).flatten() {
            self.at += length;
            return;
        }
        let quoted = self.quoted_query_length(rest);
        if let Some(role) = self.new_piece(rest).filter(|_| quoted.is_none()) {
            // What a declaration follows was no query body after all.
            if role == Role::Declaration
                && matches!(
                    self.pieces[..],
                    [.., Piece { role: Role::Declaration, .. }, Piece { role: Role::Body, .. }]
                )
            {
                self.pieces.pop();
            }
            self.end_piece();
            self.pieces.push(Piece { start: self.at, end: self.at, role, ends_with_semicolon: false });
            (self.piece_indent, self.is_piece_multiline, self.open_brackets) = (self.indent, false, 0);
        } else {
            self.is_piece_multiline |= self.is_first_in_line;
        }
        let token = &rest[..quoted.or_else(|| self.token_length(rest)).unwrap_or(c.len_utf8())];
        match token {
            "(" | "[" | "{" => self.open_brackets += 1,
            ")" | "]" | "}" => self.open_brackets -= 1,
            "<" => self.open_tag = Some(leading_name(&rest[1..])).filter(|name| !name.is_empty()),
            "/" if rest.starts_with("/>") => self.open_tag = None,
            _ => {}
        }
        self.recent = [(token, self.indent), self.recent[0]];
        self.is_first_in_line = false;
        self.at += token.len();
    }

    fn end_piece(&mut self) {
        if let Some(piece) = self.pieces.last_mut() {
            (piece.end, piece.ends_with_semicolon) = (self.at, self.recent[0].0 == ";");
        }
    }

    /// The role of the piece that starts here, if one does.
    fn new_piece(&self, rest: &str) -> Option<Role> {
        let Some(current) = self.pieces.last() else { return Some(Role::of(rest)) };
        let [(last, last_indent), (before_last, _)] = self.recent;
        if !self.is_first_in_line && !matches!(last, ";" | "}") {
            return None;
        }
        let role = Role::of(rest);
        if role != Role::Body {
            return Some(role);
        }
        // No keyword marks a body, so the `;` before it must look like the end of a declaration.
        let goes_on = matches!(leading_name(rest), "return" | "then" | "else" | "where" | "order" | "satisfies")
            || rest.starts_with([')', ']', '}', ',', ';']);
        let is_balanced = self.open_brackets <= 0
            && (!self.is_piece_multiline || self.is_first_in_line && self.indent <= self.piece_indent);
        let ends_block = before_last == "}" && last_indent <= self.piece_indent;
        let has_ended = match last {
            ";" => is_balanced || ends_block,
            "}" => is_balanced && self.is_first_in_line && self.source[current.start..].starts_with("define"),
            _ => false,
        };
        (has_ended && current.role != Role::Body && !goes_on).then_some(role)
    }

    /// The length of an element's content, if it is a query that the text only quotes.
    fn quoted_query_length(&mut self, rest: &str) -> Option<usize> {
        let name = self.open_tag.filter(|_| self.recent[0].0 == ">" && Role::of(rest) != Role::Body)?;
        self.search(|| rest.find(&format!("</{name}")))
    }

    /// The length of a name, a reference, or something delimited that is closed.
    fn token_length(&mut self, rest: &str) -> Option<usize> {
        if let Some((opener, closer)) = [("<![CDATA[", "]]>"), ("<!--", "-->"), ("``[", "]``")]
            .into_iter()
            .find(|(opener, _)| rest.starts_with(opener))
        {
            return self.search(|| Some(rest[opener.len()..].find(closer)? + opener.len() + closer.len()));
        }
        if rest.starts_with(['"', '\'']) {
            return self.string_length(rest);
        }
        let name_from = |start: usize| start + leading_name(&rest[start..]).len();
        if rest.starts_with('&') {
            let end = name_from(if rest.starts_with("&#") { 2 } else { 1 });
            return rest[end..].starts_with(';').then_some(end + 1);
        }
        rest.starts_with(is_name_char).then(|| name_from(0))
    }

    /// A quote may be an apostrophe in text, or have lost its partner. So a string counts over several lines only if
    /// both its ends look like those of an operand.
    fn string_length(&mut self, rest: &str) -> Option<usize> {
        let quote = &rest[..1];
        let mut end = 0;
        while rest[end..].starts_with(quote) {
            end += self.search(|| rest[end + 1..].find(quote))? + 2;
        }
        let (inside, after) = (&rest[1..end - 1], &rest[end..]);
        if !inside.contains(['\n', '\r']) {
            return Some(end);
        }
        let opens = matches!(self.recent[0].0, "(" | "," | "=" | "{" | "|" | "return" | "then" | "else");
        let next = after.trim_start_matches([' ', '\t']);
        // A string such as `", "` looks like the end of one, but has its own end on the same line.
        let line = next.split(['\n', '\r']).next().unwrap_or_default();
        let closes = next.starts_with([',', ')', ';', '|', '}', '\n', '\r']);
        let is_query = Role::of(inside.trim_start_matches(is_space)) != Role::Body;
        let is_joined = next.strip_prefix("||").is_some_and(|operand| !operand.starts_with(quote));
        (opens && closes && (is_query || is_joined || line.matches(quote).count() % 2 == 0)).then_some(end)
    }

    /// Gives up on all searches after a few that fail, which keeps the scan linear.
    fn search(&mut self, search: impl FnOnce() -> Option<usize>) -> Option<usize> {
        const MOST_FAILURES: usize = 64;
        let found = (self.failed_searches < MOST_FAILURES).then(search)?;
        self.failed_searches += usize::from(found.is_none());
        found
    }
}
