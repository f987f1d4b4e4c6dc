"""JSON objects as immutable objects with typed attributes."""

import json
import keyword
import reprlib
import types
import typing
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from ._lazy import lazy, needed
from ._numbers import read_only

_R = TypeVar("_R", bound="Record")
_HINTS: dict[type, dict[str, Any]] = {}
_BRIEFLY = reprlib.Repr()
_BRIEFLY.maxstring, _BRIEFLY.maxother = 80, 400


class Record:
    """A part of a result. Its attributes are the keys of the program's JSON.

    Lists are tuples, or read-only arrays where they hold numbers. What does not apply is None.
    """

    def __init__(self) -> None:
        raise TypeError(f"a {type(self).__name__} is made by the functions of pickands")

    @lazy
    def _fields(self) -> dict[str, Any]:
        """A part is given these when it is made, and a whole result parses them when asked."""
        return self.to_dict()

    if not TYPE_CHECKING:
        # Hidden from type checkers, so that they notice a misspelt attribute.
        def __getattr__(self, name: str) -> Any:
            if not name.startswith("_"):
                hints, key = hints_of(type(self)), _key(name)
                if name in hints or key in self._fields:
                    value = vars(self)[name] = _typed(self._fields.get(key), hints.get(name))
                    return value
            message = f"{type(self).__name__!r} object has no attribute {name!r}"
            raise AttributeError(message, name=name, obj=self)

    @classmethod
    def _of_fields(cls: type[_R], fields: dict[str, Any]) -> _R:
        record = object.__new__(cls)
        vars(record)["_fields"] = fields
        return record

    def to_dict(self) -> dict[str, Any]:
        """Give a copy in plain dicts and lists, as the program's JSON has it."""
        return dict(json.loads(json.dumps(self._fields)))

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a {type(self).__name__} cannot be changed")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"a {type(self).__name__} cannot be changed")

    def __dir__(self) -> Iterable[str]:
        return {*super().__dir__(), *hints_of(type(self))}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Record) or type(other) is not type(self):
            return NotImplemented
        return self._fields == other._fields

    def __hash__(self) -> int:
        return hash(json.dumps(self._fields, sort_keys=True))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._of_fields, (self._fields,)

    def __repr__(self) -> str:
        def shown(key: str) -> str:
            value = getattr(self, key)
            if isinstance(value, float):
                return f"{value:.6g}"
            return _BRIEFLY.repr(value.tolist() if isinstance(value, np.ndarray) else value)

        keys = (key for key, value in self._fields.items() if value is not None)
        return f"{type(self).__name__}({', '.join(f'{key}={shown(key)}' for key in keys)})"


def _key(name: str) -> str:
    return name[:-1] if name.endswith("_") and keyword.iskeyword(name[:-1]) else name


def hints_of(kind: type) -> dict[str, Any]:
    """The type of each public attribute, without its ``| None``."""

    def present(hint: Any) -> Any:
        is_union = typing.get_origin(hint) in (typing.Union, types.UnionType)
        return typing.get_args(hint)[0] if is_union else hint

    if kind not in _HINTS:
        hints = typing.get_type_hints(kind).items()
        _HINTS[kind] = {name: present(hint) for name, hint in hints if not name.startswith("_")}
    return _HINTS[kind]


def _typed(value: Any, hint: Any) -> Any:
    origin, inner = typing.get_origin(hint), typing.get_args(hint)
    if isinstance(value, list):
        if origin is not None and origin is not tuple:
            return read_only(np.array(value, np.float64))
        return tuple(_typed(item, inner[0] if inner else None) for item in value)
    if isinstance(value, dict):
        if origin is Mapping:
            return types.MappingProxyType({k: _typed(item, None) for k, item in value.items()})
        is_record = isinstance(hint, type) and issubclass(hint, Record)
        return (hint if is_record else Record)._of_fields(value)
    return value


def frame_of_records(kind: type, rows: list[dict[str, Any]], index: Any = None) -> Any:
    """A DataFrame with a column for each key that holds a number or text."""
    columns = {
        name: np.array([row.get(name) for row in rows], np.float64)
        if hint is float
        else [row.get(name) for row in rows]
        for name, hint in hints_of(kind).items()
        if hint in (float, int, bool, str)
    }
    return needed("pandas").DataFrame(columns, index)
