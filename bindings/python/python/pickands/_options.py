"""Keywords' values, as the Rust side takes them."""

import difflib
import math
import numbers
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np

from . import _native
from ._inputs import Source, given_file, is_file
from ._lazy import is_instance
from ._pilot import given_pilot, is_own_pilot
from ._registry import Command, Option
from ._tables.frame import as_csv, frame_of, of_series
from ._tables.layout import Places
from ._types import Array

_DEEPEST = 2


def check_keywords(command: Command, function: str, keywords: Iterable[str]) -> None:
    for keyword in keywords:
        if keyword not in command.options:
            alike = difflib.get_close_matches(keyword, command.options, 1)
            advice = f"; did you mean {alike[0]!r}?" if alike else ""
            raise TypeError(f"{function}() got an unexpected keyword argument {keyword!r}{advice}")


def option_value(option: Option, value: Any, is_planar: bool) -> object:
    keyword = option.keyword
    if isinstance(value, _native.Given):
        return value
    if isinstance(value, Source):
        return value._as_given()
    if keyword == "pilot" and is_own_pilot(value):
        return given_pilot(value)
    if keyword == "sum" and callable(value):
        return _native.Given.response(partial(_of_row, value))
    if option.kind == "Input":
        return _input(keyword, value, is_planar)
    is_short_form = isinstance(value, str) and not value.lower().endswith(".json")
    if option.kind == "Model" and is_file(value) and not is_short_form:
        return given_file(value, keyword)
    return plain(value, keyword)


def _of_row(function: Callable[[Array], float], values: bytes) -> float:
    row = np.frombuffer(values)
    result = float(function(row))
    if math.isnan(result):
        raise ValueError(f"`sum` gave NaN for the row {row.tolist()}")
    return result


def plain(value: Any, keyword: str, depth: int = 0) -> Any:
    """Numbers, text, and lists of them."""
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, str):
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, np.floating):
        # A float32 of 0.95 is meant as 0.95.
        return float(str(value))
    if isinstance(value, numbers.Real):
        return float(value)
    if hasattr(value, "__array__") and not isinstance(value, np.generic):
        array = np.asanyarray(value)
        if np.ma.is_masked(array):
            raise ValueError(f"`{keyword}` has masked values")
        value = array.tolist()
        if array.ndim == 0 and array.dtype.kind != "O":
            return plain(value, keyword, depth)
    if isinstance(value, list | tuple | range) and depth < _DEEPEST:
        return [plain(item, keyword, depth + 1) for item in value]
    raise TypeError(f"`{keyword}` cannot take a value of type {type(value).__name__}")


def _input(keyword: str, value: Any, is_planar: bool) -> _native.Given:
    if is_file(value):
        return given_file(value, keyword)
    if keyword == "stations" and isinstance(value, Mapping):
        places = {str(name): plain(place, keyword) for name, place in value.items()}
        are_pairs = (np.shape(place) == (2,) for place in places.values())
        if all(are_pairs) and not any(isinstance(place[0], str) for place in places.values()):
            return given_stations(places, is_planar)
    frame = frame_of(value, keyword) if keyword in ("stations", "at_file") else None
    if frame is None:
        raise TypeError(f"`{keyword}` cannot take a value of type {type(value).__name__}")
    if keyword == "stations" and is_instance(value, "pandas", "DataFrame"):
        if value.index.name is not None or not is_instance(value.index, "pandas", "RangeIndex"):
            frame = frame.with_first("index", of_series(value.index, keyword))
    return _native.Given.contents("(in memory)", frame.csv())


def given_stations(places: Places, is_planar: bool) -> _native.Given:
    header = ["station", "x", "y"] if is_planar else ["station", "longitude", "latitude"]
    rows = ((name, *place) for name, place in places.items())
    return _native.Given.contents("(in memory)", as_csv(header, rows))


def labelled(value: Any) -> dict[str, Any] | None:
    """The entries of a mapping, or of a series whose index holds names."""
    is_series = is_instance(value, "pandas", "Series")
    if isinstance(value, Mapping) or (is_series and value.index.dtype.kind == "O"):
        return {str(name): item for name, item in value.items()}
    return None


def in_order(entries: dict[str, Any], columns: Iterable[str], keyword: str) -> list[Any]:
    try:
        return [entries[column] for column in columns]
    except KeyError as error:
        raise ValueError(f"`{keyword}` has no value for the column {error}") from None
