"""Checks IDN labels against Label Generation Rules (RFC 7940) and IDNA2008.

>>> import idn_lgr
>>> idn_lgr.table("uk").is_valid("київ")
True
>>> idn_lgr.table("sap-uk").collides("сор", "cop")
True
>>> idn_lgr.check_name("https://Київ.укр/").ascii
'xn--b1alf1j.xn--j1amh'
"""

from ._errors import LabelError, TableError, TableWarning
from ._native import (
    BUNDLED,
    Rules,
    Table,
    TableSet,
    Variants,
    Zones,
    check_name,
    load,
    load_zones,
    table,
    to_a_label,
    to_u_label,
)
from ._results import Change, Diagnostic, Finding, Member, NameVerdict, Review, Variant, Verdict

__all__ = [
    "BUNDLED",
    "Change",
    "Diagnostic",
    "Finding",
    "LabelError",
    "Member",
    "NameVerdict",
    "Review",
    "Rules",
    "Table",
    "TableError",
    "TableSet",
    "TableWarning",
    "Variant",
    "Variants",
    "Verdict",
    "Zones",
    "check_name",
    "load",
    "load_zones",
    "table",
    "to_a_label",
    "to_u_label",
]
