"""Exceptions and warnings."""

from collections.abc import Sequence

from ._results import Diagnostic


class TableError(ValueError):
    """A table cannot be loaded. `diagnostics` has each error with its place."""

    def __init__(self, message: str, diagnostics: Sequence[Diagnostic] = ()) -> None:
        super().__init__(message)
        self.diagnostics = list(diagnostics)


class LabelError(ValueError):
    """A label does not allow the call. `position` counts code points from 1, if one is at fault."""

    def __init__(self, message: str, position: int | None = None) -> None:
        super().__init__(message)
        self.position = position


class TableWarning(UserWarning):
    """A table was loaded, but may not mean what its author intended."""
