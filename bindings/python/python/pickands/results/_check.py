"""The result of ``check``."""

from typing import Any

from .._record import Record, frame_of_records
from .._result import Result
from ._shared import Interval, Rung


class Part(Record):
    """One period or season of a series, with its own theta."""

    label: str
    rows: int
    extremal_coefficient: Interval


class Check(Result):
    """A test of max-stability, exchangeability, independence or a change in dependence.

    Attributes
    ----------
    p_value, statistic : float
        The outcome of the ``test``.
    by_level : tuple of Rung or None
        For max-stability, theta at each level.
    leading_pair : tuple of str or None
        For exchangeability and independence, the pair of columns that departs most.
    parts : tuple of Part or None
        For the test of change, the periods or seasons that were compared.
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
    focus: float | None
    parts: tuple[Part, ...] | None

    def to_frame(self) -> Any:
        """Give the test as a pandas DataFrame of one row."""
        return frame_of_records(Check, [self._fields]).set_index("test")
