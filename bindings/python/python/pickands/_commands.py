"""A function for each command. Their keywords come from the Rust library; see ``_signatures``."""

import os
import tempfile
from collections.abc import Iterable, Mapping
from typing import Any

from . import _native
from ._call import request_of, run, written_call
from ._diagnostics import warn_of
from ._forms import Forms
from ._function import DependenceFunction
from ._inputs import as_path
from ._numbers import as_whole
from ._progress import listening
from ._registry import COMMANDS
from ._signatures import command
from ._study import Shard, part_path, study_arguments
from ._types import FilePath, TableLike
from .results._check import Check
from .results._clusters import Clusters
from .results._comparison import Comparison
from .results._evaluation import Evaluation
from .results._fit import Fit
from .results._maxima import Maxima
from .results._pairs import Pairs
from .results._risk import Risk
from .results._simulation import Simulation
from .results._solvers import SolverRuns
from .results._study import Study
from .results._table import Table


@command("table")
def read_table(table: TableLike, **options: Any) -> Table:
    """Read files as people and agencies save them, and join them by date.

    It takes text, xlsx, Parquet and netCDF, perhaps in gzip or zip. Every other function reads
    paths in the same way, so this is for looking at a table, or for reading it only once.

    Parameters
    ----------
    {table}
    {options}

    Returns
    -------
    Table

    Examples
    --------
    >>> with open("floods.csv", "w") as file:
    ...     print("Year;Brest;Lyon", "2001;31,5;40", "2002;NA;52,5", sep="\\n", file=file)
    >>> table = pickands.read_table("floods.csv")
    >>> table.columns
    ('Brest', 'Lyon')
    >>> table.values
    array([[31.5, 40. ],
           [ nan, 52.5]])
    """
    return Table._of_forms(run("table", {"table": table, **options}))


@command("maxima")
def maxima(table: TableLike, **options: Any) -> Maxima:
    """Take the maximum of each column in each year, season, month or week.

    A block with too many gaps has no maximum, since it would be too low.

    Parameters
    ----------
    {table}
    {options}

    Returns
    -------
    Maxima
        The other functions take it as their table.

    Examples
    --------
    >>> days = np.arange("2001", "2003", dtype="datetime64[D]")
    >>> annual = pickands.maxima({"date": days, "flow": np.arange(730) / 2})
    >>> annual.labels, annual.values.tolist()
    (('2001', '2002'), [[182.0], [364.5]])
    """
    return Maxima._of_forms(run("maxima", {"table": table, **options}))


@command("fit")
def fit(table: TableLike, **options: Any) -> Fit:
    """Estimate how the extremes of a table's columns depend on each other.

    Parameters
    ----------
    {table}
    {options}

    Returns
    -------
    Fit
        Call it for the Pickands dependence function at any points.

    Examples
    --------
    >>> truth = pickands.models.logistic(0.5, dim=3)
    >>> fit = pickands.fit(truth.sample(500))
    >>> theta = fit.extremal_coefficient
    >>> theta.lower < truth.extremal_coefficient.estimate < theta.upper
    True
    >>> fit([[0.2, 0.3, 0.5]]).round(1)
    array([0.6])
    """
    return Fit._of_forms(run("fit", {"table": table, **options}))


@command("check")
def check(table: TableLike, **options: Any) -> Check:
    """Test whether a table behaves like maxima of long blocks, or is exchangeable or independent.

    Parameters
    ----------
    {table}
    {options}

    Returns
    -------
    Check

    Examples
    --------
    >>> sample = pickands.models.logistic(0.5, dim=2).sample(100)
    >>> pickands.check(sample, test="independence").p_value < 0.01
    True
    """
    return Check._of_forms(run("check", {"table": table, **options}))


