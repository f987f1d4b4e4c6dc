"""Checks QPS in both directions against HiGHS.

Usage: check_qps.py PROGRAM FOLDER [QP_FOLDER]

HiGHS solves problems that PROGRAM exports. Given QP_FOLDER, which holds Maros-Meszaros problems as
JSON, HiGHS also writes each as QPS for PROGRAM to solve. The files are left in FOLDER.
"""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

import highspy

TOLERANCE = 1e-6
TABLE = Path(__file__).parent.parent / "data" / "simulated-maxima.csv"
NETWORK = TABLE.with_name("simulated-network.csv")


def quiet_highs() -> highspy.Highs:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("time_limit", 60.0)
    return highs


def by_columns(entries: list[Any], columns: int) -> tuple[list[int], list[int], list[float]]:
    """The starts, row indices and values of (row, column, value) entries."""
    entries = sorted(entries, key=lambda entry: (entry[1], entry[0]))
    starts = [0] * (columns + 1)
    for _, column, _ in entries:
        starts[column + 1] += 1
    for column in range(columns):
        starts[column + 1] += starts[column]
    return starts, [entry[0] for entry in entries], [entry[2] for entry in entries]


def write_with_highs(problem: dict[str, Any], path: Path) -> None:
    """The last rows of these problems are the bounds of their variables."""
    columns = len(problem["q"])
    rows = len(problem["l"]) - columns
    assert sorted(e for e in problem["A"] if e[0] >= rows) == [
        [rows + j, j, 1] for j in range(columns)
    ]
    lower = [-highspy.kHighsInf if end is None else end for end in problem["l"]]
    upper = [highspy.kHighsInf if end is None else end for end in problem["u"]]
    model = highspy.HighsModel()
    lp, hessian = model.lp_, model.hessian_
    lp.num_col_, lp.num_row_, lp.model_name_ = columns, rows, problem["name"]
    lp.col_cost_, lp.offset_ = problem["q"], problem["r"]
    lp.row_lower_, lp.col_lower_ = lower[:rows], lower[rows:]
    lp.row_upper_, lp.col_upper_ = upper[:rows], upper[rows:]
    matrix = lp.a_matrix_
    matrix.start_, matrix.index_, matrix.value_ = by_columns(
        [entry for entry in problem["A"] if entry[0] < rows], columns
    )
    hessian.dim_ = columns
    hessian.start_, hessian.index_, hessian.value_ = by_columns(
        [entry for entry in problem["P"] if entry[0] >= entry[1]], columns
    )
    highs = quiet_highs()
    highs.passModel(model)
    # HiGHS knows the format by this extension.
    highs.writeModel(str(path.with_suffix(".mps")))
    path.with_suffix(".mps").replace(path)


def answer(program: str, *arguments: object) -> dict[str, Any]:
    command = [program, *map(str, arguments), "--json"]
    return dict(json.loads(subprocess.run(command, check=True, capture_output=True).stdout))


def agrees(what: str, found: float | None, expected: float) -> bool:
    error = float("inf") if found is None else abs(found / expected - 1)
    print(f"{what:80}{error:8.0e}")
    return error <= TOLERANCE


def check_exports(program: str, folder: Path) -> list[bool]:
    checks = []
    for table, columns, sieve in [
        (TABLE, "upper,lower", "--sieve bernstein --degree 16"),
        (TABLE, "upper,middle,lower", "--sieve bernstein-dominance --degree 8"),
        (NETWORK, "g01,g02,g03,g04,g05", "--sieve bernstein-dominance --degree 4"),
        (TABLE, "upper,lower", "--sieve spectral --smoothing 0.2"),
    ]:
        path = folder / "exported.mps"
        source = [table, "--columns", columns, *sieve.split()]
        answer(program, "fit", *source, "--export-problem", path)
        ours = answer(program, "solvers", *source, "--solvers", "auto")["runs"][0]["objective"]
        highs = quiet_highs()
        highs.readModel(str(path))
        highs.run()
        status = highs.modelStatusToString(highs.getModelStatus())
        found = highs.getObjectiveValue() if status == "Optimal" else None
        checks.append(agrees(f"HiGHS, {columns}, {sieve}: {status}", found, ours))
    return checks


def check_imports(program: str, folder: Path, problems: Path) -> list[bool]:
    checks = []
    for source in sorted(problems.glob("*.json")):
        problem, path = json.loads(source.read_text()), folder / f"{source.stem}.qps"
        write_with_highs(problem, path)
        for run in answer(program, "solvers", path)["runs"]:
            if run["status"] != "unsupported":
                what = f"{run['solver']}, {run['problem']}: {run['status']}"
                checks.append(agrees(what, run["objective"], problem["optimum"]))
    return checks


def main() -> None:
    program, folder = sys.argv[1], Path(sys.argv[2])
    folder.mkdir(parents=True, exist_ok=True)
    checks = check_exports(program, folder)
    for problems in sys.argv[3:]:
        checks += check_imports(program, folder, Path(problems))
    sys.exit(0 if all(checks) else f"{checks.count(False)} objectives are off by over {TOLERANCE}")


if __name__ == "__main__":
    main()
