"""Every kind of table gives what the same numbers give in a file."""

import datetime
import decimal
import io
import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest
from support import DATA, QUICK, numbers

import pickands


def read(table, **options):
    return pickands.read_table(table, **options)


def packed(values):
    records = np.zeros(values.shape, [("flag", "u1"), ("value", "f8")])
    records["value"] = values
    return records["value"]


ARRAYS = {
    **{kind: lambda a, kind=kind: a.astype(kind) for kind in "i1 u2 i8 f2 f4 >f8 g O".split()},
    "fortran": lambda a: np.asfortranarray(a, float),
    "strided": lambda a: np.repeat(np.repeat(a * 1.0, 2, 0), 3, 1)[::2, ::3],
    "reversed": lambda a: (a * 1.0)[::-1, ::-1].copy()[::-1, ::-1],
    "unaligned": packed,
    "lists": lambda a: a.tolist(),
    "tuples": lambda a: tuple(map(tuple, a)),
    "decimals": lambda a: [[decimal.Decimal(cell) for cell in row] for row in a.tolist()],
    "records": lambda a: np.rec.fromarrays(a.T, names="V1,V2,V3"),
    "dict": lambda a: dict(zip(["V1", "V2", "V3"], a.T, strict=True)),
}


@pytest.mark.parametrize("kind", ARRAYS)
def test_arrays_of_any_type_and_layout(counts, kind):
    table = ARRAYS[kind](counts)
    before = pickle.dumps(table)
    np.testing.assert_array_equal(read(table).values, counts)
    assert read(table).columns == ("V1", "V2", "V3")
    pickands.fit(table, lower="V2", detrend=True, **QUICK)
    assert pickle.dumps(table) == before


def test_every_kind_of_gap(counts):
    is_gap = np.zeros(counts.shape, bool)
    is_gap[[0, 7, 7], [1, 0, 2]] = True
    masked, floats = np.ma.array(counts, mask=is_gap), np.where(is_gap, np.nan, counts)
    frame = pd.DataFrame(floats, columns=list("abc"))
    tables = [
        masked,
        masked.astype(float),
        list(masked),
        masked.tolist(),
        dict(zip("abc", masked.T, strict=True)),
        frame.astype({"a": "Int32", "b": "Float64", "c": "UInt8"}),
        frame.astype("Int64").to_numpy(object),
        frame.astype("Int64").astype(object),
        frame.astype(pd.SparseDtype(float)),
        pl.DataFrame(masked.tolist(), schema=list("abc"), orient="row"),
    ]
    for table in tables:
        np.testing.assert_array_equal(read(table).values, floats)
    np.testing.assert_array_equal(read(np.where(is_gap, -9, counts), missing=-9).values, floats)
    np.testing.assert_array_equal(masked.data, counts)


def test_a_dated_frame_gives_the_risk_of_its_file(daily):
    options = {"return_period": "1y", "window": 3, "replicates": 0, "no_check": True}
    daily, path = daily["2002":"2004"], "daily.csv"
    before = daily.copy()
    daily.to_csv(path)
    expected = numbers(pickands.risk(path, **options))
    assert expected["rows_per_year"] > 100
    for table in (daily, pl.read_csv(path, try_parse_dates=True), read(path)):
        assert numbers(pickands.risk(table, **options)) == expected
    assert daily.equals(before)


DATED = {
    "zoned": lambda f: f.tz_localize("Pacific/Auckland"),
    "periods": lambda f: f.to_period("D"),
    "seconds": lambda f: f.set_axis(f.index.as_unit("s")),
    "objects": lambda f: f.set_axis(f.index.date),
    "text": lambda f: f.set_axis(f.index.strftime("%Y-%m-%d")),
    "unnamed text": lambda f: f.set_axis(f.index.strftime("%Y-%m-%d").rename(None)),
    "column": lambda f: f.reset_index(),
    "zoned column": lambda f: f.tz_localize("Asia/Tokyo").reset_index(),
    "period column": lambda f: f.to_period("D").reset_index(),
    "shuffled": lambda f: f.sample(frac=1, random_state=1),
    "parts": lambda f: f.assign(
        year=f.index.year, month=f.index.month, day=f.index.day
    ).reset_index(drop=True),
    "labelled": lambda f: f.assign(remark="checked"),
    "long": lambda f: f.reset_index().melt("date", var_name="station", value_name="rain"),
    "stacked": lambda f: f.rename_axis(columns="station").stack().rename("rain"),
    "polars": lambda f: pl.DataFrame(
        {"date": f.index.to_numpy(), **f.to_dict("list")}
    ).with_columns(pl.col("date").dt.replace_time_zone("Asia/Tokyo")),
}


@pytest.mark.parametrize("kind", DATED)
def test_dates_in_any_form(daily, kind):
    daily = daily[:400]
    table = read(DATED[kind](daily))
    np.testing.assert_array_equal(table.dates, daily.index)
    assert sorted(table.columns) == sorted(daily.columns)
    np.testing.assert_array_equal(table.to_frame()[daily.columns], daily)


def test_years_are_dates_and_no_measurement():
    path = DATA / "simulated-network.csv"
    frame, expected = pd.read_csv(path), read(path).to_frame()
    by_year = frame.set_index("year")
    for table in (frame, by_year, by_year.rename_axis("when"), pl.read_csv(path)):
        assert read(table).to_frame().equals(expected)


