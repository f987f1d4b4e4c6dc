"""Compare the solvers with PIQP, Clarabel, DAQP and quadprog, in one run, on one thread.

The first argument is the `time_solvers` program; any others are cases, such as `3,14`.

Our time runs from the sieve to the checked fit. A peer is handed D and a ready made and scaled,
with the fixed variables taken out, and is timed on its own set-up and solve. It gets the rows
listed, as the paper poses them, and then lifted, as our interior-point method rewrites them. Its
best linear solver counts. Times are CPU times, the least of repeated runs.
"""

import itertools
import json
import multiprocessing
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from multiprocessing.connection import Connection
from typing import Any

import clarabel
import daqp
import numpy as np
import piqp
import quadprog
from numpy.typing import NDArray
from scipy import sparse
from threadpoolctl import threadpool_limits

Array = NDArray[np.float64]
Solve = Callable[[], Any]

CASES = ["3,14", "3,23", "5,7", "6,7", "7,7"]
PEERS = ["PIQP", "Clarabel", "DAQP", "quadprog"]
# Two answers are the same optimum if their fitted values are this close, in root mean square,
# and neither misses a constraint by more than INFEASIBILITY.
DISTANCE = 1e-5
INFEASIBILITY = 1e-6
# A run is stopped at this many times the fastest peer's, but never before SHORTEST_LIMIT seconds.
PATIENCE = 1.5
SHORTEST_LIMIT = 3.0
LONGEST_LIMIT = 300.0
REPEAT_FOR = 3.0


@dataclass
class Program:
    """Minimise x'Dx/2 - a'x with rows x >= bounds and lower <= x <= upper."""

    hessian: Any
    linear: Array
    rows: Any
    bounds: Array
    lower: Array
    upper: Array

    def with_box_as_rows(self) -> tuple[Any, Array]:
        boxed = np.isfinite(self.lower)
        unit = sparse.identity(len(boxed), format="csr")[boxed]
        rows = sparse.vstack([self.rows, unit, -unit], format="csc")
        return rows, np.concatenate([self.bounds, self.lower[boxed], -self.upper[boxed]])


def block_rows(size: int, lifted: bool) -> tuple[Array, Array]:
    """Dominance in a block, as weights of its packed entries and of its own extra variables.

    Listed, there is a row for each pattern of signs. Lifted, each entry beside the diagonal has a
    variable that bounds its absolute value, which needs far fewer rows.
    """
    places = [(i, j) for j in range(size) for i in range(j + 1)]
    beside = [place for place in places if place[0] != place[1]] if lifted else []
    entry, extra = np.eye(len(places)), np.eye(len(beside))
    rows = []
    for i in range(size):
        own = entry[places.index((i, i))]
        others = [(min(i, j), max(i, j)) for j in range(size) if j != i]
        if lifted:
            rows.append((own, -extra[[beside.index(place) for place in others]].sum(axis=0)))
        else:
            terms = entry[[places.index(place) for place in others]]
            patterns = itertools.product([1, -1], repeat=size - 1)
            rows += [(own + np.array(signs) @ terms, np.zeros(0)) for signs in patterns]
    for place, bound in zip(beside, extra, strict=True):
        rows += [(sign * entry[places.index(place)], bound) for sign in (1, -1)]
    return np.array([row[0] for row in rows]), np.array([row[1] for row in rows])


def pose(exported: dict[str, Any], dimension: int, lifted: bool) -> Program:
    lower, upper = np.array(exported["lower"]), np.array(exported["upper"])
    hessian = np.array(exported["hessian"]).reshape(len(lower), -1)
    free, scale = lower < upper, hessian.max()
    fixed = np.where(free, 0.0, lower)
    entries = itertools.chain.from_iterable(exported["blocks"])
    triples = ((r, *term) for r, terms in enumerate(entries) for term in terms)
    row, column, value = zip(*triples, strict=True)
    each_block = sparse.identity(len(exported["blocks"]))
    weights, extra = (sparse.kron(each_block, part) for part in block_rows(dimension - 1, lifted))
    rows = sparse.csc_matrix(weights @ sparse.csr_matrix((value, (row, column))))
    rows_with_extra = sparse.hstack([rows[:, free], extra], format="csc")
    rows_with_extra.eliminate_zeros()
    added = extra.shape[1]
    curvature = sparse.csc_matrix(hessian[np.ix_(free, free)] / scale)
    curvature.resize(free.sum() + added, free.sum() + added)
    return Program(
        curvature,
        np.append((exported["linear"] - hessian @ fixed)[free] / scale, np.zeros(added)),
        rows_with_extra,
        -(rows @ fixed),
        np.append(lower[free], np.full(added, -np.inf)),
        np.append(upper[free], np.full(added, np.inf)),
    )


def by_piqp(method: str, program: Program) -> Solve:
    is_dense = method == "dense_cholesky"
    hessian, rows = program.hessian, program.rows
    if is_dense:
        hessian, rows = hessian.toarray(order="F"), rows.toarray(order="F")

    def solve() -> Array:
        solver = piqp.DenseSolver() if is_dense else piqp.SparseSolver()
        solver.settings.kkt_solver = getattr(piqp.KKTSolver, method)
        box = {"x_l": program.lower, "x_u": program.upper}
        solver.setup(hessian, -program.linear, G=rows, h_l=program.bounds, **box)
        solver.solve()
        return np.array(solver.result.x)

    return solve


def by_clarabel(method: str, program: Program) -> Solve:
    rows, bounds = program.with_box_as_rows()
    data = (sparse.triu(program.hessian, format="csc"), -program.linear, -rows, -bounds)
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads, settings.direct_solve_method = False, 1, method
    cones = [clarabel.NonnegativeConeT(len(bounds))]
    return lambda: clarabel.DefaultSolver(*data, cones, settings).solve().x


