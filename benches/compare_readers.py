"""Check that files written by xarray, netCDF4, pandas and pyarrow give the values that those
libraries read back. The argument is the `pickands` program."""

import datetime
import decimal
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import xarray as xr

Array = np.ndarray[Any, np.dtype[np.float64]]

ROWS = 70
RANDOM = np.random.default_rng(1)


@dataclass
class Case:
    """A file, and what its own library reads from it: a row for each date, a column a series."""

    path: Path
    dates: list[str] | None
    values: Array
    options: list[str] = field(default_factory=list)
    names: list[str] | None = None


def draw(*shape: int) -> Array:
    values = RANDOM.gamma(2.0, 10.0, shape)
    values[RANDOM.random(shape) < 0.05] = np.nan
    return values


def stamps(times: Iterable[Any]) -> list[str]:
    return [f"{time.year:04}-" + time.strftime("%m-%dT%H:%M:%S") for time in times]


def from_xarray(path: Path, engine: str, options: list[str] | None = None) -> Case:
    with xr.open_dataset(path, engine=engine) as read:
        series = read["pr"].transpose("time", ...)
        values = series.values.reshape(series.sizes["time"], -1)
        return Case(path, stamps(read.indexes["time"]), values, options or [])


def xarray_cases(folder: Path) -> Iterator[Case]:
    packed = {"dtype": "int16", "scale_factor": 0.01, "add_offset": 100.0, "_FillValue": -32768}
    single = packed | {"scale_factor": np.float32(0.01), "add_offset": np.float32(100)}
    encodings: dict[str, dict[str, Any]] = {
        "default": {},
        "float32": {"dtype": "float32"},
        "packed": packed,
        "packed-single": single,
        "zlib": {"zlib": True, "complevel": 4, "shuffle": True},
        "packed-zlib": packed | {"zlib": True},
    }
    days = pd.date_range("2000-02-01", periods=ROWS)
    grid = {"time": days, "lat": [50.0, 50.5], "lon": [358.0, 359.0, 1.0]}
    layouts = {
        "grid": xr.DataArray(draw(ROWS, 2, 3), grid),
        "time-between": xr.DataArray(draw(ROWS, 2, 3), grid).transpose("lat", "time", "lon"),
        "stations": xr.DataArray(draw(3, ROWS), {"station": ["Ås", "b", "c"], "time": days}),
        "point": xr.DataArray(draw(ROWS), {"time": days}),
    }
    for engine in ("netcdf4", "h5netcdf", "scipy"):
        for layout, array in layouts.items():
            for name, encoding in encodings.items():
                if engine == "scipy" and "zlib" in encoding:
                    continue
                path = folder / f"xarray-{engine}-{layout}-{name}.nc"
                writer: Any = engine
                array.to_dataset(name="pr").to_netcdf(
                    path, engine=writer, encoding={"pr": encoding}
                )
                yield from_xarray(path, engine)
    for calendar in ("standard", "noleap", "360_day", "all_leap", "julian"):
        times = xr.date_range("1900-02-20", periods=ROWS, freq="18h", calendar=calendar)
        array = xr.DataArray(draw(ROWS, 2), {"time": times, "member": [1, 2]})
        path = folder / f"xarray-{calendar}.nc"
        xr.Dataset({"tas": array + 1, "pr": array}).to_netcdf(path)
        yield from_xarray(path, "netcdf4", ["--value", "pr"])


def netcdf4_case(path: Path, form: str, units: str, kind: str, given: dict[str, Any]) -> Case:
    settings = dict(given)
    attributes = settings.pop("attributes", {})
    writer: Any = netCDF4.Dataset
    with writer(path, "w", format=form) as file:
        file.createDimension("time", None)
        file.createDimension("station", 3)
        time = file.createVariable("time", "f8", ("time",))
        time.units = units
        time[:] = 17_000_000 + np.arange(ROWS) if "1-1-1" in units else np.arange(ROWS) * 1.5
        rain = file.createVariable("pr", kind, ("time", "station"), **settings)
        rain.setncatts(attributes)
        # The last rows are never written, and so hold the fill value.
        rain[: ROWS - 2] = np.ma.masked_equal(np.nan_to_num(draw(ROWS - 2, 3)), 0)
    with writer(path) as file:
        dates = stamps(netCDF4.num2date(file["time"][:], units))
        return Case(path, dates, file["pr"][:].astype(float).filled(np.nan))


