"""The result of ``simulate``."""

from typing import Any

import numpy as np

from .._forms import Forms
from .._inputs import TableInput
from .._tables.convert import frame_input
from .._tables.frame import Frame
from .._types import Array
from ._columns import Columns


class Simulation(Columns):
    """A simulated sample. It is drawn when it is first needed, and ``save`` never holds it."""

    @classmethod
    def _of_forms(cls, forms: Forms) -> "Simulation":
        simulation = super()._of_forms(forms)
        if forms.answer:
            # Reading them from the JSON would draw the whole sample.
            vars(simulation)["columns"] = tuple(forms.answer.sample_columns())
        return simulation

    @property
    def rows(self) -> Array:
        """The sample, with a row for each draw: the same as ``values``."""
        return self.values

    def _values(self) -> Array:
        answer = self._forms.answer
        drawn = np.frombuffer(answer.sample()) if answer else np.array(self._fields["rows"], float)
        return drawn.reshape(-1, len(self.columns))

    def _as_input(self, options: dict[str, Any]) -> TableInput:
        return frame_input(Frame(list(self.columns), list(self.rows.T)), options)
