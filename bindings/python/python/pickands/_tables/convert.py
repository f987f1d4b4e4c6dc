"""Any table as a request's input.

Plain numbers cross as they are. A frame that also holds years, labels or several series in one
column goes to the program's reader as CSV, so that it is read as the same table in a file would be.
"""

from typing import Any

import numpy as np

from .. import _native
from .._inputs import TableInput, Tabular, given_file, is_file
from .._lazy import is_instance
from .._numbers import as_array, as_floats
from .dates import Dates, dates_in
from .frame import Frame, frame_of, of_series
from .grid import is_xarray, unfold
from .layout import Layout

_ABOUT_CONTENT = ("id", "value", "date", "date_order", "calendar", "missing")
_AS_WRITTEN = {"header": "yes", "skip": 0, "delimiter": "comma", "decimal": "point"}
_ROWS_SURVEYED = 8


def table_input(table: Any, options: dict[str, Any]) -> TableInput:
    """It takes out of ``options`` those that it has dealt with."""
    if isinstance(table, Tabular):
        return table._as_input(options)
    if is_file(table):
        return TableInput(given_file(table, "table"))
    if isinstance(table, list | tuple) and table and all(map(is_file, table)):
        return TableInput([given_file(file, "table") for file in table])
    if is_xarray(table):
        frame, layout = unfold(table, options.pop("value", None), options.pop("date", None))
        return frame_input(frame, options, layout)
    if is_instance(table, "pandas", "Series") or is_instance(table, "polars", "Series"):
        table = table.to_frame()
    is_pandas = is_instance(table, "pandas", "DataFrame")
    if is_pandas and table.index.nlevels > 1:
        table = table.reset_index(allow_duplicates=True)
    named = frame_of(table, "table")
    if named is None:
        return frame_input(_of_array(table), options)
    if is_pandas:
        named = _with_index(named, table.index, options)
    return frame_input(named, options) if _is_plain(named) else _as_text(named, options)


def frame_input(
    frame: Frame,
    options: dict[str, Any],
    layout: Layout | None = None,
    peak_year_start: int | None = None,
) -> TableInput:
    """For a frame of measurements, and at most one column of dates."""
    if any(name in options for name in _ABOUT_CONTENT):
        return _as_text(frame, options, layout)
    names, columns, dates = [], [], None
    for name, column in zip(frame.names, frame.columns, strict=True):
        if isinstance(column, Dates):
            dates = column
        else:
            names.append(name)
            columns.append(column.tobytes())
    seconds, calendar = (dates.seconds.tobytes(), dates.calendar) if dates else (None, "standard")
    given = _native.make_table(names, columns, seconds, calendar, peak_year_start)
    return TableInput(given, layout=layout)


def _of_array(table: object) -> Frame:
    array = as_array(table, "table")
    if array.ndim == 0:
        raise TypeError(f"`table` must be an array, a frame or a path, not {type(table).__name__}")
    if array.ndim > 2:
        raise ValueError(
            f"`table` must have rows and columns, not the shape {array.shape}; give a grid as an "
            "xarray DataArray"
        )
    width = array.shape[1] if array.ndim == 2 else 1
    _native.check_size(len(array), width)
    columns = as_floats(array, "table").reshape(len(array), width).T
    return Frame([f"V{number}" for number in range(1, width + 1)], list(columns))


def _with_index(frame: Frame, index: Any, options: dict[str, Any]) -> Frame:
    """The index counts if it tells the time, and is never a measurement."""
    name = "" if index.name is None else str(index.name)
    # Rows that were picked from a longer frame may well be numbered like years.
    if not name and index.dtype.kind in "iuf":
        return frame
    if name and name in (options.get("date"), options.get("id")) and name not in frame.names:
        return frame.with_first(name, of_series(index, "table"))
    if any(isinstance(column, Dates) for column in frame.columns):
        return frame
    if dates := dates_in(index):
        return frame.with_first(name or "date", dates)
    head = of_series(index[:_ROWS_SURVEYED], "table")
    for title in dict.fromkeys([name, ""]):
        beside = Frame([title, "x"], [head, np.full(len(index[:_ROWS_SURVEYED]), 0.5)])
        if _native.survey(beside.csv()) == (1, True) and title not in frame.names:
            return frame.with_first(title, of_series(index, "table"))
    return frame


def _is_plain(frame: Frame) -> bool:
    """Whether the reader would take every column for a measurement, but for one of dates."""
    numbers = Frame()
    for name, column in zip(frame.names, frame.columns, strict=True):
        if not isinstance(column, Dates):
            if column.dtype.kind != "f" or (np.isnan(column[:1]).any() and np.isnan(column).all()):
                return False
            numbers.names.append(name)
            numbers.columns.append(column)
    if len(frame.names) > len(numbers.names) + 1:
        return False
    # What the reader refuses, such as a repeated name, is refused again in words that fit a frame.
    return _native.survey(numbers.csv(_ROWS_SURVEYED)) in (None, (len(numbers.names), False))


def _as_text(frame: Frame, options: dict[str, Any], layout: Layout | None = None) -> TableInput:
    for name in (*_AS_WRITTEN, "sheet", "encoding"):
        if name in options:
            raise ValueError(f"`{name}` is for reading a file, and this table is already in memory")
    calendars = {one.calendar for one in frame.columns if isinstance(one, Dates)} - {"standard"}
    reading = _AS_WRITTEN | ({"calendar": calendars.pop()} if calendars else {})
    return TableInput(_native.Given.contents("the table", frame.csv()), reading, layout)
