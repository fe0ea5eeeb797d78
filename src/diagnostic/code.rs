//! The codes of errors and warnings: the W3C's where it has one.

use super::Severity;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Code {
    Syntax,
    NamespaceNotLiteral,
    UnknownVersion,
    BadEncodingName,
    BadCharacterReference,
    MismatchedEndTag,
    BadTarget,
    Limit,
    UnboundVariable,
    IllFormedXml,
    InvalidXml,
    Encoding,
    Inexpressible,
    NewerThanDeclared,
    Selection,
    Differs,
    SqlSyntax,
    SqlSkipped,
    Internal,
    Setting,
    Trimmed,
    TrimmedRefused,
    /// The command of `xqx edit` failed or gave no answer.
    #[cfg(feature = "cli")]
    Tool,
    /// XML in UTF-16 declares another encoding.
    Mislabelled,
}

impl Code {
    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::Syntax => "XPST0003",
            Self::NamespaceNotLiteral => "XQST0022",
            Self::UnknownVersion => "XQST0031",
            Self::BadEncodingName => "XQST0087",
            Self::BadCharacterReference => "XQST0090",
            Self::MismatchedEndTag => "XQST0118",
            Self::BadTarget => "XPTY0004",
            Self::Limit => "XPDY0130",
            Self::UnboundVariable => "XPST0008",
            Self::IllFormedXml => "XQX0001",
            Self::InvalidXml => "XQX0002",
            Self::Encoding => "XQX0003",
            Self::Inexpressible => "XQX0004",
            Self::NewerThanDeclared => "XQX0005",
            Self::Selection => "XQX0006",
            Self::Differs => "XQX0007",
            Self::SqlSyntax => "XQX0008",
            Self::SqlSkipped => "XQX0009",
            Self::Internal => "XQX0010",
            Self::Setting => "XQX0011",
            Self::Trimmed => "XQX0012",
            Self::TrimmedRefused => "XQX0013",
            #[cfg(feature = "cli")]
            Self::Tool => "XQX0014",
            Self::Mislabelled => "XQX0015",
        }
    }

    pub(super) fn severity(self) -> Severity {
        match self {
            Self::NewerThanDeclared | Self::SqlSkipped | Self::UnboundVariable | Self::Trimmed | Self::Mislabelled => {
                Severity::Warning
            }
            _ => Severity::Error,
        }
    }
}
