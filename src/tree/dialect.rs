//! The engines whose XQuery or SQL differs from the standard.

use std::fmt;
use std::str::FromStr;

use super::Version;
use crate::diagnostic::{Code, Diagnostic, Fault, one_of, quoted};

/// An engine whose XQuery, or whose SQL around it, differs from the standard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// BaseX.
    BaseX,
    /// IBM Db2.
    Db2,
    /// eXist-db.
    Exist,
    /// MarkLogic, both `1.0-ml` and `0.9-ml`.
    MarkLogic,
    /// MySQL and MariaDB.
    MySql,
    /// Oracle Database and Oracle Service Bus.
    Oracle,
    /// PostgreSQL, whose queries are XPath 1.0.
    PostgreSql,
    /// Microsoft SQL Server.
    SqlServer,
}

impl Dialect {
    pub(crate) const ALL: [Self; 8] = [
        Self::BaseX,
        Self::Db2,
        Self::Exist,
        Self::MarkLogic,
        Self::MySql,
        Self::Oracle,
        Self::PostgreSql,
        Self::SqlServer,
    ];

    /// The name that `--dialect` takes, such as `"marklogic"`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::BaseX => "basex",
            Self::Db2 => "db2",
            Self::Exist => "exist",
            Self::MarkLogic => "marklogic",
            Self::MySql => "mysql",
            Self::Oracle => "oracle",
            Self::PostgreSql => "postgresql",
            Self::SqlServer => "sqlserver",
        }
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl FromStr for Dialect {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Self::ALL.into_iter().find(|dialect| dialect.as_str() == text).ok_or_else(|| {
            let names = one_of(Self::ALL.map(|dialect| quoted(dialect.as_str())));
            Fault::new(Code::Setting, 0, format!("{} is no dialect: expected {names}", quoted(text))).locate(text)
        })
    }
}

/// The language that the user asked for. What is left open is worked out from the query.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Language {
    pub(crate) version: Option<Version>,
    pub(crate) dialect: Option<Dialect>,
    /// The query is a literal in SQL, where the engine may be one that runs XPath 1.0.
    pub(crate) is_in_sql: bool,
}
