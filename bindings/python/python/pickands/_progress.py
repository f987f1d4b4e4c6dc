"""The keyword ``progress``."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ._types import Listener

_BAR_WIDTH = 30


class _Bar:
    """One line of standard error, redrawn in place, which notebooks can do too."""

    def __init__(self) -> None:
        self.width = 0

    def __call__(self, stage: str, done: int, total: int) -> None:
        filled = "#" * (_BAR_WIDTH * done // max(total, 1))
        line = f"{stage} [{filled:-<{_BAR_WIDTH}}] {done}/{total}"
        print(f"\r{line:<{self.width}}", end="", file=sys.stderr, flush=True)
        self.width = len(line)


@contextmanager
def listening(progress: Any) -> Iterator[Listener | None]:
    if callable(progress):
        yield progress
    elif progress is not None and not isinstance(progress, bool | np.bool_):
        raise TypeError("`progress` must be True, False or a function of (stage, done, total)")
    elif progress:
        bar = _Bar()
        try:
            yield bar
        finally:
            if bar.width:
                print(file=sys.stderr)
    else:
        yield None
