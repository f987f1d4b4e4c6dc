"""Other people's records, which are not in the repository. Run with ``-m real_data``."""

import os
from pathlib import Path

import pandas as pd
import pytest
from support import numbers, program_json

import pickands

pytestmark = pytest.mark.real_data


@pytest.fixture
def folder():
    return Path(os.environ["PICKANDS_DATA"])


def test_dutch_rain_from_pandas_is_the_programs(folder):
    path = folder / "dutch-daily.csv"
    rain = pd.read_csv(path, index_col=0, parse_dates=True)
    expected = program_json("risk", path, "--return-period", "10y", "--window", 3)
    assert numbers(pickands.risk(rain, return_period="10y", window=3)) == numbers(expected)


def test_milan_as_pandas_reads_it_with_no_help(folder):
    path = folder / "milan-winter.csv"
    assert pickands.read_table(pd.read_csv(path)).rows == pickands.read_table(path).rows


def test_the_french_clusters_are_those_of_r(folder):
    rain = pd.read_csv(folder / "france-rainfall.csv")
    stations = pd.read_csv(folder / "france-stations.csv")
    found = pickands.cluster(rain, stations=stations, clusters=7, preset="paper", degree=2, size=2)
    theirs = pd.read_csv(folder / "france-clusters.csv", index_col=0).iloc[:, 0]
    expected = {frozenset(members.index) for _, members in theirs.groupby(theirs)}
    assert {frozenset(cluster.members) for cluster in found.clusters} == expected
