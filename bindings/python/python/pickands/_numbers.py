"""Whatever holds real numbers, as plain ones."""

import numbers
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._types import Array


def as_array(value: object, keyword: str) -> NDArray[Any]:
    """An array of any type, with its mask if it has one. An array is not copied."""
    if isinstance(value, np.ndarray):
        return value
    try:
        array: NDArray[Any] = np.ma.asanyarray(value)
    except ValueError as error:
        raise ValueError(f"`{keyword}`: its rows must have the same length ({error})") from None
    return array


def as_floats(value: object, keyword: str) -> Array:
    """An array of float64 with NaN for what is masked or None. It may share the value's memory."""
    if type(value) is np.ndarray and value.dtype == np.float64:
        return value
    array = as_array(value, keyword)
    if array.dtype.kind == "O":
        cells = np.ma.filled(array, np.nan).flat
        floats = [_as_float(cell, keyword) for cell in cells]
        return np.array(floats, np.float64).reshape(array.shape)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"`{keyword}` must hold real numbers, not {array.dtype.name}")
    return np.asarray(np.ma.filled(array.astype(np.float64, copy=False), np.nan))


def _as_float(cell: Any, keyword: str) -> float:
    if cell is None or cell is np.ma.masked or type(cell).__name__ == "NAType":
        return np.nan
    if isinstance(cell, complex | np.complexfloating) or not isinstance(cell, numbers.Number):
        raise TypeError(f"`{keyword}` must hold real numbers, not {type(cell).__name__}")
    real: Any = cell
    try:
        return float(real)
    except OverflowError:
        raise ValueError(f"`{keyword}` holds a number that is too large") from None


def as_whole(value: object, keyword: str) -> int:
    if isinstance(value, bool) or not isinstance(value, int | np.integer):
        raise TypeError(f"`{keyword}` must be a whole number, not {type(value).__name__}")
    if not 0 <= value < 2**63:
        raise ValueError(f"`{keyword}`: {value} is out of range")
    return int(value)


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    array.flags.writeable = False
    return array
