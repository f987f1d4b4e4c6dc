"""Multivariate extremes: the Pickands dependence function, joint risks and clusters.

Each function is a command of the ``pickands`` program. Its keywords are that command's options, and
its result's attributes are the keys of that command's JSON.

Examples
--------
>>> import pickands
>>> maxima = pickands.models.logistic(0.5, dim=3).sample(500)
>>> fit = pickands.fit(maxima)
>>> fit.extremal_coefficient.lower < 3**0.5 < fit.extremal_coefficient.upper
True
>>> 150 < pickands.risk(fit, return_period=100).all.return_period < 300
True
"""

from . import _native, models, results
from ._commands import (
    check,
    cluster,
    compare,
    evaluate,
    fit,
    maxima,
    merge_shards,
    pairs,
    read_table,
    risk,
    simulate,
    solvers,
    study,
    study_shard,
)
from ._diagnostics import PickandsWarning
from ._function import DependenceFunction
from ._load import load
from ._model import Model
from ._pilot import Pilot
from ._study import Shard
from .results import (
    Check,
    Clusters,
    Comparison,
    Evaluation,
    Figure,
    Fit,
    Maxima,
    Pairs,
    Result,
    Risk,
    Simulation,
    SolverRuns,
    Study,
    Table,
)

__version__ = _native.VERSION

__all__ = [
    "Check",
    "Clusters",
    "Comparison",
    "DependenceFunction",
    "Evaluation",
    "Figure",
    "Fit",
    "Maxima",
    "Model",
    "Pairs",
    "PickandsWarning",
    "Pilot",
    "Result",
    "Risk",
    "Shard",
    "Simulation",
    "SolverRuns",
    "Study",
    "Table",
    "check",
    "cluster",
    "compare",
    "evaluate",
    "fit",
    "load",
    "maxima",
    "merge_shards",
    "models",
    "pairs",
    "read_table",
    "results",
    "risk",
    "simulate",
    "solvers",
    "study",
    "study_shard",
]
