"""Prints jitney's speed and memory beside its targets: python3 bench/targets.py

Timings drift on a shared machine, so each is a ratio to another from the same round, and the table
gives the median round. Y is the mean time of one plain Dijkstra search between random nodes.
"""

import argparse
import csv
import random
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from runs import Day, Tools

ROOT = Path(__file__).resolve().parent.parent
PRESETS = {"default rules": (), "paper preset": ("--preset", "paper")}
INCIDENTS = 150


@dataclass(frozen=True)
class Figure:
    """One row of the table. `form` shows a value, and `detail` the raw figure behind it."""

    name: str
    value: float
    target: float
    form: str
    at_least: bool = False
    detail: str = ""

    def row(self) -> str:
        met = self.value >= self.target if self.at_least else self.value <= self.target
        target = self.form.format(self.target) if self.target else ""
        verdict = ("yes" if met else "**no**") if self.target else ""
        return f"| {self.name} | {target} | {self.form.format(self.value)} | {verdict} | {self.detail} |"


def share_of_y(name: str, y: float, seconds: float, target: float) -> Figure:
    return Figure(name, y / seconds, target, "Y/{:.0f}", at_least=True, detail=f"{seconds * 1e6:.0f} µs")


def times(name: str, value: float, base: float, target: float, unit: str = "µs") -> Figure:
    scale, digits = (1e6, 0) if unit == "µs" else (1, 2 if unit == "s" else 0)
    detail = f"{value * scale:.{digits}f} against {base * scale:.{digits}f} {unit}"
    return Figure(name, value / base, target, "{:.2f} times", detail=detail)


def write_incidents(network: Path, path: Path) -> None:
    """Incidents on 100 random edges each, all through the day: closed, slower and faster ones mixed."""
    with (network / "edges.csv").open() as file:
        edges = list(csv.DictReader(file))
    rng, lines = random.Random(1), ["from,to,start,end,travel_time_s"]
    for start in range(28_800, 64_800, 36_000 // INCIDENTS):
        for edge in rng.sample(edges, 100):
            usual = float(edge["travel_time_s"])
            change = rng.choice(["closed", f"{usual * 3:.3f}", f"{usual / 2:.3f}"])
            lines.append(f"{edge['from']},{edge['to']},{start},{start + 600},{change}")
    path.write_text("\n".join(lines) + "\n")


def haikou_day(tools: Tools, requests: str, vehicles: int) -> Day:
    city = tools.shared / "data" / "haikou"
    return Day(city / "network", city / f"requests-{requests}.csv", city / f"vehicles-{vehicles}.csv")


def haikou(tools: Tools) -> Iterator[Figure]:
    day = haikou_day(tools, "40k", 300)
    y, query = tools.yardstick(day.network)
    yield Figure("Y on Haikou", y * 1e3, 0, "{:.1f} ms")
    yield share_of_y("`jitney route`, random Haikou queries", y, query, 150)
    runs = {name: tools.simulate(day, *flags) for name, flags in PRESETS.items()}
    for name, run in runs.items():
        yield share_of_y(f"Haikou, {name}: per request", y, run.per_request, 40)
        yield share_of_y(f"Haikou, {name}: 99th percentile", y, run.p99, 5)
    plain, paper = runs.values()
    yield Figure("Haikou: preparation", plain.prepare / y, 750, "{:.0f} Y", detail=f"{plain.prepare:.2f} s")
    yield Figure("Haikou: peak memory", max(plain.peak_mb, paper.peak_mb), 250, "{:.0f} MB")
    yield Figure("Haikou: reading, and writing with the report", plain.files, 1, "{:.2f} s")
    long = tools.simulate(day, "--preset", "paper", "--capacity", "20", "--max-trip-time", "30m")
    yield times("Haikou, paper preset: 20 seats and 30 minutes", long.per_request, paper.per_request, 4)
    rich = tools.simulate(day, "--max-ride-time", "15m", "--objective", "weighted")
    yield times("Haikou: ride-time limit and weighted objective", rich.per_request, plain.per_request, 3)
    write_incidents(day.network, tools.scratch / "incidents.csv")
    each = (
        tools.simulate(day, "--incidents", str(tools.scratch / "incidents.csv")).dispatch - plain.dispatch
    ) / INCIDENTS
    yield Figure("Haikou: an incident on 100 edges", each / y, 5, "{:.1f} Y", detail=f"{each * 1e3:.0f} ms")


def manhattan(tools: Tools) -> Iterator[Figure]:
    city = tools.shared / "data" / "manhattan"
    day = Day(city / "network", city / "requests.csv", city / "vehicles-2000.csv")
    y, _ = tools.yardstick(day.network)
    yield Figure("Y on Manhattan", y * 1e3, 0, "{:.2f} ms")
    runs = {name: tools.simulate(day, *flags) for name, flags in PRESETS.items()}
    for name, run in runs.items():
        detail = f"{run.per_request * 1e6:.0f} µs"
        yield Figure(f"Manhattan, {name}: per request", y / run.per_request, 4, "Y/{:.1f}", True, detail)
    yield Figure("Manhattan: peak memory", max(run.peak_mb for run in runs.values()), 500, "{:.0f} MB")


def fleet(tools: Tools) -> Iterator[Figure]:
    small, large = (tools.simulate(haikou_day(tools, "100k", count)) for count in (500, 5000))
    yield times("Haikou, 100k requests: 5,000 vehicles against 500", large.per_request, small.per_request, 2)


def tiled(tools: Tools) -> Iterator[Figure]:
    city = tools.scratch / "tiled"
    if not city.exists():
        subprocess.check_call([sys.executable, tools.shared / "data" / "tile.py", city])
    small = tools.simulate(haikou_day(tools, "40k", 500))
    large = tools.simulate(Day(city / "network", city / "requests-400k.csv", city / "vehicles-5000.csv"))
    yield times("Ten Haikous against one: per request", large.per_request, small.per_request, 2)
    yield times("Ten Haikous against one: preparation", large.prepare, small.prepare, 12, "s")
    yield times("Ten Haikous against one: peak memory", large.peak_mb, small.peak_mb, 12, "MB")


def threads(tools: Tools) -> Iterator[Figure]:
    one, two = (tools.route(haikou_day(tools, "40k", 300).network, 20_000, count) for count in (1, 2))
    for index, name in enumerate(["preparation", "20,000 route queries"]):
        yield Figure(
            f"Two threads against one: {name}", one[index] / two[index], 1.6, "{:.2f} times as fast", True
        )


def main() -> None:
    parts = {part.__name__: part for part in (haikou, manhattan, fleet, tiled, threads)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--shared", type=Path, default=ROOT.parent / "shared", help="holds data/ and referee/"
    )
    parser.add_argument("--jitney", type=Path, default=ROOT / "target" / "release" / "jitney")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--only", nargs="+", choices=list(parts), default=list(parts))
    args = parser.parse_args()

    print("| Measure | Target | Measured | Met | Raw |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        tools = Tools(args.jitney.resolve(), args.shared.resolve(), Path(scratch))
        for part in args.only:
            for figures in zip(*(list(parts[part](tools)) for _ in range(args.rounds)), strict=True):
                middle = statistics.median_low(figure.value for figure in figures)
                figure = next(figure for figure in figures if figure.value == middle)
                print(figure.row(), flush=True)


if __name__ == "__main__":
    main()
