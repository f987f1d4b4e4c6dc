"""The result of ``study``."""

from typing import Any

from .._record import Record, frame_of_records
from .._result import Result


class SieveUse(Record):
    """How many of a cell's estimates were projected on one sieve."""

    sieve: str
    degree: int | None
    replicates: int


class Cell(Record):
    """One method on samples of one size from one model. ``value`` is the measure."""

    model: str
    dimension: int
    n: int
    estimator: str
    pilot: str
    margins: str
    ties: str
    sieve: str
    degree: int | None
    smoothing: float | None
    grid: int | None
    solver: str
    band: str | None
    tolerance: float | None
    max_iterations: int | None
    time_limit: float | None
    value: float | None
    standard_error: float | None
    paper: float | None
    mise: float | None
    pilot_mise: float | None
    points_held: float | None
    interior_value: float | None
    interior_points_held: float | None
    width: float | None
    failed: int
    failure: str | None
    failed_resamples: int
    sieves_used: tuple[SieveUse, ...]
    iterations: float | None
    residual: float | None


class Study(Result):
    """Methods measured on simulated samples.

    Attributes
    ----------
    cells : tuple of Cell
        One for each combination in the grid.
    """

    measure: str
    replicates: int
    seed: int
    level: float
    cells: tuple[Cell, ...]

    def to_frame(self) -> Any:
        """Give ``cells`` as a pandas DataFrame."""
        return frame_of_records(Cell, self._fields["cells"])
