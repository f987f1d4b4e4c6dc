"""Names for the types that many signatures share."""

import os
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
FilePath: TypeAlias = str | os.PathLike[str]
Listener: TypeAlias = Callable[[str, int, int], object]
PilotFunction: TypeAlias = Callable[[Array, Array], Any]
# Naming its types would need pandas, polars and xarray, which a user may lack.
TableLike: TypeAlias = Any
