"""The result of ``risk``."""

from typing import Any

import numpy as np

from .._record import Record, frame_of_records
from .._result import Result
from .._types import Array
from ._shared import Gev, Gpd, RowCounts, Treatment


class Level(Record):
    """One column's level, and the chance that a row passes it."""

    column: str
    probability: float
    return_period: float | None
    return_period_years: float | None
    threshold: float | None
    threshold_lower: float | None
    threshold_upper: float | None


class Event(Record):
    """The chance that at least ``count`` columns pass their levels in one row."""

    count: int
    probability: float
    lower: float | None
    upper: float | None
    standard_error: float | None
    integration_error: float | None
    return_period: float | None
    return_period_years: float | None
    annual_chance: float | None


class Storms(Record):
    """How the rows of the event gather in storms, and the storms predicted and observed."""

    gap: int
    extremal_index: float
    predicted: float
    observed: float


class Fading(Record):
    """The same chances, if dependence goes on weakening beyond the data."""

    any: Event
    all: Event
    at_least: tuple[Event, ...]


class BackTest(Record):
    """The rows in which at least 1, 2, ... columns passed, predicted and observed."""

    return_periods: Array
    predicted: Array
    observed: Array
    passed: Array | None
    predicted_per_year: Array | None
    observed_per_year: Array | None


class Conditional(Record):
    """The chance that this column passes, given that the others named do."""

    column: str
    probability: float
    lower: float | None
    upper: float | None
    standard_error: float | None
    integration_error: float | None
    observed: float | None


class Given(Record):
    """What follows for the others, given that these columns pass."""

    columns: tuple[str, ...]
    others: tuple[Conditional, ...]


class CurvePoint(Record):
    """Two levels that are passed together once in the return period."""

    return_periods: Array
    thresholds: Array
    lower: Array | None
    upper: Array | None


class Sum(Record):
    """The tail of a weighted sum, or of a function of the row, at one threshold."""

    weights: Array | None
    threshold: float
    threshold_lower: float | None
    threshold_upper: float | None
    probability: float
    lower: float | None
    upper: float | None
    return_period: float | None
    return_period_years: float | None
    annual_chance: float | None
    mean_beyond: float | None
    predicted: float
    observed: float


class Risk(Result):
    """How often columns pass their levels together.

    Attributes
    ----------
    any, all : Event
        The chance in one row that any column passes, and that all do.
    at_least : tuple of Event
        That at least 1, 2, ... do.
    levels : tuple of Level
        Each column's own level.

    Notes
    -----
    Every other key of the program's JSON is an attribute too; ``dir()`` lists them.
    """

    columns: tuple[str, ...]
    levels: tuple[Level, ...]
    any: Event
    all: Event
    at_least: tuple[Event, ...]
    level: float | None
    replicates: int
    failed: int
    largest_change: float | None
    focus: float | None
    rows_per_year: float | None
    years_of_record: float | None
    storms: Storms | None
    method: str
    asymptotic_dependence: float | None
    groups: tuple[tuple[str, ...], ...]
    sum: Sum | None
    fading: Fading | None
    back_test: tuple[BackTest, ...]
    given: Given | None
    curve: tuple[CurvePoint, ...]
    design: CurvePoint | None
    rows: RowCounts | None
    pilot: str | None
    margins: str | None
    gev: tuple[Gev, ...]
    gpd: tuple[Gpd, ...]
    treatment: Treatment | None

    def to_frame(self) -> Any:
        """Give ``at_least`` as a pandas DataFrame, whose index is the count of columns."""
        return frame_of_records(Event, self._fields["at_least"]).set_index("count")

    def to_xarray(self, like: Any = None) -> Any:
        """Give each column's level on the table's grid, as a Dataset.

        With the keyword ``given``, the variable ``conditional`` is the chance that a column passes
        too, between ``conditional_lower`` and ``conditional_upper``.

        Parameters
        ----------
        like : DataArray, optional
            The grid, if the table was a file or a frame.
        """
        levels, layout = self._fields["levels"], self._layout(like)
        keys = ("probability", "return_period", "return_period_years", "threshold")
        variables = {key: np.array([level[key] for level in levels], float) for key in keys}
        if self.given:
            others = {other.column: other for other in self.given.others}
            for key, suffix in [("probability", ""), ("lower", "_lower"), ("upper", "_upper")]:
                chances = [getattr(others[c], key) if c in others else 1 for c in self.columns]
                variables["conditional" + suffix] = np.array(chances, float)
        return layout.dataset(self.columns, variables)
