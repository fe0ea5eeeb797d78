"""Errors and warnings about a query."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """An error or a warning. Lines and columns count from 1, and columns count characters."""

    severity: Literal["error", "warning"]
    code: str
    message: str
    name: str
    line: int
    column: int
    help: str | None
    report: str = field(repr=False)

    def __str__(self) -> str:
        return self.report.rstrip("\n")


class Error(ValueError):
    """The input cannot be converted. The attributes are those of the first error, and `diagnostics` has them all."""

    def __init__(self, diagnostics: Sequence[Diagnostic]) -> None:
        super().__init__(diagnostics)
        first = next(diagnostic for diagnostic in diagnostics if diagnostic.severity == "error")
        self.diagnostics = tuple(diagnostics)
        self.code = first.code
        self.message = first.message
        self.line = first.line
        self.column = first.column
        self.help = first.help
        self.report = first.report

    def __str__(self) -> str:
        return "\n\n".join(map(str, self.diagnostics))


class RoundtripError(Error, AssertionError):
    """`assert_roundtrip` failed. A test runner counts it as a failed assertion."""


class QueryWarning(UserWarning):
    """The input converts, but deserves a look."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic


for _public in (Diagnostic, Error, RoundtripError, QueryWarning):
    _public.__module__ = "xqx"
