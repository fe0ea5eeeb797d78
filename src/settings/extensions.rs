//! What a file's name says about its syntax.

use std::path::Path;

use crate::document::Syntax;

const EXTENSIONS: [(Syntax, &[&str]); 3] = [
    (Syntax::XQuery, &["xq", "xqm", "xql", "xqy", "xqu", "xquery", "xqi", "xqlib"]),
    (Syntax::XQueryX, &["xqx"]),
    (
        Syntax::Sql,
        &[
            "sql", "ddl", "db2", "pgsql", "psql", "tsql", "pks", "pkb", "pck", "pls", "plsql", "prc", "fnc", "trg",
            "tps", "tpb", "vw",
        ],
    ),
];

/// The syntax that a file's extension stands for, in any letter case. These are the files that the command
/// searches folders for.
///
/// ```
/// use xqx::{Syntax, settings};
///
/// assert_eq!(settings::syntax_of("lib/orders.pkb"), Some(Syntax::Sql));
/// assert_eq!(settings::syntax_of("notes.txt"), None);
/// ```
pub fn syntax_of(file: impl AsRef<Path>) -> Option<Syntax> {
    let own = file.as_ref().extension()?;
    let listed =
        EXTENSIONS.iter().find(|(_, extensions)| extensions.iter().any(|known| own.eq_ignore_ascii_case(known)));
    listed.map(|(syntax, _)| *syntax)
}
