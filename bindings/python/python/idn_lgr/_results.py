"""What calls return. The native module makes these, and passes their fields in order."""

from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class Verdict:
    """The result of checking a label. It is true unless the disposition is `invalid`."""

    input: str
    u_label: str | None
    a_label: str | None
    disposition: str
    index: str | None
    reason: str | None
    """Why it is invalid, with advice."""
    tables: list[str] | None = field(hash=False)
    """In a set: the members that accept it."""

    def __bool__(self) -> bool:
        return self.reason is None


@dataclass(frozen=True, slots=True)
class NameVerdict:
    """The result of checking a whole name. It is true only if the status is `valid`."""

    input: str
    unicode: str | None
    ascii: str | None
    status: str
    """`valid`, `invalid`, or `unchecked` if no zone or table judged the name."""
    reason: str | None
    suffix: str | None
    """The zone that the name is in."""
    label: str | None
    """The label that tables judged."""
    tables: list[str] | None = field(hash=False)
    """The tables that accept that label."""

    def __bool__(self) -> bool:
        return self.status == "valid"


@dataclass(frozen=True, slots=True)
class Variant:
    """A variant of a label. It has no A-label if it breaks IDNA2008."""

    u_label: str
    a_label: str | None
    disposition: str
    types: list[str] = field(hash=False)
    ambiguous: bool


@dataclass(frozen=True, slots=True)
class Member:
    """A label in a bundle."""

    u_label: str
    a_label: str


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """An `error`, `warning` or `note` about a table. `str` shows it with its line."""

    severity: str
    message: str
    file: str
    line: int | None
    column: int | None
    text: str = field(repr=False)

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True, slots=True)
class Change:
    """A difference in meaning between two tables, with a label that shows it if one was found."""

    aspect: str
    subject: str
    old: str
    new: str
    label: str | None


@dataclass(frozen=True, slots=True)
class Finding:
    """One graded difference from a reference, or the agreement of a whole aspect."""

    grade: str
    aspect: str
    subject: str
    detail: str
    label: str | None


@dataclass(frozen=True, slots=True)
class Review:
    """A table, graded against a reference."""

    grade: str
    """The worst of `MATCH`, `SUBSET`, `NOTE`, `MANUAL CHECK` and `REVIEW` among the findings."""
    findings: list[Finding] = field(hash=False)
    html: str = field(repr=False)
    """The review as one web page."""
