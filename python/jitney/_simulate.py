"""Dispatches a whole day."""

from collections.abc import Iterable

from jitney import _native, _policy, _values
from jitney._day import Day, Outputs, Tables
from jitney._errors import InputError, warn
from jitney._network import Network
from jitney._policy import PolicyLike
from jitney._progress import Bar
from jitney._records import Id
from jitney._result import Result
from jitney._settings import Setting
from jitney._tables import PathLike, TableLike
from jitney._turns import Turns


def simulate(
    network: Network | PathLike,
    requests: TableLike,
    vehicles: TableLike | None = None,
    *,
    fleet: int | None = None,
    shifts: TableLike | None = None,
    incidents: TableLike | None = None,
    fleet_changes: TableLike | None = None,
    zones: TableLike | None = None,
    stops: TableLike | None = None,
    area: PathLike | None = None,
    policy: PolicyLike | None = None,
    explain: Id | Iterable[Id] = (),
    tracks: bool = False,
    report: bool = True,
    title: str | None = None,
    threads: int | None = None,
    progress: bool = False,
    **rules: Setting,
) -> Result:
    """Dispatches a day of requests, as `jitney simulate` does. Each table is a path or a DataFrame.

    Args:
        vehicles: The fleet. In its place, `fleet` puts that many vehicles at a seeded sample of the origins.
        shifts: Shifts and breaks, which replace those in the table of vehicles.
        incidents: Roads that are slower, faster or closed for a while.
        fleet_changes: Vehicles that join, leave or report where they are.
        zones: Centroids or a GeoJSON file, to tell results by and for requests that give zone ids.
        stops: Where riders board and alight: a table, a GTFS feed, MATSim's stops, or "any" for every node.
        area: A GeoJSON file of polygons, one of which must hold both ends of a ride.
        policy: Code of your own that decides the requests: a `Policy`, or a function like its `on_request`.
        explain: The ids of the requests for `Result.explanations`.
        tracks: Whether to record `Result.tracks`.
        report: Whether to record the tracks that `Result.report` replays.
        title: The heading of the report.
        threads: By default, one for each core. Results are the same with any number.
        progress: Whether to show a bar.
        **rules: `preset`, any of `jitney.rules()`, and the command's other flags with underscores, such as
            `seed`, `capacity`, `cost_per_hour`, `sample`, `from_`, `until`, `time_zone` and
            `skip_bad_rows`. `--column` is `columns={"time": "Booked"}`.

    Raises:
        InputError: A table or a setting cannot be read.
    """
    asked = explain if isinstance(explain, Iterable) and not isinstance(explain, str) else [explain]
    explained = [_values.id_text("explain", request) for request in asked]
    own = None if policy is None else _policy.checked(policy)
    if own is not None and explained:
        raise InputError("explain tells of jitney's own decisions. Call dispatcher.explain in your policy.")
    tables = Tables(requests, vehicles, shifts, incidents, fleet_changes, zones, stops, area)
    day = Day.of(network, tables, {**rules, "fleet": fleet}, Outputs(title, tracks, report, explained))
    with Bar("request", shown=progress) as bar:
        if own is None:
            native = _native.simulate(*day.arguments(), threads, bar.show if progress else None)
        else:
            native = Turns(day, own.interval, threads).play(own, bar.show)
        result = day.result(native)
        bar.show(result.summary["requests"], result.summary["requests"])
    if (
        own is not None
        and not result.summary["served"]
        and "no-vehicle" in result.summary["rejected_by_reason"]
    ):
        warn(
            ["the policy served no request. Check that it calls dispatch or book; what it returns is ignored"]
        )
    return result
