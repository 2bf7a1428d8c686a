"""Makes up requests for a study that has no list of trips."""

import contextlib
import json
import tempfile
from pathlib import Path
from typing import Any

import pandas as pd

from jitney import _native, _settings, _values
from jitney._errors import warn
from jitney._network import Network, as_network
from jitney._settings import Setting
from jitney._tables import PathLike, TableLike, checked_path, to_frame, to_table


def demand(
    network: Network | PathLike,
    trips: int | None = None,
    *,
    flows: TableLike | None = None,
    zones: TableLike | None = None,
    area: TableLike | None = None,
    booked_ahead: float | str = 0,
    seed: int = 0,
    **options: Setting,
) -> pd.DataFrame:
    """Draws a day of requests, as `jitney demand` does. `attrs["notes"]` says what was assumed.

    Args:
        trips: How many to draw from the map alone.
        flows: In place of `trips`: a table of `origin, destination, trips` and optionally `hour`, or a square
            matrix whose index is the origins.
        zones: Those of the flows: a table of centroids or nodes, a GeoJSON file or a GeoDataFrame.
        area: Polygons within which every trip starts and ends: a GeoJSON file or a GeoDataFrame.
        booked_ahead: The share of trips that are booked up to four hours ahead, such as `0.3` or `"30%"`.
        **options: Those of `simulate` for reading tables.

    Raises:
        InputError: A zone is unknown, a flow is negative, or a matrix is not square.
    """
    settings = _settings.parse({**options, "seed": seed}, (*_settings.READING, "seed"))
    with contextlib.ExitStack() as files:
        given = {
            "trips": None if trips is None else _values.whole_number("trips", trips, least=1),
            "flows": None if flows is None else to_table("flows", _with_origins(flows)),
            "zones": None if zones is None else to_table("zones", _shapes_in_file("zones", zones, files)),
            "area": None if area is None else checked_path("area", _shapes_in_file("area", area, files)),
            "booked_ahead": str(booked_ahead),
        }
        columns, notes, warnings = _native.demand(as_network(network)._native, given, settings)
    warn(warnings)
    frame = to_frame(columns).astype({"id": str})
    frame.attrs["notes"] = notes
    return frame


def _with_origins(flows: TableLike) -> TableLike:
    """A matrix has its origins in its index, which is read as a column only if it has a name."""
    if not isinstance(flows, pd.DataFrame) or any(flows.index.names):
        return flows
    shares_labels = not set(flows.index.map(str)).isdisjoint(flows.columns.map(str))
    # A matrix that was read with no index has its origins in its first column already.
    has_origins = isinstance(flows.index, pd.RangeIndex) and not str(flows.columns[0]).isdigit()
    return flows.rename_axis("origin") if shares_labels and not has_origins else flows


def _shapes_in_file(name: str, given: Any, files: contextlib.ExitStack) -> Any:
    """A GeoDataFrame as a GeoJSON file that lasts as long as `files`. Anything else is left as it is."""
    if not hasattr(given, "__geo_interface__"):
        return given
    in_degrees = given.to_crs(4326) if getattr(given, "crs", None) else given
    path = Path(files.enter_context(tempfile.TemporaryDirectory(prefix="jitney-")), f"{name}.geojson")
    path.write_text(json.dumps(in_degrees.__geo_interface__, default=str), encoding="utf-8")
    return path
