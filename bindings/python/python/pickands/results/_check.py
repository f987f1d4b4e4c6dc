"""The result of ``check``."""

from typing import Any

from .._record import frame_of_records
from .._result import Result
from ._shared import Rung


class Check(Result):
    """A test of max-stability, exchangeability or independence.

    Attributes
    ----------
    p_value, statistic : float
        The outcome of the ``test``.
    by_level : tuple of Rung or None
        For max-stability, theta at each level.
    leading_pair : tuple of str or None
        For the others, the pair of columns that departs most.
    """

    columns: tuple[str, ...]
    left_out: tuple[str, ...]
    test: str
    p_value: float
    statistic: float
    rows: int
    replicates: int
    failed: int
    by_level: tuple[Rung, ...] | None
    automatic_focus: float | None
    leading_pair: tuple[str, ...] | None

    def to_frame(self) -> Any:
        """Give the test as a pandas DataFrame of one row."""
        return frame_of_records(Check, [self._fields]).set_index("test")