def test_another_index_is_ignored(annual):
    indexes = [
        annual.index[::-1],
        annual.index * 3 + 1,
        np.linspace(0, 1, 200),
        [f"r{i}" for i in range(200)],
    ]
    for index in indexes:
        for name in (None, "depth"):
            table = read(annual.set_axis(index).rename_axis(name))
            assert table.dates is None and table.columns == tuple(annual.columns)
    assert read(pd.concat([annual] * 10, ignore_index=True)[1900:]).dates is None


def test_an_empty_column_is_left_out(annual):
    assert pickands.fit(annual.assign(closed=np.nan), **QUICK).left_out == ("closed",)


def test_maxima_are_those_of_pandas_and_feed_a_fit(daily):
    maxima = pickands.maxima(daily, min_coverage=0)
    expected = daily.groupby(daily.index.year).max()
    np.testing.assert_array_equal(maxima, expected)
    assert list(maxima.to_frame().index) == list(expected.index)
    tables = [maxima, maxima.to_frame(), expected, daily.resample("YE").max()]
    fits = [pickands.fit(table, detrend=True, **QUICK) for table in tables]
    for fit in fits:
        assert fit.treatment.rows_per_year == pytest.approx(1, abs=0.01)
        assert fit.extremal_coefficient.estimate == pytest.approx(
            fits[0].extremal_coefficient.estimate, abs=0.01
        )
    seasons = pickands.maxima(daily, block="season")
    np.testing.assert_array_equal(read(seasons.to_frame()).dates, read(seasons).dates)


def test_files_are_joined_and_may_be_open(daily):
    daily[["upper"]][:30].to_csv("a.csv")
    daily[["lower"]][:30].to_csv("b.csv")
    with open("b.csv", "rb") as file:
        joined = read(["a.csv", file])
    np.testing.assert_array_equal(joined.values, daily[["upper", "lower"]][:30])
    assert read(io.StringIO("a;b\n1,5;2\n3;4\n")).values.tolist() == [[1.5, 2], [3, 4]]


def test_stations_in_any_form():
    network, path = DATA / "simulated-network.csv", DATA / "simulated-stations.csv"
    options = {"columns": ["g01", "g09", "g17"], "sieve": "none"}
    expected = pickands.pairs(network, stations=path, **options).pairs
    frame = pd.read_csv(path, index_col=0)
    mapping = {name: tuple(place) for name, place in frame.iterrows()}
    for stations in (
        frame,
        frame.reset_index(),
        frame[::-1].rename_axis(None),
        mapping,
        pl.read_csv(path),
    ):
        assert pickands.pairs(network, stations=stations, **options).pairs == expected
    plane = {"g01": (0, 0), "g09": (300, 400), "g17": (0, 1)}
    assert (
        pickands.pairs(network, stations=plane, planar=True, **options).pairs[0].distance_km == 500
    )


def test_levels_and_points_go_by_name(annual):
    levels = pd.Series({"lower": 4.0, "upper": 2.0, "middle": 3.0})
    risk = pickands.risk(annual, threshold=levels, columns=["upper", "lower"], replicates=0)
    assert [(level.column, level.threshold) for level in risk.levels] == [
        ("upper", 2),
        ("lower", 4),
    ]
    fit = pickands.fit(annual, at=levels.to_frame().T, **QUICK)
    assert fit.points[0].weights == pytest.approx(np.array([2, 3, 4]) / 9)
    assert fit(levels) == fit(levels.to_frame().T)[0] == fit([2, 3, 4])
    periods = [
        level.return_period for level in pickands.risk(fit, return_period=dict(levels)).levels
    ]
    assert periods == pytest.approx([2, 3, 4])


UNDATED = pd.DatetimeIndex([datetime.date(2000, 1, 1), None])
BAD = [
    (np.ones((9, 2), complex), TypeError, "real numbers"),
    ([["1", "2"], ["3", "4"]], TypeError, "real numbers"),
    ([[1, None], [3, "x"]], TypeError, "real numbers"),
    (3.5, TypeError, "not float"),
    (pl.LazyFrame({"a": [1]}), TypeError, "LazyFrame"),
    (None, TypeError, "required"),
    ([[1, 2], [3]], ValueError, "same length"),
    ({"a": [1, 2], "b": [3]}, ValueError, "column b"),
    (np.ones((4, 3, 2)), ValueError, r"shape \(4, 3, 2\)"),
    (np.ones((0, 2)), ValueError, "empty|no "),
    ([[1, 2], [3, np.inf]], ValueError, "V2.*row 2|row 2.*V2"),
    (pd.DataFrame([[1.5, 2], [3, 4]], columns=["a", "a"]), ValueError, "'a'"),
    (pd.DataFrame([[1.5, 2], [3, 4]], UNDATED), ValueError, "date of row 2"),
    (np.broadcast_to(1.0, (10**6, 10**6)), ValueError, "limit"),
]


@pytest.mark.parametrize(("table", "error", "words"), BAD, ids=[bad[2] for bad in BAD])
def test_a_bad_table_is_refused_by_name(table, error, words):
    with pytest.raises(error, match=words) as caught:
        pickands.fit(table)
    assert "`table`" in str(caught.value)