def netcdf4_cases(folder: Path) -> Iterator[Case]:
    usual = "days since 1950-01-01"
    for form in ("3_CLASSIC", "3_64BIT_OFFSET", "3_64BIT_DATA", "4_CLASSIC", "4"):
        for kind in ("f4", "f8", "i2", "i4"):
            yield netcdf4_case(folder / f"netcdf{form}-{kind}.nc", f"NETCDF{form}", usual, kind, {})
    variations: dict[str, dict[str, Any]] = {
        "zlib": {"compression": "zlib", "fletcher32": True},
        "zstd": {"compression": "zstd"},
        "rounded": {"compression": "zlib", "least_significant_digit": 1, "chunksizes": (7, 2)},
        "fill": {"fill_value": -999.9},
        "missing": {"attributes": {"missing_value": np.float32(1e20)}},
        "range": {"attributes": {"valid_range": np.array([5, 40], np.float32)}},
        "maximum": {"attributes": {"valid_max": np.float32(30)}},
    }
    for name, settings in variations.items():
        yield netcdf4_case(folder / f"netcdf4-{name}.nc", "NETCDF4", usual, "f4", settings)
    units = [
        "hours since 1-1-1 00:00:0.0",
        "minutes since 1970-01-01T00:00:00Z",
        "hours since 2001-03-04 05:00:00 +01:00",
        "days since 1500-02-25 12:00 UTC",
    ]
    for number, unit in enumerate(units):
        yield netcdf4_case(folder / f"netcdf4-units-{number}.nc", "NETCDF4", unit, "f8", {})


def ragged_cases(folder: Path) -> Iterator[Case]:
    values = draw(ROWS, 2)
    writer: Any = netCDF4.Dataset
    for layout in ("contiguous", "indexed"):
        path = folder / f"ragged-{layout}.nc"
        with writer(path, "w") as file:
            file.createDimension("obs", 2 * ROWS)
            file.createDimension("station", 2)
            file.createVariable("name", str, ("station",))[:] = np.array(["a", "b"], object)
            time = file.createVariable("time", "i4", ("obs",))
            time.units = "days since 2000-01-01"
            rain = file.createVariable("pr", "f8", ("obs",))
            if layout == "contiguous":
                link = file.createVariable("row_size", "i4", ("station",))
                link.sample_dimension = "obs"
                link[:], time[:], rain[:] = ROWS, np.tile(range(ROWS), 2), values.T.ravel()
            else:
                link = file.createVariable("which", "i4", ("obs",))
                link.instance_dimension = "station"
                link[:], time[:], rain[:] = [0, 1] * ROWS, np.repeat(range(ROWS), 2), values.ravel()
        dates = stamps(pd.date_range("2000-01-01", periods=ROWS))
        yield Case(path, dates, values, names=["a", "b"])


