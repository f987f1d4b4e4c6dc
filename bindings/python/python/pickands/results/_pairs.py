"""The result of ``pairs``."""

from typing import Any

import numpy as np

from .._lazy import needed
from .._record import Record, frame_of_records
from .._result import Result

_ON_THE_DIAGONAL = {"pilot": 1, "estimate": 1, "lower": 1, "upper": 1, "distance_km": 0}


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
        """Give the pairs on the table's grid, as a Dataset.

        The pairs of one column with the others make a map. Otherwise it has the grid's dimensions
        twice, the second time with ``_with`` added. A pair that was not fitted is NaN.

        Parameters
        ----------
        like : DataArray, optional
            The grid, if the table was a file or a frame.
        with_ : str, optional
            The column to map against; by default the one that :func:`pickands.pairs` was given.
        """
        layout, pairs = self._layout(like), self._fields["pairs"]
        place = {name: at for at, name in enumerate(self.columns)}
        site = self._forms.site if with_ is None else str(with_)
        if site is not None and site not in place:
            alike = [name for name in place if name.lower() == site.strip().lower()]
            if len(alike) != 1:
                raise ValueError(f"`with_`: there is no column {site!r}")
            site = alike[0]
        ends = np.array([[place[name] for name in pair["columns"]] for pair in pairs], int)
        first, second = ends.reshape(-1, 2).T
        variables = {}
        for key, own in _ON_THE_DIAGONAL.items():
            values = np.array([pair[key] for pair in pairs], float)
            if key == "distance_km" and np.isnan(values).all():
                continue
            if site is None:
                matrix = np.full((len(place), len(place)), np.nan)
                matrix[first, second] = matrix[second, first] = values
                np.fill_diagonal(matrix, own)
                variables[key] = layout.spread_pairs(self.columns, matrix)
            else:
                at, row = place[site], np.full(len(place), np.nan)
                has_site = (first == at) | (second == at)
                row[(first + second - at)[has_site]], row[at] = values[has_site], own
                variables[key] = layout.spread(self.columns, row)
        return needed("xarray").Dataset(variables)
