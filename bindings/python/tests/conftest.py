import numpy as np
import pandas as pd
import pytest
from support import DATA


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def annual():
    return pd.read_csv(DATA / "simulated-maxima.csv", dtype=str).astype(float)


@pytest.fixture
def daily():
    return pd.read_csv(DATA / "simulated-daily.csv", index_col=0, parse_dates=True)


@pytest.fixture
def counts():
    """Dependent whole numbers that every real type holds exactly."""
    rng = np.random.default_rng(3)
    return rng.integers(0, 60, (60, 1)) + rng.integers(0, 40, (60, 3))