def pandas_cases(folder: Path) -> Iterator[Case]:
    indices = {
        "days": pd.date_range("2021-03-01", periods=ROWS),
        "hours": pd.date_range("1961-03-01", periods=ROWS, freq="h", name="time", unit="ns"),
        "zoned": pd.date_range("2021-03-01", periods=ROWS, tz="Europe/Berlin"),
        "offset": pd.date_range("2021-03-01", periods=ROWS, tz="-05:30"),
        "months": pd.period_range("1965-03", periods=ROWS, freq="M"),
        "years": pd.RangeIndex(1950, 1950 + ROWS, name="year"),
        "undated": pd.RangeIndex(ROWS),
    }
    for name, index in indices.items():
        frame = pd.DataFrame({"a": draw(ROWS), "101": draw(ROWS).astype("float32")}, index)
        frame["c"] = pd.array(np.round(draw(ROWS)), "Int64")
        years = pd.to_datetime(index.astype(str), format="%Y") if name == "years" else index
        dates = None if name == "undated" else stamps(years)
        if name == "months":
            dates = stamps(index.to_timestamp())
        for compression in ("snappy", "gzip", "zstd", "lz4", None):
            path = folder / f"pandas-{name}-{compression}.parquet"
            frame.to_parquet(path, compression=compression)
            read = pd.read_parquet(path)
            yield Case(path, dates, read.to_numpy(float, na_value=np.nan), names=list(read))
        for ending in ("csv", "csv.gz", "csv.zip"):
            path = folder / f"pandas-{name}.{ending}"
            frame.to_csv(path)
            read = pd.read_csv(path, index_col=0)
            yield Case(path, dates, read.to_numpy(float), names=list(read))
    wide = pd.DataFrame(draw(ROWS, 3), indices["days"].rename("date"), ["x", "y", "z"])
    long = wide.melt(var_name="station", ignore_index=False).astype({"station": "category"})
    long.to_parquet(path := folder / "pandas-long.parquet")
    yield Case(path, stamps(wide.index), wide.to_numpy(), names=list(wide))


def pyarrow_cases(folder: Path) -> Iterator[Case]:
    days = pd.date_range("2021-03-01", periods=ROWS)
    whole = RANDOM.integers(0, 100, ROWS)
    columns = {
        "double": pa.array(draw(ROWS), from_pandas=True),
        "float16": pa.array(draw(ROWS).astype("float16")),
        "int8": pa.array(-whole, pa.int8()),
        "uint32": pa.array(whole + 4_000_000_000, pa.uint32()),
        "decimal": pa.array([decimal.Decimal(int(value) - 50) / 100 for value in whole]),
    }
    times = {
        "date32": pa.array([day.date() for day in days]),
        "seconds": pa.array(days + datetime.timedelta(seconds=61), pa.timestamp("s")),
        "zoned": pa.array(days.tz_localize("Asia/Tokyo")),
    }
    variations: dict[str, dict[str, Any]] = {
        "default": {},
        "groups": {"row_group_size": 16, "compression": "zstd", "data_page_version": "2.0"},
        "int96": {"use_deprecated_int96_timestamps": True, "use_dictionary": False},
    }
    for name, time in times.items():
        for variation, settings in variations.items():
            path = folder / f"pyarrow-{name}-{variation}.parquet"
            pq.write_table(pa.table({"time": time} | columns), path, **settings)
            read = pq.read_table(path).to_pydict()
            values = np.array([read[column] for column in columns], float).T
            yield Case(path, stamps(time.to_pylist()), values, names=list(columns))


def difference(program: str, case: Case) -> str | None:
    command = [program, "table", str(case.path), "--json", *case.options]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode != 0:
        return run.stderr
    table = json.loads(run.stdout)
    labels = [row["date"] for row in table["rows"]]
    dates = [label + "0000-01-01T00:00:00"[len(label) :] for label in labels if label] or None
    if dates != case.dates:
        return f"dates {dates and dates[:2]} for {case.dates and case.dates[:2]}"
    if case.names not in (None, table["columns"]):
        return f"columns {table['columns']}"
    values = np.array([row["values"] for row in table["rows"]], float)
    if not np.array_equal(values, case.values, equal_nan=True):
        return f"values {values[0]} for {case.values[0]}"
    return None


def main() -> None:
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        for cases in (xarray_cases, netcdf4_cases, ragged_cases, pandas_cases, pyarrow_cases):
            found = {case.path.name: difference(sys.argv[1], case) for case in cases(Path(folder))}
            wrong = {name: why for name, why in found.items() if why}
            print(f"{cases.__name__}: {len(found) - len(wrong)} of {len(found)} files agree")
            for name, why in wrong.items():
                print(f"  {name}: {why}")
            failures += len(wrong)
    sys.exit(1 if failures else 0)


if __name__ == "__main__":
    main()