def by_daqp(program: Program) -> Solve:
    hessian, rows = program.hessian.toarray(order="C"), program.rows.toarray(order="C")
    upper = np.append(program.upper, np.full(len(rows), 1e30))
    lower = np.append(program.lower, program.bounds)
    return lambda: daqp.solve(hessian, -program.linear, rows, upper, lower, iter_limit=10**7)[0]


def by_quadprog(program: Program) -> Solve:
    rows, bounds = program.with_box_as_rows()
    hessian, columns = program.hessian.toarray(), rows.toarray(order="C").T
    return lambda: quadprog.solve_qp(hessian, program.linear, columns, bounds)[0]


def entrants(program: Program, lifted: bool) -> Iterator[tuple[str, Callable[[], Solve]]]:
    """Each peer with each of its linear solvers, the likely winners first."""
    for method in ["faer", "qdldl"]:
        yield "Clarabel", partial(by_clarabel, method, program)
    for method in ["sparse_ldlt_cond", "sparse_ldlt"]:
        yield "PIQP", partial(by_piqp, method, program)
    # The lifted problem is too large for dense methods, and its D is not definite.
    if not lifted:
        yield "PIQP", partial(by_piqp, "dense_cholesky", program)
        yield "DAQP", partial(by_daqp, program)
        yield "quadprog", partial(by_quadprog, program)


def run(prepare: Callable[[], Solve], limit: float, pipe: Connection) -> None:
    solve = prepare()
    times: list[float] = []
    while sum(times) < REPEAT_FOR:
        # The signal ends the process, even inside compiled code.
        signal.setitimer(signal.ITIMER_PROF, limit)
        start = time.process_time()
        x = solve()
        times.append(time.process_time() - start)
    signal.setitimer(signal.ITIMER_PROF, 0)
    pipe.send((min(times), np.array(x)))


def timed(prepare: Callable[[], Solve], limit: float) -> tuple[float, Array] | None:
    """The least time and the answer, or None if a run passes the limit."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(target=run, args=(prepare, limit, sender))
    child.start()
    sender.close()
    try:
        seconds, x = receiver.recv()
    except EOFError:
        child.join()
        if child.exitcode != -signal.SIGPROF:
            sys.exit("a peer crashed")
        return None
    child.join()
    return seconds, x


def show(seconds: float) -> str:
    return f"{1e3 * seconds:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def race(
    program: Program, lifted: bool, agrees: Callable[[str, Array], bool]
) -> tuple[dict[str, float], dict[str, str]]:
    """The least time of each peer that reaches our optimum, and the table's cell for each."""
    best: dict[str, float] = {}
    cells: dict[str, str] = {}
    for peer, prepare in entrants(program, lifted):
        fastest = min(best.values(), default=np.inf)
        limit = min(max(PATIENCE * fastest, SHORTEST_LIMIT), LONGEST_LIMIT)
        outcome = timed(prepare, limit)
        if outcome is None:
            cells[peer] = f"over {show(limit)}"
        elif agrees(f"{peer} in {show(outcome[0])}", outcome[1]):
            best[peer] = min(best.get(peer, np.inf), outcome[0])
        elif outcome[0] < fastest:
            sys.exit(f"{peer} is the fastest so far, but at another optimum")
        else:
            cells[peer] = f"{show(outcome[0])}, at another optimum"
    return best, cells | {peer: show(seconds) for peer, seconds in best.items()}


def compare(program: str, case: str) -> Iterator[str]:
    """The table's rows for one case."""
    dimension, degree = case.split(",")
    solvers = ["auto", "goldfarb-idnani"] if dimension == "3" else ["auto"]
    command = [program, "problem", dimension, degree, *solvers]
    exported = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    listed = pose(exported, int(dimension), lifted=False)
    free = np.array(exported["lower"]) < exported["upper"]
    ours = {name: np.array(result["x"])[free] for name, result in exported["ours"].items()}
    rows, bounds = listed.with_box_as_rows()
    scale = max(exported["hessian"])

    def agrees(name: str, answer: Array) -> bool:
        x = answer[: free.sum()]
        gap = x - ours["auto"]
        distance, missed = np.sqrt(scale * gap @ (listed.hessian @ gap)), (bounds - rows @ x).max()
        print(f"{case} {name}: {distance:.0e} away, {missed:.0e} outside", file=sys.stderr)
        return bool(distance <= DISTANCE and missed <= INFEASIBILITY)

    def line(name: str, form: str, rivals: list[str]) -> str:
        seconds = exported["ours"][name]["seconds"]
        theirs = min((best[peer] for peer in rivals if peer in best), default=np.nan)
        shown = [cells.get(peer, "") if peer in rivals else "" for peer in PEERS]
        parts = [f"{dimension}, {degree}", f"`{name}`", show(seconds), form, *shown]
        return f"| {' | '.join(parts)} | {theirs / seconds:.1f} |"

    if not all(agrees(name, x) for name, x in ours.items()):
        sys.exit("our solvers disagree")
    best, cells = race(listed, False, agrees)
    for name, rivals in zip(solvers, [PEERS, ["DAQP", "quadprog"]], strict=False):
        yield line(name, "listed", rivals)
    best, cells = race(pose(exported, int(dimension), lifted=True), True, agrees)
    yield line("auto", "lifted", PEERS)


def main() -> None:
    print(f"| d, k | Our solver | Ours | Their rows | {' | '.join(PEERS)} | Ours is faster by |")
    print("|---" * (len(PEERS) + 5) + "|")
    with threadpool_limits(1):
        for case in sys.argv[2:] or CASES:
            print("\n".join(compare(sys.argv[1], case)), flush=True)


if __name__ == "__main__":
    main()