@command("risk")
def risk(table: TableLike = None, **options: Any) -> Risk:
    """Give how often any, all, or at least r columns pass their levels together.

    A fit or a model may stand in place of the table. ``return_period`` and ``threshold`` may be
    mappings or series, by the columns' names, and so may ``sum``. That may also be any function
    of a row's values that does not fall when one of them becomes more extreme.

    Parameters
    ----------
    {table}
    {options}

    Returns
    -------
    Risk

    Examples
    --------
    >>> risk = pickands.risk(pickands.models.independence(2), return_period=10)
    >>> round(risk.all.probability, 6), round(risk.any.probability, 6)
    (0.01, 0.19)
    """
    return Risk._of_forms(run("risk", {"table": table, **options}))


@command("pairs")
def pairs(table: TableLike, **options: Any) -> Pairs:
    """Estimate the extremal coefficient of every pair of columns.

    Parameters
    ----------
    {table}
    {options}

    Returns
    -------
    Pairs

    Examples
    --------
    >>> sample = pickands.models.logistic(0.5, dim=3).sample(500)
    >>> pickands.pairs(sample).to_frame()[["column", "with", "estimate"]].round(1)
      column with  estimate
    0     V1   V2       1.4
    1     V1   V3       1.4
    2     V2   V3       1.4
    """
    return Pairs._of_forms(run("pairs", {"table": table, **options}))


@command("cluster")
def cluster(table: TableLike, **options: Any) -> Clusters:
    """Group columns whose extremes come together, and fit the core of each group.

    Parameters
    ----------
    {table}
    {options}

    Returns
    -------
    Clusters

    Examples
    --------
    >>> region = pickands.models.logistic(0.3, dim=3)
    >>> sample = np.hstack([region.sample(100, seed=1), region.sample(100, seed=2)])
    >>> [sorted(group.members) for group in pickands.cluster(sample).clusters]
    [['V1', 'V2', 'V3'], ['V4', 'V5', 'V6']]
    """
    return Clusters._of_forms(run("cluster", {"table": table, **options}))


@command("compare")
def compare(table: TableLike, **options: Any) -> Comparison:
    """Fit parametric families and rank them, beside the nonparametric fit.

    Parameters
    ----------
    {table}
    {options}

    Returns
    -------
    Comparison

    Examples
    --------
    >>> sample = pickands.models.logistic(0.5, dim=2).sample(1000)
    >>> best = pickands.compare(sample, families="logistic", method="likelihood").best
    >>> best.model, round(best.parameters["alpha"], 1)
    ('logistic', 0.5)
    """
    return Comparison._of_forms(run("compare", {"table": table, **options}))


@command("eval")
def evaluate(source: DependenceFunction | None = None, **options: Any) -> Evaluation:
    """Evaluate a fit or a model, as the program's ``eval`` does.

    For A, the copula or its density alone, call the fit or the model, or their methods.

    Parameters
    ----------
    source : Fit or Model, optional
        Or give one of ``fit``, ``model_file`` and ``model``.
    {options}

    Returns
    -------
    Evaluation

    Examples
    --------
    >>> round(pickands.evaluate(model="logistic:alpha=0.25", dim=2).kendall_tau, 4)
    0.75
    """
    return Evaluation._of_forms(run("eval", {"source": source, **options}))


@command("simulate")
def simulate(source: DependenceFunction | None = None, **options: Any) -> Simulation:
    """Draw an exact sample from a fit or a model, with named columns.

    For a bare array, use the ``sample`` method of the fit or the model.

    Parameters
    ----------
    source : Fit or Model, optional
        Or give one of ``fit``, ``model_file`` and ``model``.
    {options}

    Returns
    -------
    Simulation

    Examples
    --------
    >>> drawn = pickands.simulate(model="logistic:alpha=0.5", names=["a", "b"], rows=5)
    >>> drawn.columns, drawn.rows.shape
    (('a', 'b'), (5, 2))
    """
    return Simulation._of_forms(run("simulate", {"source": source, **options}))


@command("solvers")
def solvers(table: TableLike, **options: Any) -> SolverRuns:
    """Run solvers side by side, on a table's projection or on ``.qps`` or ``.mps`` files.

    Parameters
    ----------
    {table}
    {options}

    Returns
    -------
    SolverRuns

    Examples
    --------
    >>> sample = pickands.models.logistic(0.5, dim=2).sample(100)
    >>> [run.solver for run in pickands.solvers(sample, solvers="clarabel", degree=5).runs]
    ['clarabel']
    """
    return SolverRuns._of_forms(run("solvers", {"table": table, **options}))


