"""The result of ``cluster``."""

from typing import Any

import numpy as np

from .._lazy import needed
from .._record import Record
from .._result import Result
from .._types import Array
from ._fit import Fit
from ._shared import Interval


class Cluster(Record):
    """A group of columns, and the fit of those nearest to its medoid."""

    medoid: str
    members: tuple[str, ...]
    fitted: tuple[str, ...]
    silhouette: float
    silhouettes: Array
    extremal_coefficient: Interval | None
    problem: str | None
    fit: Fit | None


class Tried(Record):
    """The mean silhouette with a number of clusters."""

    clusters: int
    silhouette: float


class Clusters(Result):
    """Groups of columns whose extremes come together.

    Attributes
    ----------
    clusters : tuple of Cluster
        Each has its ``members``, and a ``fit`` that can be called and sampled.
    silhouette : float
        How well apart they are, from -1 to 1.
    sampled : int or None
        Set if there were so many columns that medoids and silhouettes come from a sample of them.
    """

    columns: tuple[str, ...]
    left_out: tuple[str, ...]
    level: float
    pilot: str
    focus: float | None
    pilot_reason: str | None
    mean_distance: float
    silhouette: float
    sampled: int | None
    tried: tuple[Tried, ...]
    clusters: tuple[Cluster, ...]

    def _by_column(self) -> tuple[list[str], dict[str, Any]]:
        rows = {}
        for number, cluster in enumerate(self.clusters, 1):
            theta = (
                cluster.extremal_coefficient.estimate if cluster.extremal_coefficient else np.nan
            )
            for name, silhouette in zip(cluster.members, cluster.silhouettes, strict=True):
                rows[name] = (number, cluster.medoid, silhouette, name in cluster.fitted, theta)
        names = [name for name in self.columns if name in rows]
        keys = ("cluster", "medoid", "silhouette", "fitted", "extremal_coefficient")
        return names, {key: [rows[name][at] for name in names] for at, key in enumerate(keys)}

    def to_frame(self) -> Any:
        """Give a pandas DataFrame with a row for each column. Clusters are numbered from 1."""
        pandas, (names, variables) = needed("pandas"), self._by_column()
        return pandas.DataFrame(variables, pandas.Index(names, name="column"))

    def to_xarray(self, like: Any = None) -> Any:
        """Give the columns of :meth:`to_frame` on the table's grid, as a Dataset.

        Parameters
        ----------
        like : DataArray, optional
            The grid, if the table was a file or a frame.
        """
        return self._layout(like).dataset(*self._by_column())
