"""Checks IDN labels against Label Generation Rules (RFC 7940) and IDNA2008.

>>> import idn_lgr
>>> idn_lgr.table("uk").is_valid("київ")
True
>>> idn_lgr.table("sap-uk").collides("сор", "cop")
True
"""

from ._errors import LabelError, TableError, TableWarning
from ._native import (
    BUNDLED,
    Rules,
    Table,
    TableSet,
    Variants,
    load,
    table,
    to_a_label,
    to_u_label,
)
from ._results import Change, Diagnostic, Finding, Member, Review, Variant, Verdict

__all__ = [
    "BUNDLED",
    "Change",
    "Diagnostic",
    "Finding",
    "LabelError",
    "Member",
    "Review",
    "Rules",
    "Table",
    "TableError",
    "TableSet",
    "TableWarning",
    "Variant",
    "Variants",
    "Verdict",
    "load",
    "table",
    "to_a_label",
    "to_u_label",
]
