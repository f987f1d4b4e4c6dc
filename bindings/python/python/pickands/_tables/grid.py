"""xarray's objects as tables: a row for each time, and a column for each cell."""

import itertools
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._lazy import is_instance
from .._numbers import as_floats
from .dates import Dates, dates_in, of_years
from .frame import Frame
from .layout import Layout, Places

_ROW_NAMES = ("time", "date", "year", "block", "row")
_LONGITUDE = ("longitude", "lon", "nav_lon", "degrees_east", "degree_east", "degrees_e")
_LATITUDE = ("latitude", "lat", "nav_lat", "degrees_north", "degree_north", "degrees_n")
_METRES = ("m", "metre", "metres", "meter", "meters")


def is_xarray(table: object) -> bool:
    return is_instance(table, "xarray", "DataArray", "Dataset")


def unfold(table: Any, value: str | None, date: str | None) -> tuple[Frame, Layout]:
    """Cells with no values, such as those of the sea, are left out."""
    array = _variable(table, value)
    along = _row_dimension(array, date, "table")
    rows = array.sizes[along]
    _native.check_size(rows, math.prod(size for dim, size in array.sizes.items() if dim != along))
    layout = _layout(array, along)
    cells = as_floats(array.transpose(..., along).values, "table").reshape(len(layout.names), rows)
    kept = np.flatnonzero(~np.isnan(cells).all(axis=1)).tolist()
    frame = Frame([layout.names[cell] for cell in kept], [cells[cell] for cell in kept])
    dates = _dates(array, date if date in array.coords else along)
    return (frame.with_first("date", dates) if dates else frame), layout


def layout_like(like: Any) -> Layout:
    if not is_xarray(like):
        raise TypeError(f"`like` must be an xarray DataArray, not {type(like).__name__}")
    array = _variable(like, None)
    is_timed = any(dim in _ROW_NAMES or _dates(array, dim) for dim in array.dims)
    return _layout(array, _row_dimension(array, None, "like") if is_timed else None)


def _variable(table: Any, value: str | None) -> Any:
    if is_instance(table, "xarray", "DataArray"):
        if value not in (None, table.name):
            raise ValueError(f"`value`: this is a DataArray, and it is not called {value!r}")
        return table
    known = ", ".join(map(str, table.data_vars))
    if value is not None:
        if value not in table.data_vars:
            raise ValueError(f"`value`: there is no variable {value!r} among {known}")
        return table[value]
    bounds = {coordinate.attrs.get("bounds") for coordinate in table.coords.values()}
    measured = [
        name
        for name, variable in table.data_vars.items()
        if variable.dtype.kind in "iuf" and variable.ndim > 0 and name not in bounds
    ]
    if len(measured) == 1:
        return table[measured[0]]
    if len({table[name].dims for name in measured}) == 1 and table[measured[0]].ndim == 1:
        return table[measured].to_array("column")
    raise ValueError(f"`table` has the variables {known}; choose one with `value`")


def _dates(array: Any, name: Any) -> Dates | None:
    if name not in array.coords:
        return None
    values = array.indexes[name] if name in array.indexes else array[name].values
    if name == "year" and values.dtype.kind in "iu":
        return of_years(np.asarray(values, np.int64))
    return dates_in(values)


def _row_dimension(array: Any, date: str | None, keyword: str) -> Any:
    known = ", ".join(map(str, array.dims))
    if date is not None:
        if date not in array.dims and (date not in array.coords or array[date].ndim != 1):
            raise ValueError(f"`date`: there is no dimension {date!r} among {known}")
        return array[date].dims[0]
    dated = [dim for dim in array.dims if _dates(array, dim)]
    named = [dim for dim in dated or array.dims if dim in _ROW_NAMES]
    for found in (dated, named):
        if len(found) == 1:
            return found[0]
    if array.ndim == 1 or array.dims == ("dim_0", "dim_1"):
        return array.dims[0]
    raise ValueError(f"`{keyword}` has the dimensions {known}; name that of time with `date`")


