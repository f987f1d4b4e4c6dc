"""The result of ``pairs``."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._lazy import needed
from .._record import Record, frame_of_records
from .._result import Result
from .._types import Array

_WITH_ITSELF = {"pilot": 1, "estimate": 1, "lower": 1, "upper": 1, "distance_km": 0}


class Pair(Record):
    """Theta of two columns, raw and fitted; or the ``problem`` that left them without one."""

    columns: tuple[str, ...]
    rows: int
    pilot: float | None
    estimate: float | None
    lower: float | None
    upper: float | None
    distance_km: float | None
    problem: str | None


class DistanceClass(Record):
    """Theta of the pairs within a range of distances."""

    from_km: float
    to_km: float
    pairs: int
    least: float
    median: float
    greatest: float


class Pairs(Result):
    """The extremal coefficients of pairs of columns.

    Attributes
    ----------
    pairs : tuple of Pair
        Theta is 1 for complete dependence and 2 for independence.
    by_distance : tuple of DistanceClass
        Their summary, where there are stations.
    """

    columns: tuple[str, ...]
    left_out: tuple[str, ...]
    level: float
    pilot: str
    focus: float | None
    pilot_reason: str | None
    with_: str | None
    within_km: float | None
    pairs: tuple[Pair, ...]
    by_distance: tuple[DistanceClass, ...]

    def to_frame(self) -> Any:
        """Give a pandas DataFrame with a row for each pair, named by ``column`` and ``with``."""
        pairs = self._fields["pairs"]
        frame = frame_of_records(Pair, pairs)
        for side, name in enumerate(["column", "with"]):
            frame.insert(side, name, [pair["columns"][side] for pair in pairs])
        return frame

    def to_xarray(self, like: Any = None, *, with_: str | None = None) -> Any:
        """Give the pairs on the table's grid, as a Dataset. What was not fitted is NaN.

        The pairs of one column with the others make a map. So do neighbours, from the keyword
        ``within``: each cell has the mean ``estimate`` of its ``pairs``. Otherwise the Dataset has
        the grid's dimensions twice, the second time with ``_with`` added.

        Parameters
        ----------
        like : DataArray, optional
            The grid, if the table was a file or a frame.
        with_ : str, optional
            The column to map against; by default the one that :func:`pickands.pairs` was given.
        """
        layout, site = self._layout(like), self.with_ if with_ is None else str(with_)
        if site is not None:
            return layout.dataset(self.columns, self._with_one(site))
        if self.within_km is not None:
            return layout.dataset(self.columns, self._with_neighbours())
        (first, second), variables = self._ends(), {}
        for key, values in self._values().items():
            matrix = np.full((len(self.columns), len(self.columns)), np.nan)
            matrix[first, second] = matrix[second, first] = values
            np.fill_diagonal(matrix, _WITH_ITSELF[key])
            variables[key] = layout.spread_pairs(self.columns, matrix)
        return needed("xarray").Dataset(variables)

    def _ends(self) -> NDArray[np.intp]:
        """The place of each pair's first column, and of its second."""
        place = {name: at for at, name in enumerate(self.columns)}
        ends = [place[name] for pair in self._fields["pairs"] for name in pair["columns"]]
        return np.array(ends, np.intp).reshape(-1, 2).T

    def _values(self) -> dict[str, Array]:
        keys = [key for key in _WITH_ITSELF if key != "distance_km" or self.by_distance]
        return {key: np.array([pair[key] for pair in self._fields["pairs"]], float) for key in keys}

    def _with_one(self, site: str) -> dict[str, Array]:
        if site not in self.columns:
            raise ValueError(f"`with_`: there is no column {site!r}")
        at, (first, second), rows = self.columns.index(site), self._ends(), {}
        has_site = (first == at) | (second == at)
        for key, values in self._values().items():
            row = rows[key] = np.full(len(self.columns), np.nan)
            row[(first + second - at)[has_site]], row[at] = values[has_site], _WITH_ITSELF[key]
        return rows

    def _with_neighbours(self) -> dict[str, Any]:
        thetas = self._values()["estimate"]
        is_fitted = ~np.isnan(thetas)
        ends = self._ends()[:, is_fitted].ravel()
        counts = np.bincount(ends, minlength=len(self.columns))
        sums = np.bincount(ends, np.tile(thetas[is_fitted], 2), len(self.columns))
        return {"estimate": sums / np.where(counts > 0, counts, np.nan), "pairs": counts}
