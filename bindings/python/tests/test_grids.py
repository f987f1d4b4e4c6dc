"""xarray, in and out."""

import pickle

import dask.array
import numpy as np
import pytest
import xarray as xr
from support import QUICK

import pickands

PLACES = {"lat": [50.5, 51.0], "lon": [358.0, 359.0, 1.0, 2.25]}


@pytest.fixture
def grid():
    """Two regions, west and east, and one cell of sea."""
    region = pickands.models.logistic(0.3, dim=4)
    halves = [region.sample(60, seed=seed).reshape(60, 2, 2) for seed in (1, 2)]
    values = np.concatenate(halves, axis=2)
    values[:, 1, 3] = np.nan
    time = xr.date_range("1961", periods=60, freq="YS")
    return xr.DataArray(values, {"time": time, **PLACES}, name="rain")


def test_cells_are_named_by_place_in_any_order_of_dimensions(grid):
    before = grid.copy(deep=True)
    for array in (grid, grid.transpose("lon", "time", "lat"), grid.to_dataset(), grid.chunk(lon=2)):
        table = pickands.read_table(array)
        assert len(table.columns) == 7
        np.testing.assert_array_equal(table.to_frame()["51N_1W"], grid.sel(lat=51, lon=359))
        xr.testing.assert_equal(table.to_xarray().transpose(*grid.dims), grid)
    xr.testing.assert_identical(grid, before)


def test_a_netcdf_file_has_the_same_columns_and_goes_back_on_its_grid(grid):
    grid.to_netcdf("grid.nc", engine="scipy")
    of_file, of_array = (pickands.pairs(table, sieve="none") for table in ("grid.nc", grid))
    assert of_file.pairs == of_array.pairs
    xr.testing.assert_identical(of_file.to_xarray(like=grid), of_array.to_xarray())
    through_maxima = pickands.pairs(pickands.maxima("grid.nc"), sieve="none")
    assert through_maxima.pairs == of_file.pairs
    with pytest.raises(ValueError, match="`like`.*no cell"):
        of_file.to_xarray(like=grid.isel(lon=[0, 1]))


def test_clusters_go_back_on_the_grid(grid):
    found = pickands.cluster(pickands.maxima(grid), clusters=2, size=3, **QUICK)
    regions = pickle.loads(pickle.dumps(found)).to_xarray()
    np.testing.assert_array_equal(regions.cluster, [[1, 1, 2, 2], [1, 1, 2, np.nan]])
    assert regions.cluster.dims == ("lat", "lon") and list(regions.lon) == PLACES["lon"]
    core = found.clusters[0]
    assert 3 * core.fit([1, 1, 1]) == pytest.approx(core.extremal_coefficient.estimate)
    assert regions.extremal_coefficient[0, 0] == core.extremal_coefficient.estimate
    assert "<svg" in found.plot().svg


def test_pairs_go_back_on_the_grid(grid):
    pairs = pickands.pairs(grid, pilot="madogram", sieve="none")
    square = pairs.to_xarray()
    one = square.sel(lat=50.5, lon=1, lat_with=51, lon_with=1)
    alone = pickands.pairs(grid.sel(lon=1).values, pilot="madogram", sieve="none")
    assert one.estimate == alone.pairs[0].estimate
    assert one.distance_km == pytest.approx(6371.0088 * np.radians(0.5))
    expected = square.sel(lat_with=51, lon_with=359, drop=True)
    xr.testing.assert_equal(pairs.to_xarray(with_="51N_1W"), expected)


def test_one_site_and_neighbours_make_maps(grid):
    options = {"pilot": "madogram", "sieve": "none"}
    square = pickands.pairs(grid, **options).to_xarray()
    one = pickands.pairs(grid, with_="51n_1w", **options)
    xr.testing.assert_allclose(one.to_xarray(), square.sel(lat_with=51, lon_with=359, drop=True))
    assert "<svg" in one.plot().svg
    near = square.estimate.where((square.distance_km > 0) & (square.distance_km <= 75))
    neighbours = pickands.pairs(grid, within=75, **options).to_xarray()
    xr.testing.assert_allclose(neighbours.estimate, near.mean(["lat_with", "lon_with"]))


def test_a_stacked_grid_unstacks_again(grid):
    table = pickands.read_table(grid.stack(cell=["lat", "lon"]))
    xr.testing.assert_equal(table.to_xarray().unstack().sortby("lon"), grid.sortby("lon"))


def test_fits_and_risks_go_back_on_the_grid(grid):
    row = grid.isel(lat=0, lon=[0, 1, 2])
    fit = pickands.fit(row, **QUICK)
    np.testing.assert_array_equal(fit.to_xarray(), fit.pairwise_coefficients)
    risk = pickands.risk(row, return_period=10, given="50.5N_2W", replicates=0).to_xarray()
    assert risk.conditional.sel(lon=359) > 0.5 > risk.conditional.sel(lon=1)
    np.testing.assert_allclose(risk.return_period_years, 10, rtol=0.01)


@pytest.mark.parametrize("calendar", ["360_day", "noleap", "all_leap", "julian", "standard"])
def test_the_calendars_of_models(calendar):
    time = xr.date_range("2300", "2303", calendar=calendar, use_cftime=True, inclusive="left")
    values = np.random.default_rng(1).gumbel(size=(2, len(time)))
    array = xr.DataArray(values, {"station": ["Ayr", "Oban"], "time": time})
    for options in ({}, {"missing": -999}):
        maxima = pickands.maxima(array, block="month", min_coverage=1, **options)
        np.testing.assert_array_equal(maxima.values, array.resample(time="MS").max().T)
    assert maxima.to_xarray().dims == ("block", "station") and maxima.columns == ("Ayr", "Oban")
    table = pickle.loads(pickle.dumps(pickands.read_table(array)))
    assert table.calendar == calendar
    assert [str(date)[:10] for date in table.dates] == [str(date)[:10] for date in time]


def test_coordinates_of_stations_and_of_planes(grid):
    values = grid.values[:, 0, :2]
    places = {"x": ("site", [0, 3000], {"units": "m"}), "y": ("site", [0, 4000], {"units": "m"})}
    places |= {"east": ("site", [0, 0], {"units": "degrees_east"}), "latitude": ("site", [0, 90])}
    array = xr.DataArray(values, places | {"name": ("site", ["a", "b"])}, ("year", "site"))
    assert pickands.pairs(array).pairs[0].distance_km == pytest.approx(10_007.557)
    assert pickands.pairs(array, planar=True).pairs[0].distance_km == 5
    assert pickands.pairs(array).columns == ("a", "b")


def test_datasets_and_unclear_dimensions(grid):
    both = xr.Dataset({"rain": grid, "wind": 2 * grid})
    with pytest.raises(ValueError, match="rain, wind.*`value`"):
        pickands.fit(both)
    assert pickands.read_table(both, value="wind").values[0, 0] == 2 * grid[0, 0, 0]
    assert pickands.read_table(both.isel(lat=0, lon=0)).columns == ("rain", "wind")
    unclear = xr.DataArray(grid.values[:, 0].T, dims=("site", "event"))
    with pytest.raises(ValueError, match="site, event.*`date`"):
        pickands.fit(unclear)
    assert pickands.read_table(unclear, date="event").values.shape == (60, 4)


def test_a_grid_past_the_limit_is_never_computed():
    huge = dask.array.zeros((10**5, 10**3, 10**3), chunks=(10**4, 10**3, 10**3))
    with pytest.raises(ValueError, match="`table`.*limit"):
        pickands.cluster(xr.DataArray(huge, dims=("time", "y", "x")))
