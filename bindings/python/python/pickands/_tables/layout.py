"""Where a table's columns lie: on a grid, or at stations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._lazy import needed

Coordinate = tuple[tuple[str, ...], NDArray[Any], dict[str, Any]]
"""Its dimensions, values and attributes, as xarray takes them."""
Places = dict[str, tuple[float, float]]

# A few columns of a large grid must not fill the memory with NaN.
_MOST_ENTRIES = 50_000_000


@dataclass(frozen=True)
class Layout:
    names: Sequence[str]
    """That of each cell's column, the last dimension running fastest."""
    sizes: dict[str, int]
    coordinates: dict[str, Coordinate]
    degrees: Places = field(default_factory=dict)
    kilometres: Places = field(default_factory=dict)
    stacked: dict[str, list[str]] = field(default_factory=dict)
    """The levels of each dimension that has a MultiIndex."""

    @classmethod
    def of_columns(cls, names: Sequence[str], degrees: Places | None = None) -> "Layout":
        """Along one dimension, called ``column``."""
        coordinates: dict[str, Coordinate] = {"column": (("column",), np.array(names, object), {})}
        for axis, name in enumerate(["longitude", "latitude"]):
            if degrees:
                values = np.array([degrees[column][axis] for column in names])
                coordinates[name] = (("column",), values, {})
        return cls(names, {"column": len(names)}, coordinates, degrees or {})

    def cells_of(self, columns: Sequence[str]) -> list[int]:
        cells = {name: cell for cell, name in enumerate(self.names)}
        try:
            return [cells[column] for column in columns]
        except KeyError as error:
            raise ValueError(f"`like`: it has no cell for the column {error}") from None

    def spread(self, columns: Sequence[str], values: Any, before: Sequence[str] = ()) -> Any:
        """A DataArray of values whose last axis runs over ``columns``. Other cells are missing."""
        values = np.asarray(values)
        is_text = values.dtype.kind in "OU"
        leading = values.shape[:-1]
        cells = np.full((*leading, len(self.names)), np.nan, object if is_text else np.float64)
        cells[..., self.cells_of(columns)] = values
        cells = cells.reshape(*leading, *self.sizes.values())
        array = needed("xarray").DataArray(cells, self._copied(), (*before, *self.sizes))
        return array.set_index(self.stacked) if self.stacked else array

    def spread_pairs(self, columns: Sequence[str], matrix: Any) -> Any:
        """The same for a square matrix, whose second set of dimensions ends in ``_with``."""
        cells, count = self.cells_of(columns), len(self.names)
        if count**2 > _MOST_ENTRIES:
            raise ValueError(f"a grid of {count} cells is too large to square; use `to_frame()`")
        square = np.full((count, count), np.nan)
        square[np.ix_(cells, cells)] = matrix
        others = {
            f"{name}_with": (tuple(f"{one}_with" for one in dims), values, attributes)
            for name, (dims, values, attributes) in self._copied().items()
            if dims
        }
        dims = (*self.sizes, *(f"{name}_with" for name in self.sizes))
        square = square.reshape(2 * tuple(self.sizes.values()))
        return needed("xarray").DataArray(square, self._copied() | others, dims)

    def dataset(self, columns: Sequence[str], variables: Mapping[str, Any]) -> Any:
        spread = {name: self.spread(columns, values) for name, values in variables.items()}
        return needed("xarray").Dataset(spread)

    def _copied(self) -> dict[str, Coordinate]:
        coordinates = self.coordinates.items()
        return {
            name: (dims, values.copy(), dict(more)) for name, (dims, values, more) in coordinates
        }
