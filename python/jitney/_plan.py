"""Plans a whole day in advance."""

from jitney import _native, _settings, _values
from jitney._errors import InputError, warn
from jitney._network import Network, as_network
from jitney._progress import Bar
from jitney._records import DurationLike
from jitney._result import Result
from jitney._settings import Setting
from jitney._simulate import named_tables, recording
from jitney._tables import PathLike, TableLike, to_table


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
    if time_limit is not None and iterations is not None:
        raise InputError("give either time_limit or iterations")
    settings = _settings.parse({**_settings.for_stops(stops), **rules, "fleet": fleet}, _settings.SIMULATING)
    given = named_tables(
        requests,
        vehicles=vehicles,
        shifts=shifts,
        incidents=incidents,
        fleet_changes=fleet_changes,
        zones=zones,
        stops=stops,
        area=area,
    )
    tables = {name: None if table is None else to_table(name, table) for name, table in given.items()}
    search = {
        "time_limit": None if time_limit is None else str(_values.duration("time_limit", time_limit)),
        "iterations": None if iterations is None else _values.whole_number("iterations", iterations),
        "fewest_vehicles": bool(fewest_vehicles),
    }
    loaded = as_network(network)
    keywords = {**loaded._source, **given, **rules, **search, "fleet": fleet}
    recorded = recording(keywords, title=title, tracks=tracks, report=report)
    roads = loaded._native
    with Bar("request", shown=progress) as bar:
        native = _native.plan(roads, tables, settings, recorded, {**search, "threads": threads}, bar.show)
    result = Result(native, has_report=report)
    # The network's own were issued when it was read.
    warn(text for text in result.summary["warnings"] if text not in roads.warnings())
    return result
