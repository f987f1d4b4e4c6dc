"""The result of ``maxima``."""

from typing import Any

import numpy as np

from .. import _native
from .._inputs import TableInput
from .._lazy import lazy
from .._record import Record
from .._types import Array
from ._columns import Columns
from ._shared import LeftOut


class Block(Record):
    """The maximum of each column in one block."""

    block: str
    maxima: Array


class DroppedBlock(Record):
    """A block that no column covers well enough."""

    block: str
    coverage: float


class Maxima(Columns):
    """Block maxima.

    Attributes
    ----------
    blocks : tuple of Block
        ``labels`` and ``values`` hold the same as a whole.
    dropped : tuple of DroppedBlock
        Those with too many gaps.
    """

    blocks: tuple[Block, ...]
    dropped: tuple[DroppedBlock, ...]
    left_out: tuple[LeftOut, ...]
    step_seconds: int | None

    @lazy
    def labels(self) -> tuple[str, ...]:
        """Each block's label, such as ``2001``, ``2001/2002``, ``2001-DJF`` or ``2001-03``."""
        return tuple(block["block"] for block in self._fields["blocks"])

    def _values(self) -> Array:
        return np.array([block["maxima"] for block in self._fields["blocks"]], float)

    def _index(self) -> tuple[str, Any]:
        are_whole = all(label.isdigit() for label in self.labels)
        return "block", [int(label) if are_whole else label for label in self.labels]

    def _as_input(self, options: dict[str, Any]) -> TableInput:
        # As in the program's pipe, the reader takes the dates from the labels.
        csv = _native.Given.contents("the maxima", self._forms.text("Csv", keep=False).encode())
        written: dict[str, object] = {"header": "yes", "delimiter": "comma", "decimal": "point"}
        return TableInput(csv, written, self._forms.layout)
