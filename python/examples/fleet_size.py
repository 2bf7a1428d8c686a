"""A study: how does the share of requests served grow with the fleet, and how many vehicles serve 95%?

    jitney demo
    python fleet_size.py jitney-demo/inputs/network jitney-demo/inputs/requests.csv

It needs matplotlib. Stop it at any time, and it goes on from there when it is started again.
"""

import argparse
from pathlib import Path

import jitney
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

WANTED = 0.95
SEEDS = range(3)


def plot(runs: pd.DataFrame, needed: jitney.FleetSize) -> Figure:
    figure = Figure(figsize=(7, 4.5), layout="constrained")
    axes = figure.subplots()
    for wait, group in runs.groupby("max_wait", sort=False):
        share = group.groupby("fleet")["served_share"].agg(["mean", "min", "max"])
        axes.plot(share.index, share["mean"], marker="o", label=f"Wait of up to {wait}")
        axes.fill_between(share.index, share["min"], share["max"], alpha=0.2)
    axes.plot(
        needed.fleet, needed.served_share, "k*", ms=12, label=f"{needed.fleet} vehicles serve {WANTED:.0%}"
    )
    axes.set(xlabel="Vehicles", ylabel="Requests served (mean and range over seeds)")
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.legend(loc="lower right")
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description="Fleet size against share served")
    parser.add_argument("network", type=Path)
    parser.add_argument("requests", type=Path, help="a CSV file")
    parser.add_argument("--out", type=Path, default=Path("fleet-size"))
    args = parser.parse_args()

    network = jitney.Network.load(args.network)
    requests = pd.read_csv(args.requests)
    store = args.out / "runs"

    needed = jitney.smallest_fleet(network, requests, WANTED, seeds=SEEDS, max_wait="10m", store=store)
    print(f"With waits of up to 10 minutes, {needed.fleet} vehicles serve {needed.served_share:.1%}.")

    sizes = sorted({max(1, needed.fleet * quarters // 4) for quarters in range(1, 7)})
    grid: dict[str, list[str] | list[int] | range] = {
        "max_wait": ["5m", "10m"],
        "fleet": sizes,
        "seed": SEEDS,
    }
    runs = jitney.sweep(network, requests, grid=grid, store=store)
    runs.to_csv(args.out / "runs.csv", index=False)
    plot(runs, needed).savefig(args.out / "fleet-size.png", dpi=150)
    print(f"The table and the plot are in {args.out}.")


if __name__ == "__main__":
    main()
