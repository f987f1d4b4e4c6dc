"""Named columns, from the frames of any library."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._lazy import is_instance, needed
from .._numbers import as_array, as_floats
from .dates import Dates, dates_in

Column = NDArray[Any] | Dates
"""An array is of float64, or else of objects that are not known to be numbers."""


@dataclass
class Frame:
    names: list[str] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)

    def with_first(self, name: str, column: Column) -> "Frame":
        return Frame([name, *self.names], [column, *self.columns])

    def csv(self, rows: int | None = None) -> bytes:
        """Its first rows, or all, with numbers that read back exactly."""
        return as_csv(self.names, zip(*(_cells(one, rows) for one in self.columns), strict=True))


def as_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(rows)
    return text.getvalue().encode(errors="replace")


def _cells(column: Column, rows: int | None) -> Sequence[object]:
    if isinstance(column, Dates):
        return Dates(column.seconds[:rows], column.calendar).labels()
    if column.dtype.kind != "f":
        return [None if cell != cell else cell for cell in column[:rows].tolist()]
    # Years, months and the numbers of stations must look whole.
    return [
        None if cell != cell else int(cell) if cell.is_integer() and abs(cell) < 1e15 else cell
        for cell in column[:rows].tolist()
    ]


def frame_of(table: Any, keyword: str) -> Frame | None:
    """The columns of a frame, a mapping or a record array, without any index."""
    if is_instance(table, "pandas", "DataFrame"):
        return _of_pandas(table, keyword)
    if is_instance(table, "polars", "DataFrame"):
        _native.check_size(*table.shape)
        return Frame(table.columns, [_of_polars(column) for column in table.get_columns()])
    if isinstance(table, np.ndarray) and table.dtype.names:
        table = {name: table[name] for name in table.dtype.names}
    if not isinstance(table, Mapping):
        return None
    series = [one.index for one in table.values() if is_instance(one, "pandas", "Series")]
    if not all(index.equals(series[0]) for index in series):
        raise ValueError(f"`{keyword}`: its series have different indexes; make a DataFrame first")
    arrays = [as_array(column, keyword) for column in table.values()]
    for name, array in zip(table, arrays, strict=True):
        if array.ndim != 1 or array.shape != arrays[0].shape:
            raise ValueError(f"`{keyword}`: column {name} must have one value for each row")
        _native.check_size(len(array), len(arrays))
    return Frame([_name(name) for name in table], [_of_array(one, keyword) for one in arrays])


def _name(label: object) -> str:
    return "_".join(map(str, label)) if isinstance(label, tuple) else str(label)


def _of_array(array: NDArray[Any], keyword: str) -> Column:
    if array.dtype.kind in "iufc":
        return as_floats(array, keyword)
    cells = np.asarray(array, str if array.dtype.kind == "S" else None)
    return dates_in(cells) or np.where(np.ma.getmaskarray(array), np.array(None), cells)


def _of_pandas(table: Any, keyword: str) -> Frame:
    _native.check_size(*table.shape)
    names = [_name(label) for label in table.columns.tolist()]
    if all(dtype.kind in "iuf" for dtype in table.dtypes.tolist()):
        return Frame(names, list(table.to_numpy(np.float64, na_value=np.nan).T))
    return Frame(names, [of_series(column, keyword) for _, column in table.items()])


def of_series(series: Any, keyword: str) -> Column:
    """A column or index of pandas."""
    if series.dtype.kind == "c":
        raise TypeError(f"`{keyword}`: column {series.name} must hold real numbers")
    if series.dtype.kind in "iuf":
        return np.asarray(series.to_numpy(np.float64, na_value=np.nan))
    dates = dates_in(series)
    return dates or np.where(series.isna(), np.array(None), series.to_numpy(object))


def _of_polars(column: Any) -> Column:
    polars = needed("polars")
    if column.dtype.is_numeric():
        return np.asarray(column.cast(polars.Float64).to_numpy())
    if column.dtype == polars.Datetime:
        column = column.dt.replace_time_zone(None)
    is_dated = column.dtype in (polars.Datetime, polars.Date)
    dates = dates_in(column.to_numpy()) if is_dated else None
    return dates or np.fromiter(column.to_list(), object, len(column))