def _layout(array: Any, along: Any) -> Layout:
    sizes = {dim: size for dim, size in array.sizes.items() if dim != along}
    coords = {name: one.variable for name, one in array.coords.items() if along not in one.dims}

    def find(*spellings: str) -> Any:
        for name, one in coords.items():
            words = [name, one.attrs.get("standard_name"), one.attrs.get("units")]
            if one.dtype.kind in "iuf" and any(str(word).lower() in spellings for word in words):
                return one
        return None

    def at_cells(coordinate: Any) -> NDArray[np.float64]:
        values = coordinate.set_dims(sizes).transpose(*sizes).values
        return np.asarray(values, np.float64).ravel()

    def in_kilometres(coordinate: Any) -> NDArray[np.float64]:
        return at_cells(coordinate) / (1000 if coordinate.attrs.get("units") in _METRES else 1)

    east, north, x, y = find(*_LONGITUDE), find(*_LATITUDE), find("x"), find("y")
    degrees, kilometres, placed = [], [], set()
    if east is not None and north is not None:
        longitude = at_cells(east)
        longitude = np.where(longitude > 180, longitude - 360, longitude)
        degrees = list(zip(longitude.tolist(), at_cells(north).tolist(), strict=True))
        placed = {*east.dims, *north.dims}
    if x is not None and y is not None:
        kilometres = list(zip(in_kilometres(x).tolist(), in_kilometres(y).tolist(), strict=True))
    names = _names(sizes, coords, placed, degrees) if sizes else [str(array.name or "V1")]
    indexes = {dim: array.indexes[dim] for dim in sizes if dim in array.indexes}
    stacked = {dim: list(index.names) for dim, index in indexes.items() if index.nlevels > 1}
    coordinates = {
        name: (one.dims, np.array(one), dict(one.attrs))
        for name, one in coords.items()
        if name not in stacked
    }
    places = _places(names, degrees), _places(names, kilometres)
    return Layout(names, sizes, coordinates, *places, stacked)


def _places(names: list[str], places: list[tuple[float, float]]) -> Places:
    return dict(zip(names, places, strict=True)) if len(set(places)) > 1 else {}


def _names(
    sizes: dict[str, int],
    coords: dict[str, Any],
    placed: set[str],
    degrees: list[tuple[float, float]],
) -> list[str]:
    """The names that the program gives to the same cells in a netCDF file."""
    is_single = sum(size > 1 for size in sizes.values()) <= 1
    labels, by_place = {}, set()
    for dim, size in sizes.items():
        along = [coords[name] for name in sorted(coords, key=lambda name: name != dim)]
        texts = [_texts(one) for one in along if one.dims == (dim,) and one.dtype.kind in "OSUT"]
        given = next((one for one in texts if _are_distinct(one)), None)
        axis = _texts(coords[dim]) if dim in coords else []
        has_axis = bool(axis) and _are_distinct(axis)
        if given is None and dim in placed:
            by_place.add(dim)
        if given is not None or (has_axis and is_single and dim not in placed):
            labels[dim] = given or axis
        elif size == 1 and len(sizes) > 1:
            labels[dim] = [""]
        else:
            labels[dim] = [f"{dim}{text}" for text in (axis if has_axis else range(1, size + 1))]

    def joined(without: set[str]) -> list[str]:
        parts = ([""] * sizes[dim] if dim in without else labels[dim] for dim in sizes)
        return ["_".join(filter(None, cell)) for cell in itertools.product(*parts)]

    if by_place:
        cells = zip(joined(by_place), degrees, strict=True)
        names = ["_".join(filter(None, [own, _place_name(*place)])) for own, place in cells]
        if _are_distinct(names):
            return names
    return [name or "V1" for name in joined(set())]


def _texts(coordinate: Any) -> list[str]:
    def text(value: Any) -> str:
        if isinstance(value, np.floating):
            return np.format_float_positional(value, trim="-")
        if isinstance(value, tuple):
            return "_".join(map(text, value))
        words = value.decode(errors="replace") if isinstance(value, bytes) else str(value)
        return " ".join(words.split())

    return [text(value) for value in coordinate.values]


def _are_distinct(names: list[str]) -> bool:
    return all(names) and len(set(names)) == len(names)


def _place_name(longitude: float, latitude: float) -> str:
    def part(degrees: float, signs: str) -> str:
        return np.format_float_positional(np.float32(abs(degrees)), trim="-") + signs[degrees < 0]

    return f"{part(latitude, 'NS')}_{part(longitude, 'EW')}"
