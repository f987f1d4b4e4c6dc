"""Writes the simulated daily series and station network. Needs `pickands` on PATH."""

import datetime
import itertools
import json
import math
import random
import subprocess
from pathlib import Path

FOLDER = Path(__file__).parent
WET_SHARE = 0.3
SHAPE = 0.1


def draws(model: str, rows: int) -> list[list[float]]:
    """Exact draws from a model, with uniform margins."""
    options = ["--model", model, "-n", str(rows), "--margins", "uniform", "--json"]
    printed = subprocess.check_output(["pickands", "simulate", *options])
    table: list[list[float]] = json.loads(printed)["rows"]
    return table


def millimetres(rarity: float, base: float, scale: float) -> str:
    """A generalised Pareto or extreme-value quantile, as a gauge would record it."""
    return f"{round(base + scale * (rarity**-SHAPE - 1) / SHAPE, 1):g}"


def write(name: str, rows: list[list[str]]) -> None:
    (FOLDER / name).write_text("".join(",".join(row) + "\n" for row in rows))


def daily() -> None:
    first, last = datetime.date(1985, 1, 1), datetime.date(2024, 12, 31)
    table = [["date", "upper", "middle", "lower"]]
    model = "husler-reiss:lambda=0.45,0.8,0.6"
    for offset, row in enumerate(draws(model, (last - first).days + 1)):
        day = first + datetime.timedelta(offset)
        rain = [
            millimetres(min((1 - u) / WET_SHARE, 1), 0, scale)
            for u, scale in zip(row, (9, 7.5, 6), strict=True)
        ]
        if (day.year, day.month) == (2003, 6):
            rain[1] = "NA"
        table.append([str(day), *rain])
    write("simulated-daily.csv", table)


def network() -> None:
    scatter = random.Random(1)
    # Each region's centre and radius, in degrees.
    regions = [(-31.6, 45.7, 0.45), (-29.2, 46.0, 0.8), (-30.3, 44.1, 1.0)]
    places = [
        (
            round(east + radius * scatter.uniform(-1, 1), 3),
            round(north + 0.7 * radius * scatter.uniform(-1, 1), 3),
        )
        for east, north, radius in regions
        for _ in range(8)
    ]
    names = [f"g{number:02}" for number in range(1, len(places) + 1)]
    write(
        "simulated-stations.csv",
        [["station", "longitude", "latitude"]]
        + [[name, str(x), str(y)] for name, (x, y) in zip(names, places, strict=True)],
    )
    kilometres = [(78.6 * x, 111.2 * y) for x, y in places]
    pairs = itertools.combinations(kilometres, 2)
    variogram = ",".join(str((math.dist(a, b) / 70) ** 1.5) for a, b in pairs)
    table = [["year", *names]]
    for year, row in enumerate(draws(f"husler-reiss:gamma={variogram}", 80), 1945):
        table.append([str(year), *(millimetres(-math.log(u), 45, 12) for u in row)])
    write("simulated-network.csv", table)


if __name__ == "__main__":
    daily()
    network()
