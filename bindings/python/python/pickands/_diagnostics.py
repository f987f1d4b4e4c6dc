"""Diagnostics as warnings."""

import os
import sys
import warnings
from collections.abc import Iterable, Sequence
from types import FrameType

_PACKAGE = os.path.dirname(__file__) + os.sep


class PickandsWarning(UserWarning):
    """Something to know before trusting a result.

    Its text starts with its code, so a filter can pick one kind. The result has the same in
    ``diagnostics``.

    Attributes
    ----------
    code : str
        A stable name, such as ``heavy-ties``.
    message : str
        A sentence for people.
    columns : tuple of str
        The columns that it is about, if it is not about the whole result.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("ignore")
    ...     warnings.filterwarnings("always", "short-record", pickands.PickandsWarning)
    ...     fit = pickands.fit(pickands.models.logistic(0.5, dim=2).sample(12))
    >>> [warning.message.code for warning in caught]
    ['short-record']
    """

    def __init__(self, code: str, message: str, columns: Sequence[str] = ()) -> None:
        super().__init__(code, message, tuple(columns))
        self.code, self.message, self.columns = code, message, tuple(columns)

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"


def warn(warning: Warning) -> None:
    """Warn at the user's own line."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)


def warn_of(diagnostics: Iterable[tuple[str, str, Sequence[str]]]) -> None:
    for diagnostic in diagnostics:
        warn(PickandsWarning(*diagnostic))
