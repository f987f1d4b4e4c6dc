"""The result of ``evaluate``."""

from typing import Any

from .._lazy import needed
from .._model import Theta
from .._record import Record, frame_of_records
from .._result import Result
from .._types import Array


class Point(Record):
    """A at one point."""

    weights: Array
    estimate: float


class CopulaValue(Record):
    """The copula at one point."""

    at: Array
    value: float
    log_density: float | None
    conditional: float | None


class Evaluation(Result):
    """The values of a fit or a model.

    Attributes
    ----------
    points : tuple of Point
        A at the points of the keyword ``at``.
    copula : tuple of CopulaValue
        The copula at those of ``copula_at``.
    kendall_tau, spearman_rho, chi : float or None
        For two variables.
    """

    columns: tuple[str, ...]
    extremal_coefficient: Theta
    points: tuple[Point, ...]
    copula: tuple[CopulaValue, ...]
    kendall_tau: float | None
    spearman_rho: float | None
    chi: float | None

    def to_frame(self) -> Any:
        """Give ``points`` as a pandas DataFrame, whose index is their weights."""
        points = self._fields["points"]
        weights = [tuple(point["weights"]) for point in points]
        index = needed("pandas").MultiIndex.from_tuples(weights, names=self.columns)
        return frame_of_records(Point, points, index)
