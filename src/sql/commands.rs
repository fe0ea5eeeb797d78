//! The parts of a script that are for the client program, and are not SQL.

use super::engine::{Engine, Feature};
use super::literal::first_line;
use super::token::{has_prefix, is_any_of};

/// Whether a statement that starts with this word goes on past its line. Any other is taken for a client's command.
pub(super) fn starts_sql(word: &str) -> bool {
    #[rustfmt::skip]
    const WORDS: [&str; 19] = [
        "SELECT", "INSERT", "UPDATE", "DELETE", "MERGE", "WITH", "VALUES", "(", "CREATE", "ALTER", "DROP", "GRANT",
        "REVOKE", "COMMENT", "CALL", "EXPLAIN", "COPY", "DECLARE", "BEGIN",
    ];
    is_any_of(word, &WORDS)
}

/// The feature by which a line that starts with `word` is free text, and the engine that it is a sure sign of.
/// `text` is what follows the word. In a block of PL/SQL the word is more likely a variable.
pub(super) fn free_text(word: &str, text: &str, is_in_block: bool) -> Option<(Feature, Option<Engine>)> {
    let abbreviates = |command: &str| word.len() >= 3 && has_prefix(command, word);
    let command = if abbreviates("REMARK") || abbreviates("PROMPT") {
        (Feature::SqlPlus, Some(Engine::Oracle))
    } else if is_any_of(word, &["HOST", "PAUSE", "SPOOL"]) && !is_in_block {
        (Feature::SqlPlus, None)
    } else if is_any_of(word, &["ECHO"]) {
        return (!text.trim_start_matches([' ', '\t']).starts_with(":=")).then_some((Feature::Clp, None));
    } else {
        return (word == "!" && !text.starts_with('=')).then_some((Feature::ShellLines, None));
    };
    let line = first_line(text);
    let is_variable = line.starts_with(['(', '.', ','])
        || line.trim_start().starts_with(":=")
        || is_in_block && line.trim_end().ends_with(';');
    (!is_variable).then_some(command)
}

/// The length of a shell command in a script for Db2. It goes on in the next line while a double quote is open.
pub(super) fn shell_length(text: &str) -> usize {
    let (mut length, mut is_quoted) = (0, false);
    for line in text.split_inclusive(['\n', '\r']) {
        is_quoted ^= line.matches('"').count() % 2 == 1;
        if !is_quoted || line.trim_end().ends_with([';', '@']) {
            return length + first_line(line).len();
        }
        length += line.len();
    }
    length
}

/// The length of the psql command that starts `text`. SQL goes on after two backslashes.
pub(super) fn psql_length(text: &str) -> usize {
    let mut quote = None;
    let mut bytes = text.bytes().enumerate().skip(1);
    while let Some((at, byte)) = bytes.next() {
        match (byte, quote) {
            (b'\n' | b'\r', _) => return at,
            (b'\\', None) if text[at + 1..].starts_with('\\') => return at + 2,
            (b'\\', Some(b'\'')) if text[at + 1..].starts_with(['\\', '\'']) => drop(bytes.next()),
            (b'\'' | b'"' | b'`', None) => quote = Some(byte),
            _ if quote == Some(byte) => quote = None,
            _ => {}
        }
    }
    text.len()
}

/// Whether a psql command is one that users write after a query, on its line.
pub(super) fn sends_query(name: &str) -> bool {
    matches!(name, "g" | "gx" | "gset" | "gexec" | "gdesc" | "watch" | "crosstabview" | "bind")
}

/// Where the first line of `text` that is only `mark` starts.
pub(super) fn find_line(text: &str, mark: &str) -> Option<usize> {
    let starts = text.match_indices(mark).map(|(at, _)| at).filter(|&at| text[..at].ends_with(['\n', '\r']));
    starts.into_iter().find(|&at| first_line(&text[at..]).trim_end() == mark)
}

/// The terminator that a `--#SET TERMINATOR` comment names.
pub(super) fn set_terminator(comment: &str) -> Option<&str> {
    let mut words = comment.strip_prefix("--#")?.split_whitespace();
    (is_any_of(words.next()?, &["SET"]) && is_any_of(words.next()?, &["TERMINATOR"])).then(|| words.next())?
}

/// Whether a query holds something that the client replaces before the server sees it: `$(name)` for sqlcmd, and for
/// SQL*Plus `&1`, `&&name` or the `&name` of a variable that the script defines.
pub(super) fn has_substitution(query: &str, engine: Engine, is_defined: impl Fn(&str) -> bool) -> bool {
    fn name(text: &str) -> &str {
        &text[..text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len())]
    }
    let after = |mark: &'static str| query.match_indices(mark).map(|(at, mark)| &query[at + mark.len()..]);
    match engine {
        Engine::SqlServer => {
            after("$(").any(|rest| !name(rest).is_empty() && rest[name(rest).len()..].starts_with(')'))
        }
        Engine::Oracle => {
            after("&&").any(|rest| !name(rest).is_empty())
                || after("&").any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()) || is_defined(name(rest)))
        }
        _ => false,
    }
}
