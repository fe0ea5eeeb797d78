"""A lossless compiler between XQuery and XQueryX.

>>> import xqx
>>> xqx.to_text(xqx.to_xml("1+2"))
'1 + 2\\n'
"""

from ._convert import assert_roundtrip, check, format, to_text, to_xml
from ._diagnostics import Diagnostic, Error, QueryWarning, RoundtripError
from ._edit import NAMESPACES, edit
from ._native import VERSION
from ._options import Options

__version__ = VERSION

__all__ = [
    "NAMESPACES",
    "Diagnostic",
    "Error",
    "Options",
    "QueryWarning",
    "RoundtripError",
    "assert_roundtrip",
    "check",
    "edit",
    "format",
    "to_text",
    "to_xml",
]
