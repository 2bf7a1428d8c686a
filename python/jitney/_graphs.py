"""NetworkX graphs, as OSMnx makes them, to tables of nodes and edges."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import pandas as pd

from jitney._errors import InputError
from jitney._values import is_missing

if TYPE_CHECKING:
    import networkx

_OSM_CREDIT = "© OpenStreetMap contributors"


def nodes_of(graph: "networkx.Graph[Any]") -> pd.DataFrame:
    rows = [(node, data.get("x"), data.get("y")) for node, data in graph.nodes(data=True)]
    return pd.DataFrame(rows, columns=["id", "x", "y"], dtype=object)


def edges_of(graph: "networkx.Graph[Any]", speed_kph: float | None) -> pd.DataFrame:
    if speed_kph is not None and not speed_kph > 0:
        raise InputError(f"speed_kph is {speed_kph!r}, but must be above 0")
    rows = []
    for start, end, data in graph.edges(data=True):
        try:
            length, seconds = _measure(data, speed_kph)
        except InputError as error:
            raise InputError(f"the edge from node {start!r} to node {end!r} {error}") from None
        # Where OSMnx has merged several ways, it lists their classes.
        road_class = data.get("highway")
        road_class = min(road_class, default=None) if isinstance(road_class, list) else road_class
        if graph.is_directed():
            ways = [(start, end)]
        elif data.get("oneway") is True and "from" in data and "to" in data:
            # That is how OSMnx remembers the direction in an undirected graph.
            ways = [(data["from"], data["to"])]
        else:
            ways = [(start, end), (end, start)]
        rows += [(*way, length, seconds, road_class) for way in ways]
    return pd.DataFrame(rows, columns=["from", "to", "length_m", "travel_time_s", "road_class"], dtype=object)


def crs_of(graph: "networkx.Graph[Any]") -> str | None:
    """OSMnx stores text, or a pyproj CRS once the graph is projected."""
    crs = graph.graph.get("crs")
    if hasattr(crs, "to_epsg") and crs is not None:
        return f"EPSG:{crs.to_epsg()}" if crs.to_epsg() else str(crs.to_proj4())
    return None if crs is None else str(crs)


def credit_of(graph: "networkx.Graph[Any]") -> str | None:
    return _OSM_CREDIT if "osmnx" in str(graph.graph.get("created_with")).lower() else None


def _measure(data: Mapping[str, Any], usual_speed: float | None) -> tuple[float, float]:
    length = _number(data, "length")
    seconds = _number(data, "travel_time")
    if length is None:
        raise InputError("has no length. Give each edge one, in metres.")
    if seconds is not None:
        return length, seconds
    speed = _number(data, "speed_kph") or usual_speed
    if speed is None:
        raise InputError(
            "has no travel_time or speed_kph. Add them with osmnx.add_edge_speeds, or pass speed_kph."
        )
    return length, length * 3.6 / speed


def _number(data: Mapping[str, Any], key: str) -> float | None:
    """GraphML gives numbers back as text."""
    try:
        return None if is_missing(data.get(key)) else float(data[key])
    except (TypeError, ValueError):
        raise InputError(f"has the {key} {data[key]!r}, which is not a number.") from None
