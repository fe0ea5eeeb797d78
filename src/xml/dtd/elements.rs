//! Element declarations. They only have to be well-formed.

use crate::diagnostic::Fallible;
use crate::xml::cursor::Cursor;

/// Reads on from the name to the end of the content specification.
pub(super) fn read(cursor: &mut Cursor) -> Fallible {
    cursor.qname()?;
    cursor.space()?;
    if !cursor.take("(") {
        return cursor.word_that(|word| matches!(word, "EMPTY" | "ANY"), "`EMPTY`, `ANY` or `(`").map(drop);
    }
    cursor.skip_space();
    if cursor.take("#PCDATA") { mixed(cursor) } else { children(cursor) }
}

fn mixed(cursor: &mut Cursor) -> Fallible {
    let mut has_names = false;
    cursor.skip_space();
    while cursor.take("|") {
        cursor.skip_space();
        cursor.qname()?;
        cursor.skip_space();
        has_names = true;
    }
    if cursor.take(")*") { Ok(()) } else { cursor.expect(if has_names { ")*" } else { ")" }) }
}

/// The rest of a model whose first `(` has been read. Groups may nest to any depth, so this does not recurse.
fn children(cursor: &mut Cursor) -> Fallible {
    let occurrence = |cursor: &mut Cursor| ["?", "*", "+"].iter().any(|mark| cursor.take(mark));
    // The separator of each open group, once it has one.
    let mut groups: Vec<Option<char>> = vec![None];
    loop {
        cursor.skip_space();
        if cursor.take("(") {
            groups.push(None);
            continue;
        }
        cursor.qname()?;
        occurrence(cursor);
        loop {
            let Some(separator) = groups.last_mut() else { return Ok(()) };
            cursor.skip_space();
            match cursor.rest.chars().next() {
                Some(')') => {
                    cursor.take(")");
                    occurrence(cursor);
                    groups.pop();
                }
                Some(mark @ (',' | '|')) if *separator.get_or_insert(mark) == mark => {
                    cursor.rest = &cursor.rest[1..];
                    break;
                }
                _ => {
                    let marks = separator.map_or("`,`, `|`".to_owned(), |mark| format!("`{mark}`"));
                    return Err(cursor.expected(&format!("{marks} or `)`")));
                }
            }
        }
    }
}
