"""Plans a whole day in advance."""

from jitney import _native, _values
from jitney._day import Day, Outputs, Tables
from jitney._errors import InputError
from jitney._network import Network
from jitney._progress import Bar
from jitney._records import DurationLike
from jitney._result import Result
from jitney._settings import Setting
from jitney._tables import PathLike, TableLike


def plan(
    network: Network | PathLike,
    requests: TableLike,
    vehicles: TableLike | None = None,
    *,
    fleet: int | None = None,
    time_limit: DurationLike | None = None,
    iterations: int | None = None,
    fewest_vehicles: bool = False,
    shifts: TableLike | None = None,
    incidents: TableLike | None = None,
    fleet_changes: TableLike | None = None,
    zones: TableLike | None = None,
    stops: TableLike | None = None,
    area: PathLike | None = None,
    tracks: bool = False,
    report: bool = True,
    title: str | None = None,
    threads: int | None = None,
    progress: bool = False,
    **rules: Setting,
) -> Result:
    """Plans a day whose requests are all known, as `jitney plan` does.

    The other arguments and the result are those of `simulate`.

    Args:
        time_limit: How long to search. By default, 30 seconds.
        iterations: In place of a time: this many steps, so that the same `seed` gives the same plan.
        fewest_vehicles: Whether to rank the number of vehicles before the cost.
        threads: By default, one for each core. More find a better plan in the same time.
        progress: Whether to show how many requests the best plan so far serves.

    Raises:
        InputError: A table or a setting cannot be read.
    """
    search = search_flags(time_limit, iterations, fewest_vehicles)
    tables = Tables(requests, vehicles, shifts, incidents, fleet_changes, zones, stops, area)
    day = Day.of(network, tables, {**rules, "fleet": fleet}, Outputs(title, tracks, report), **search)
    with Bar("request", shown=progress) as bar:
        native = _native.plan(*day.arguments(), {**search, "threads": threads}, bar.show)
    return day.result(native)


def search_flags(
    time_limit: DurationLike | None, iterations: int | None, fewest_vehicles: bool
) -> dict[str, object]:
    if time_limit is not None and iterations is not None:
        raise InputError("give either time_limit or iterations")
    return {
        "time_limit": None if time_limit is None else str(_values.duration("time_limit", time_limit)),
        "iterations": None if iterations is None else _values.whole_number("iterations", iterations),
        "fewest_vehicles": bool(fewest_vehicles),
    }
