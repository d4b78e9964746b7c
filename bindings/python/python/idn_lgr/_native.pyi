import os
from collections.abc import Iterable, Iterator, Sequence
from typing import Final, Literal, Protocol, TypeAlias, final, type_check_only

from typing_extensions import Self, disjoint_base

from ._results import Change, Diagnostic, Member, NameVerdict, Review, Variant, Verdict

__all__ = [
    "BUNDLED",
    "Rules",
    "Table",
    "TableSet",
    "Variants",
    "Zones",
    "_unpickle_tables",
    "_unpickle_zones",
    "check_name",
    "load",
    "load_zones",
    "table",
    "to_a_label",
    "to_u_label",
]

_Path: TypeAlias = str | os.PathLike[str]
_Dialect: TypeAlias = Literal["list", "canonical", "rfc3743", "rfc4290", "sharikov"]
_Parcel: TypeAlias = tuple[bool, list[tuple[str, str]], list[tuple[str, str]]]

BUNDLED: Final[tuple[str, ...]]

@type_check_only
class _OneTable(Protocol):
    @property
    def name(self) -> str: ...

@disjoint_base
class Rules:
    def is_valid(self, label: str, /) -> bool: ...
    def validate_all(self, labels: Iterable[str], /) -> list[bool]: ...
    def check_all(self, labels: Iterable[str], /) -> list[bool]: ...
    def check(self, label: str, /) -> Verdict: ...
    def collides(self, a: str, b: str, /) -> bool: ...
    def bucket_key(self, label: str, /) -> str: ...
    def key_version(self) -> int: ...
    def index_label(self, label: str, /) -> str: ...
    def variants(
        self, label: str, /, *, only: Sequence[str] | None = None, single_script: bool = False
    ) -> Variants: ...
    def count_variants(
        self, label: str, /, *, only: Sequence[str] | None = None, single_script: bool = False
    ) -> int: ...
    def bundle(
        self,
        label: str,
        /,
        *,
        policy: Literal["allocate", "same-script", "block", "on-request"] = "allocate",
        limit: int = 4096,
    ) -> list[Member]: ...
    def lint(self, *, within: Table | None = None) -> list[Diagnostic]: ...
    def diff(self: _OneTable, new: Table, /) -> list[Change]: ...
    def review(self, reference: Rules) -> Review: ...
    def to_xml(self) -> str: ...

@final
class Table(Rules):
    @property
    def name(self) -> str: ...
    @property
    def version(self) -> str | None: ...
    @property
    def date(self) -> str | None: ...

@final
class TableSet(Rules):
    def accepting(self, label: str, /) -> list[str]: ...
    def __getitem__(self, name: str, /) -> Table: ...
    def __iter__(self) -> Iterator[str]: ...
    def __len__(self) -> int: ...

@final
class Variants:
    def __iter__(self) -> Self: ...
    def __next__(self) -> Variant: ...

@final
class Zones:
    @property
    def suffixes(self) -> list[str]: ...

def table(name: str) -> Table: ...
def load(
    path: _Path,
    *,
    lift: Sequence[str] | None = None,
    dialect: _Dialect | None = None,
    encoding: str | None = None,
    case_folding: bool = False,
    blocking: Sequence[_Path] | None = None,
) -> Table | TableSet: ...
def load_zones(
    path: _Path,
    *,
    lift: Sequence[str] | None = None,
    dialect: _Dialect | None = None,
    encoding: str | None = None,
    case_folding: bool = False,
) -> Zones: ...
def check_name(
    name: str,
    /,
    *,
    profile: Literal["lookup", "url", "registration"] = "lookup",
    table: Rules | None = None,
    zones: Zones | None = None,
) -> NameVerdict: ...
def to_a_label(label: str, /) -> str: ...
def to_u_label(label: str, /) -> str: ...
def _unpickle_tables(parcel: _Parcel) -> Table | TableSet: ...
def _unpickle_zones(parcels: Sequence[tuple[str, _Parcel]]) -> Zones: ...
