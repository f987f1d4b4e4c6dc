"""The dates of rows, in any calendar."""

import datetime
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._lazy import is_instance, needed

_UNITS = "seconds since 1970-01-01"
_DAY = 86_400


@dataclass(frozen=True)
class Dates:
    seconds: NDArray[np.int64]
    """Since the start of 1970 in the calendar, by the local clock."""
    calendar: str = "standard"

    def values(self) -> NDArray[Any]:
        """As ``datetime64``, or as cftime's dates where the calendar is a model's."""
        if self.calendar == "standard":
            return self.seconds.astype("datetime64[s]")
        return np.asarray(needed("cftime").num2date(self.seconds, _UNITS, self.calendar))

    def labels(self) -> list[str]:
        if self.calendar != "standard":
            return [date.isoformat() for date in self.values()]
        values = self.values()
        has_times = (self.seconds[~np.isnat(values)] % _DAY).any()
        labels = np.datetime_as_string(values, unit="s" if has_times else "D")
        return ["" if label == "NaT" else label for label in labels.tolist()]


def dates_in(values: Any) -> Dates | None:
    """The dates in an array, or in an index or column of pandas, if that is what it holds."""
    if is_instance(values, "pandas", "Series"):
        if values.dtype.kind not in "MO":
            return None
        values = needed("pandas").Index(values)
    if is_instance(values, "pandas", "PeriodIndex"):
        values = values.start_time
    if is_instance(values, "pandas", "Index") and values.dtype.kind == "M":
        if not is_instance(values, "pandas", "DatetimeIndex"):
            values = needed("pandas").DatetimeIndex(values)
        values = values if values.tz is None else values.tz_localize(None)
    if values.dtype.kind == "M":
        return Dates(np.asarray(values).astype("datetime64[s]").astype(np.int64))
    if values.dtype.kind != "O" or len(values) == 0:
        return None
    if isinstance(values[0], datetime.date) and all(isinstance(v, datetime.date) for v in values):
        clocks = [v.replace(tzinfo=None) if isinstance(v, datetime.datetime) else v for v in values]
        # pandas' missing date is a datetime too, and unequal to itself.
        return dates_in(np.array([v if v == v else None for v in clocks], "datetime64[s]"))
    if all(is_instance(value, "cftime", "datetime") for value in values):
        calendar = values[0].calendar
        seconds = np.floor(needed("cftime").date2num(np.asarray(values), _UNITS, calendar))
        return Dates(seconds.astype(np.int64), "standard" if "gregorian" in calendar else calendar)
    return None


def of_years(years: NDArray[Any]) -> Dates:
    return Dates((years - 1970).astype("datetime64[Y]").astype("datetime64[s]").astype(np.int64))
