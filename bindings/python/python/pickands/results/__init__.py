"""The classes of results and of their parts, for annotations and ``isinstance``."""

from .._model import Theta
from .._record import Record
from .._result import Diagnostic, Figure, Result, Summary
from ._check import Check, Part
from ._clusters import Cluster, Clusters, Tried
from ._comparison import Comparison, Nonparametric, ParameterEstimate, RankedModel, Skipped
from ._evaluation import CopulaValue, Evaluation, Point
from ._fit import Adequacy, Band, Fit, FitPoint, MaxStability, Sieve, Solve
from ._maxima import Block, DroppedBlock, Maxima
from ._pairs import DistanceClass, Pair, Pairs
from ._risk import BackTest, Conditional, CurvePoint, Event, Fading, Given, Level, Risk, Storms, Sum
from ._shared import Gev, Gpd, Interval, LeftOut, RowCounts, Rung, Treatment
from ._simulation import Simulation
from ._solvers import Profile, Residuals, SolverRun, SolverRuns
from ._study import Cell, SieveUse, Study
from ._table import File, Row, Station, Table

__all__ = [
    "Adequacy",
    "BackTest",
    "Band",
    "Block",
    "Cell",
    "Check",
    "Cluster",
    "Clusters",
    "Comparison",
    "Conditional",
    "CopulaValue",
    "CurvePoint",
    "Diagnostic",
    "DistanceClass",
    "DroppedBlock",
    "Evaluation",
    "Event",
    "Fading",
    "Figure",
    "File",
    "Fit",
    "FitPoint",
    "Gev",
    "Given",
    "Gpd",
    "Interval",
    "LeftOut",
    "Level",
    "MaxStability",
    "Maxima",
    "Nonparametric",
    "Pair",
    "Pairs",
    "ParameterEstimate",
    "Part",
    "Point",
    "Profile",
    "RankedModel",
    "Record",
    "Residuals",
    "Result",
    "Risk",
    "Row",
    "RowCounts",
    "Rung",
    "Sieve",
    "SieveUse",
    "Simulation",
    "Skipped",
    "Solve",
    "SolverRun",
    "SolverRuns",
    "Station",
    "Storms",
    "Study",
    "Sum",
    "Summary",
    "Table",
    "Theta",
    "Treatment",
    "Tried",
]
