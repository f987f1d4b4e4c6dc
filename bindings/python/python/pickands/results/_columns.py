"""What the results that are tables of data share."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .._forms import Forms
from .._inputs import Tabular
from .._lazy import lazy, needed
from .._numbers import read_only
from .._result import Result
from .._tables.grid import layout_like
from .._tables.layout import Layout
from .._types import Array

_C = TypeVar("_C", bound="Columns")


class Columns(Tabular, Result):
    """A table of data. Every function takes it as its table, and so does ``numpy.asarray``."""

    columns: tuple[str, ...]

    @lazy
    def values(self) -> Array:
        """The numbers, with a column for each of ``columns`` and NaN for what is missing."""
        return read_only(self._values())

    def _values(self) -> Array:
        raise NotImplementedError

    def _index(self) -> tuple[str, Any]:
        """What the rows are called, and their labels if they have any."""
        return "row", None

    def to_frame(self) -> Any:
        """Give it as a pandas DataFrame."""
        pandas, (name, labels) = needed("pandas"), self._index()
        index = None if labels is None else pandas.Index(labels, name=name, copy=True)
        return pandas.DataFrame(self.values.copy(), index, list(self.columns))

    def to_xarray(self, like: Any = None) -> Any:
        """Give it as a DataArray, on the grid that it came from if it did.

        Parameters
        ----------
        like : DataArray, optional
            The grid, if the table was a file or a frame.
        """
        own = self._forms.layout or Layout.of_columns(self.columns)
        layout, (name, labels) = own if like is None else layout_like(like), self._index()
        name = "time" if name == "date" else name
        array = layout.spread(self.columns, self.values, [name])
        return array if labels is None else array.assign_coords({name: np.array(labels)})

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype) if copy else np.asarray(self.values, dtype)

    @classmethod
    def _of_forms(cls: type[_C], forms: Forms) -> _C:
        # The places that files gave are kept for whichever command comes next.
        if forms.layout is None and forms.answer and (stations := forms.answer.stations()):
            degrees = {name: (east, north) for name, east, north in stations}
            forms.layout = Layout.of_columns(list(degrees), degrees)
        return super()._of_forms(forms)
