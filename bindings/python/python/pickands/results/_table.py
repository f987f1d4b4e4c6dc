"""The result of ``read_table``."""

import json
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._forms import Forms
from .._inputs import TableInput
from .._lazy import lazy
from .._numbers import read_only
from .._record import Record
from .._tables.convert import frame_input
from .._tables.dates import Dates
from .._tables.frame import Frame
from .._tables.layout import Layout
from .._types import Array
from ._columns import Columns
from ._shared import LeftOut

_Arrays = tuple[bytes, bytes | None, int | None]


class Row(Record):
    """One row of a table."""

    date: str | None
    values: Array


class Station(Record):
    """Where a column was measured."""

    column: str
    longitude: float
    latitude: float


class File(Record):
    """How a file was read."""

    file: str
    format: str
    date: Any
    id: str | None
    value: str | None


class Table(Columns):
    """A table as it was read, in the order of its dates.

    Attributes
    ----------
    columns : tuple of str
        Those that hold measurements; ``left_out`` has the others.
    stations : tuple of Station or None
        Their places, if the files give them.
    """

    calendar: str | None
    left_out: tuple[LeftOut, ...]
    stations: tuple[Station, ...] | None
    files: tuple[File, ...]

    @lazy
    def _fields(self) -> dict[str, Any]:
        """All but the rows."""
        return dict(json.loads(self._forms.live_answer("Json").outline or "{}"))

    @lazy
    def _arrays(self) -> _Arrays:
        return self._forms.live_answer("Csv").arrays()

    @lazy
    def _dates(self) -> Dates | None:
        seconds = self._arrays[1]
        return Dates(np.frombuffer(seconds, np.int64), str(self.calendar)) if seconds else None

    def _values(self) -> Array:
        return np.frombuffer(self._arrays[0]).reshape(len(self.columns), -1).T

    @lazy
    def dates(self) -> NDArray[Any] | None:
        """Each row's date as ``datetime64``, or as cftime has it for a model's calendar."""
        return read_only(self._dates.values()) if self._dates else None

    @lazy
    def rows(self) -> tuple[Row, ...]:
        """``dates`` and ``values`` row by row, as the program's JSON has them."""
        return tuple(map(Row._of_fields, super().to_dict()["rows"]))

    def to_dict(self) -> dict[str, Any]:
        """Give the program's JSON, in plain dicts and lists."""
        return dict(json.loads(json.dumps(self._fields)), rows=super().to_dict()["rows"])

    def _index(self) -> tuple[str, Any]:
        return ("row", None) if self.dates is None else ("date", self.dates)

    def _as_input(self, options: dict[str, Any]) -> TableInput:
        return TableInput(self._forms.live_answer("Csv").table(), layout=self._forms.layout)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Table):
            return NotImplemented
        return self._fields == other._fields and self._arrays == other._arrays

    def __hash__(self) -> int:
        return super().__hash__()

    def __reduce__(self) -> tuple[Any, ...]:
        words = {form: self._forms.text(form) for form in ("Headline", "Words", "Page")}
        return _restored, (self._fields, self._arrays, words, self._forms.layout)


def _restored(
    fields: dict[str, Any], arrays: _Arrays, words: dict[str, str], layout: Layout | None
) -> Table:
    """A table is pickled as its arrays, which are far smaller than its JSON."""
    values, seconds, peak_year_start = arrays
    frame = Frame(
        fields["columns"], list(np.frombuffer(values).reshape(len(fields["columns"]), -1))
    )
    if seconds:
        frame = frame.with_first(
            "date", Dates(np.frombuffer(seconds, np.int64), fields["calendar"])
        )
    given = frame_input(frame, {}, peak_year_start=peak_year_start).value
    forms = Forms("table", _native.run("table", {"table": given}, (1, None)), "", layout=layout)
    forms.made = words
    table = Table._of_forms(forms)
    vars(table).update(_fields=fields, _arrays=arrays)
    return table
