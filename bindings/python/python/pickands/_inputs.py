"""What one result needs in order to be the input of another call."""

import os
from dataclasses import dataclass, field
from typing import Any, ClassVar

from . import _native
from ._tables.layout import Layout


@dataclass(frozen=True)
class TableInput:
    """A table as a request takes it, and what a request has no room for."""

    value: object
    options: dict[str, object] = field(default_factory=dict)
    """Those with which it must be read."""
    layout: Layout | None = None


class Tabular:
    """A result that is a table."""

    def _as_input(self, options: dict[str, Any]) -> TableInput:
        raise NotImplementedError


class Source:
    """A fit or a model."""

    _OPTION: ClassVar[str]
    columns: tuple[str, ...]

    def _as_given(self) -> _native.Given:
        raise NotImplementedError


def is_file(value: object) -> bool:
    return isinstance(value, str | os.PathLike) or callable(getattr(type(value), "read", None))


def as_path(value: object, keyword: str) -> str:
    if not isinstance(value, str | os.PathLike):
        raise TypeError(f"`{keyword}` must be a path, not {type(value).__name__}")
    return os.path.expanduser(os.fsdecode(value))


def given_file(value: Any, keyword: str) -> _native.Given:
    """A path, or an open file."""
    if isinstance(value, str | os.PathLike):
        return _native.Given.file(as_path(value, keyword))
    contents, name = value.read(), getattr(value, "name", None)
    return _native.Given.contents(
        name if isinstance(name, str) else "the file",
        contents.encode() if isinstance(contents, str) else bytes(contents),
    )
