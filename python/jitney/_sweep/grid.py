"""A run for each point of a grid."""

import itertools
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, TypeAlias

import pandas as pd

from jitney import _settings
from jitney._day import Tables
from jitney._errors import InputError, warn
from jitney._network import Network
from jitney._policy import PolicyLike
from jitney._settings import Setting
from jitney._sweep import figures
from jitney._sweep.session import STORE, open_session
from jitney._sweep.study import Settings
from jitney._tables import PathLike, TableLike

if TYPE_CHECKING:
    from distributed import Client

Grid: TypeAlias = Mapping[str, Iterable[Setting | PolicyLike] | Setting | PolicyLike]


def sweep(
    network: Network | PathLike,
    requests: TableLike,
    vehicles: TableLike | None = None,
    *,
    grid: Grid | Iterable[Grid],
    shifts: TableLike | None = None,
    incidents: TableLike | None = None,
    fleet_changes: TableLike | None = None,
    zones: TableLike | None = None,
    stops: TableLike | None = None,
    area: PathLike | None = None,
    policy: PolicyLike | None = None,
    store: PathLike | None = STORE,
    client: "Client | None" = None,
    workers: int | None = None,
    progress: bool = True,
    **rules: Setting,
) -> pd.DataFrame:
    """Simulates the day once for each combination in `grid`, and returns a row for each, in the grid's order.

    A row has the grid's values, the run's figures, and `error`. A run that fails has its message there,
    and no figures. The others go on, and a `JitneyWarning` counts the failures.

    Args:
        grid: The values to try for any rules and options, as in `{"fleet": [20, 40], "seed": range(3)}`.
            A list of grids gives the runs of each.
        policy: As for `simulate`, here or in the grid. Each run gets a deep copy, and is not stored. If it
            raises, `error` has the traceback.
        store: The folder that keeps each run as it finishes, or None. Runs found there are not repeated.
        client: A Dask client. The workers need jitney, and no shared disk.
        workers: Without a client, how many runs to make at once. By default, one for each core.
        progress: Whether to show a bar.
        **rules: What holds for all runs, as `simulate` takes it. The grid overrides it.
    """
    _settings.parse(rules, _settings.SIMULATING)
    points = [point for part in ([grid] if isinstance(grid, Mapping) else grid) for point in _points(part)]
    if not points:
        raise InputError("the grid has no points. Give each of its settings at least one value.")
    runs = [{**_settings.for_stops(stops), **rules, "policy": policy, **point} for point in points]
    if any((run.get("fleet") is None) == (vehicles is None) for run in runs):
        raise InputError('give either vehicles or a fleet size, such as grid={"fleet": [20, 40]}')
    tables = Tables(requests, vehicles, shifts, incidents, fleet_changes, zones, stops, area).named()
    with open_session(network, tables, store, client, workers, progress) as session:
        outcomes = session.run(runs)
    if failures := [outcome for outcome in outcomes if isinstance(outcome, BaseException)]:
        count = f"{len(failures)} of {len(runs)}"
        first = figures.describe(failures[0])
        warn([f'{count} runs failed: see the column "error". The first has {first}'])
    return figures.table(points, outcomes)


def _points(grid: Grid) -> list[Settings]:
    if not isinstance(grid, Mapping):
        raise TypeError(
            f'a grid maps settings to their values, as in {{"fleet": [20, 40]}}, and is not {grid!r}'
        )
    _settings.check_names(grid, (*_settings.SIMULATING, "policy"))
    axes = [
        list(values) if isinstance(values, Iterable) and not isinstance(values, str | Mapping) else [values]
        for values in grid.values()
    ]
    return [dict(zip(grid, values, strict=True)) for values in itertools.product(*axes)]
