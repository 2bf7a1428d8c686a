"""Prints jitney's speed on every kind of day, beside its targets: python3 bench/speed.py --baseline OLD_BUILD

Timings drift on a shared machine. So each figure is the ratio of two runs that follow one another, and the
table gives the median round. Without a baseline, the rows that compare with the first release are left out.
"""

import argparse
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from runs import Build, Run, Samples

ROOT = Path(__file__).resolve().parent.parent
QUERIES = 20_000
# A day, its ordinary day, and the most times that it may take as long for a request.
HARD_DAYS = [
    ("booked", "tight", 3.0),
    ("day-before", "small", 10.0),
    ("regional", "small", 3.0),
    ("month", "one-day", 2.0),
    ("live-feed", "small", 2.5),
]


@dataclass(frozen=True)
class Comparison:
    """Two runs, of which the first may take `target` times as long as the second."""

    name: str
    own: Callable[[], Run]
    other: Callable[[], Run]
    target: float

    def row(self, rounds: int) -> str:
        pairs = sorted(((self.own(), self.other()) for _ in range(rounds)), key=ratio)
        own, other = pairs[(rounds - 1) // 2]
        measured = ratio((own, other))
        cells = [
            self.name,
            f"{self.target:.2f}",
            f"{measured:.2f}",
            "yes" if measured <= self.target else "**no**",
            f"{own.each * 1e6:.0f} / {other.each * 1e6:.0f}",
            f"{own.wall:.1f} / {other.wall:.1f}",
            f"{own.peak_mb:.0f} / {other.peak_mb:.0f}",
        ]
        return f"| {' | '.join(cells)} |"


def ratio(pair: tuple[Run, Run]) -> float:
    return pair[0].each / pair[1].each


def comparisons(build: Build, baseline: Build | None, samples: Samples) -> Iterator[Comparison]:
    def day(program: Build, kind: str, *flags: str) -> Callable[[], Run]:
        return lambda: program.simulate([*samples.day(kind), *flags])

    for kind, ordinary, target in HARD_DAYS:
        yield Comparison(f"{kind} / {ordinary}", day(build, kind), day(build, ordinary), target)
    for times in ("free-flow", "snapshot"):
        static = day(build, "small", "--plan-with", times)
        yield Comparison(f"plan-with {times} / small", static, day(build, "small"), 2)
    improved = day(build, "tight", "--objective", "weighted", "--rebalance", "--improve")
    yield Comparison("improve / tight", improved, day(build, "tight"), 60)
    if baseline is None:
        return
    for kind, gain in (("grid", 10), ("haikou", 1.3), ("manhattan", 1.3)):
        yield Comparison(f"{kind} / first release", day(build, kind), day(baseline, kind), 1 / gain)
    for city, gain in (("haikou", 1.3), ("manhattan", 3)):
        flags = samples.queries(city, QUERIES)
        own, other = (partial(program.route, flags, QUERIES) for program in (build, baseline))
        yield Comparison(f"routes in {city} / first release", own, other, 1 / gain)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared", help="holds data/")
    parser.add_argument("--jitney", type=Path, default=ROOT / "target" / "release" / "jitney")
    parser.add_argument("--baseline", type=Path, help="a release build of commit 47e3618")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--only", nargs="+", default=[""], help="the starts of the rows' names")
    args = parser.parse_args()

    print("| Runs | At most | Ratio | Met | µs each | Seconds in all | Peak MB |")
    print("|---|--:|--:|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        build = Build(args.jitney.resolve(), scratch)
        baseline = Build(args.baseline.resolve(), scratch) if args.baseline else None
        for comparison in comparisons(build, baseline, Samples(args.shared.resolve(), scratch)):
            if comparison.name.startswith(tuple(args.only)):
                print(comparison.row(args.rounds), flush=True)


if __name__ == "__main__":
    main()
