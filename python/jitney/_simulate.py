"""Dispatches a whole day."""

import json
from collections.abc import Iterable, Mapping

from jitney import _native, _settings, _values
from jitney._errors import warn
from jitney._network import Network, as_network
from jitney._progress import Bar
from jitney._records import Id
from jitney._result import Result
from jitney._settings import Setting
from jitney._tables import PathLike, TableLike, to_table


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
    asked = explain if isinstance(explain, Iterable) and not isinstance(explain, str) else [explain]
    explained = [_values.id_text("explain", request) for request in asked]
    loaded = as_network(network)
    keywords = {**loaded._source, **given, **rules, "fleet": fleet}
    recorded = recording(keywords, title=title, tracks=tracks, report=report, explain=explained)
    roads = loaded._native
    with Bar("request", shown=progress) as bar:
        native = _native.simulate(roads, tables, settings, recorded, threads, bar.show if progress else None)
        result = Result(native, has_report=report)
        bar.show(result.summary["requests"], result.summary["requests"])
    # The network's own were issued when it was read.
    warn(text for text in result.summary["warnings"] if text not in roads.warnings())
    return result


def recording(
    keywords: Mapping[str, object],
    *,
    title: str | None = None,
    tracks: bool = False,
    report: bool = False,
    explain: Iterable[str] = (),
) -> dict[str, object]:
    """What a run is to record. The keywords become its summary's `settings`."""
    outputs = {"tracks": tracks, "no_report": not report, "explain": list(explain)}
    flags = json.dumps(_settings.as_flags({**keywords, **outputs}))
    return {"title": title, "tracks": tracks, "report": report, "explain": list(explain), "flags": flags}


def named_tables(requests: TableLike, **others: TableLike | None) -> dict[str, TableLike | None]:
    if requests is None:
        raise TypeError("requests must be a path or a pandas DataFrame, not None")
    absent = dict.fromkeys(["vehicles", "shifts", "incidents", "fleet_changes", "zones", "stops", "area"])
    return {"requests": requests, **absent, **others}
