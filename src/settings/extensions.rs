//! What a file's name says about its syntax and its engine.

use std::path::Path;

use crate::document::Syntax;
use crate::tree::Dialect;

const EXTENSIONS: [(Syntax, Option<Dialect>, &[&str]); 7] = [
    (Syntax::XQuery, None, &["xq", "xqm", "xql", "xqy", "xqu", "xquery", "xqi", "xqlib"]),
    (Syntax::XQueryX, None, &["xqx"]),
    (Syntax::Sql, None, &["sql", "ddl", "prc", "fnc", "trg"]),
    (Syntax::Sql, Some(Dialect::Db2), &["db2"]),
    (Syntax::Sql, Some(Dialect::Oracle), &["pks", "pkb", "pck", "pls", "plsql", "tps", "tpb", "vw"]),
    (Syntax::Sql, Some(Dialect::PostgreSql), &["pgsql", "psql"]),
    (Syntax::Sql, Some(Dialect::SqlServer), &["tsql"]),
];

fn look_up(file: &Path) -> Option<(Syntax, Option<Dialect>)> {
    let own = file.extension()?;
    let row = EXTENSIONS.iter().find(|(.., extensions)| extensions.iter().any(|known| own.eq_ignore_ascii_case(known)));
    row.map(|(syntax, dialect, _)| (*syntax, *dialect))
}

pub(super) fn dialect_of(file: &Path) -> Option<Dialect> {
    look_up(file)?.1
}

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
    look_up(file.as_ref()).map(|(syntax, _)| syntax)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_extension_that_one_engine_uses_names_it() {
        let dialects = ["a.PKB", "a.db2", "a.trg", "a.sql", "a.xqy"].map(|name| dialect_of(Path::new(name)));
        assert_eq!(dialects, [Some(Dialect::Oracle), Some(Dialect::Db2), None, None, None]);
    }
}
