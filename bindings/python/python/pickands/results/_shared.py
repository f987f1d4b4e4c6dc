"""The parts that several results have."""

from collections.abc import Mapping

from .._record import Record
from .._types import Array


class Interval(Record):
    """An estimate, with its confidence interval."""

    estimate: float
    lower: float
    upper: float


class Rung(Record):
    """Theta, chi and eta at the threshold that is exceeded once in ``focus`` rows."""

    focus: float
    estimate: float
    lower: float
    upper: float
    chi: Interval | None
    eta: Interval | None


class RowCounts(Record):
    """The complete rows, and those with a missing value."""

    used: int
    dropped: int


class Gev(Record):
    """A column's generalised extreme-value distribution."""

    location: float
    scale: float
    shape: float


class Gpd(Record):
    """A column's generalised Pareto tail, and in a fit the quantiles below it."""

    threshold: float
    scale: float
    shape: float
    rate: float
    quantiles: Array | None


class Treatment(Record):
    """What was done to the record before it was fitted."""

    lower: tuple[str, ...]
    window: int | None
    slopes: Mapping[str, float]
    rows_per_year: float | None
    imputed_rows: int
    months: tuple[int, ...] | None
    outside_windows: int | None


class LeftOut(Record):
    """A column that was not taken for a measurement."""

    column: str
    reason: str
