"""The result of ``solvers``."""

from typing import Any

from .._record import Record, frame_of_records
from .._result import Result
from .._types import Array


class Residuals(Record):
    """How far a solution is from optimal."""

    primal: float
    dual: float
    complementarity: float


class SolverRun(Record):
    """One solver on one problem."""

    problem: str
    variables: int
    solver: str
    status: str
    iterations: int | None
    seconds: float
    objective: float | None
    residual: float | None
    residuals: Residuals | None
    failure: str | None
    x: Array | None


class Profile(Record):
    """A solver's times, as multiples of the best."""

    solver: str
    ratios: Array


class SolverRuns(Result):
    """Solvers side by side.

    Attributes
    ----------
    runs : tuple of SolverRun
        One for each problem and solver.
    """

    runs: tuple[SolverRun, ...]
    profile: tuple[Profile, ...]
    tolerance: float | None
    max_iterations: int | None
    time_limit: float | None

    def to_frame(self) -> Any:
        """Give ``runs`` as a pandas DataFrame."""
        return frame_of_records(SolverRun, self._fields["runs"])