@command("study")
def study(measure: str, grid: Mapping[str, Any] | FilePath | None = None, **options: Any) -> Study:
    """Measure methods on simulated samples: the paper's tables, or your own grid.

    Parameters
    ----------
    measure : {"mise", "improvement", "coverage"}
        The mean integrated squared error; the percentage by which projecting lowers it; or how
        often a band holds the truth.
    grid : mapping or path, optional
        Lists of ``models``, ``sizes``, ``dimensions``, ``margins``, ``pilots``, ``sieves``,
        ``solvers`` and ``bands``, or a TOML file of them. Every combination is run. A model may be
        a :class:`Model`, and a pilot a :class:`Pilot` or a function. The default is the paper's
        table for the measure, which takes long.
    {options}

    Returns
    -------
    Study

    Examples
    --------
    >>> model = pickands.models.logistic(0.5, dim=2)
    >>> grid = {"models": [model], "sizes": [50, 800], "sieves": ["none"]}
    >>> small, large = pickands.study("mise", grid, replicates=50).cells
    >>> small.value > 5 * large.value
    True
    """
    call = written_call("study", {"measure": measure, "grid": grid, **options})
    return Study._of_forms(run("study", study_arguments(measure, grid, options), call))


@command("study")
def study_shard(
    measure: str,
    grid: Mapping[str, Any] | FilePath | None = None,
    *,
    shard: int,
    shards: int,
    path: FilePath | None = None,
    **options: Any,
) -> Shard:
    """Run a part of a :func:`study`, for :func:`merge_shards` to join to the others.

    Parameters
    ----------
    measure, grid
        As for :func:`study`.
    shard, shards : int
        Run every ``shards``-th replicate, from number ``shard``, counted from 1.
    path : str or path, optional
        A file that is written as the work goes. The same call resumes from it.
    {options}

    Returns
    -------
    Shard

    Examples
    --------
    >>> grid = {"models": ["logistic:alpha=0.5"], "dimensions": [2], "sizes": [50], "replicates": 6}
    >>> parts = [pickands.study_shard("mise", grid, shard=i, shards=2) for i in (1, 2)]
    >>> pickands.merge_shards(parts) == pickands.study("mise", grid)
    True
    """
    shard, shards = as_whole(shard, "shard"), as_whole(shards, "shards")
    request = request_of(COMMANDS["study"], "study_shard", study_arguments(measure, grid, options))
    with tempfile.TemporaryDirectory() as folder, listening(request.progress) as listener:
        part = os.path.join(folder, "part") if path is None else as_path(path, "path")
        _native.run_shard(request.options, shard, shards, part, (request.threads, listener))
        with open(part, "rb") as file:
            return Shard(shard, shards, file.read())


def merge_shards(parts: Iterable[Shard | FilePath]) -> Study:
    """Join the parts of a study. The result is that of :func:`study`, to the last digit.

    Parameters
    ----------
    parts : iterable of Shard or path
        All of them, in any order, from :func:`study_shard` or the program's ``--shard``.

    Returns
    -------
    Study

    Examples
    --------
    >>> grid = {"models": ["logistic:alpha=0.5"], "dimensions": [2], "sizes": [50], "replicates": 6}
    >>> pickands.merge_shards([pickands.study_shard("mise", grid, shard=1, shards=2)])
    Traceback (most recent call last):
    ValueError: 1 of the 2 parts are missing, the first being shard 2/2
    """
    if isinstance(parts, str) or not isinstance(parts, Iterable):
        raise TypeError("`parts` must be a list of shards or of paths")
    with tempfile.TemporaryDirectory() as folder:
        paths = [part_path(part, folder, number) for number, part in enumerate(parts)]
        try:
            answer = _native.merge_shards(paths)
        except ValueError as error:
            raise ValueError(str(error).replace(folder + os.sep, "")) from None
    warn_of(answer.diagnostics())
    return Study._of_forms(Forms("study", answer, "pickands.merge_shards(...)"))
