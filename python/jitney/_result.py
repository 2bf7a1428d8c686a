"""The results of a simulated day."""

import functools
import html
import json
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from jitney import _files, _native
from jitney._errors import InputError
from jitney._public import public
from jitney._stored import StoredResults
from jitney._tables import PathLike, to_frame

if TYPE_CHECKING:
    import geopandas


@public
class Result:
    """What `simulate` and `plan` return. Its tables are the command line's files, with times unrounded.

    It can be pickled with its tables and its report, and later releases read the pickle.
    """

    summary: dict[str, Any]
    """The content of `summary.json`."""

    def __init__(self, native: _native.Results, *, has_report: bool) -> None:
        self._native: _native.Results | StoredResults = native
        self._has_report = has_report
        self.summary = json.loads(native.summary())
        self._inputs = [Path(file).absolute() for file in self.summary["inputs"]]

    @functools.cached_property
    def requests(self) -> pd.DataFrame:
        """What became of each request, in the order in which they were given."""
        return self._table("requests")

    @functools.cached_property
    def stops(self) -> pd.DataFrame:
        """Each vehicle's stops, in driving order."""
        return self._table("stops")

    @functools.cached_property
    def vehicle_totals(self) -> pd.DataFrame:
        """Each vehicle's day in figures."""
        return self._table("vehicle_totals")

    @functools.cached_property
    def breaks(self) -> pd.DataFrame:
        """Each driver's breaks, in order."""
        return self._table("breaks")

    @functools.cached_property
    def service_by_hour(self) -> pd.DataFrame:
        """The requests, the share served and the vehicle hours, by the hour of the earliest pickup."""
        return self._table("service_by_hour")

    @functools.cached_property
    def service_by_zone(self) -> pd.DataFrame:
        """The requests and the share served, by origin. It needs `zones`, or a map with towns."""
        columns = self._native.table("service_by_zone")
        if columns is None:
            raise InputError("this run has no zones, and its map names no towns. Simulate it with zones.")
        return to_frame(columns)

    @functools.cached_property
    def tracks(self) -> pd.DataFrame:
        """Every node that each vehicle visited. It needs `tracks=True`."""
        return self._table("tracks")

    @functools.cached_property
    def explanations(self) -> pd.DataFrame:
        """How the nearest vehicles fared with each request named in `explain`."""
        return self._table("explanations")

    def to_geodataframe(
        self, table: Literal["requests", "stops", "breaks", "tracks"] = "requests"
    ) -> "geopandas.GeoDataFrame":
        """One of the tables with a geometry, in the network's coordinates.

        A request is a straight line, and a stop or a break is a point. `tracks` has a line for each vehicle.
        """
        from jitney._geo import Positions

        positions = Positions(to_frame(self._native.nodes()), self._native.crs())
        if table == "requests":
            return positions.lines(self.requests, "origin", "destination")
        if table == "tracks":
            return positions.tracks(self.tracks)
        if table in ("stops", "breaks"):
            return positions.points(getattr(self, table), "node")
        raise InputError(f"table is {table!r}, but must be requests, stops, breaks or tracks")

    def report(self, path: PathLike) -> Path:
        """Writes the run as one self-contained HTML page, and returns its path."""
        if not self._has_report:
            raise InputError("this run recorded no report. Simulate it with report=True.")
        return self._write_page(Path(path), self._native.page)

    def run_sheets(self, path: PathLike) -> Path:
        """Writes an HTML page that prints a sheet for each driver, and returns its path."""
        return self._write_page(Path(path), self._native.run_sheets)

    def _write_page(self, page: Path, content: Callable[[], str]) -> Path:
        if page.is_dir():
            raise InputError(
                f"{page}: this is a folder. Give the path of a file, such as report.html.", file=str(page)
            )
        if page.exists() and any(file.exists() and page.samefile(file) for file in self._inputs):
            raise InputError(
                f"{page}: this file is an input of the run. Choose another name.", file=str(page)
            )
        _files.replace(page, content())
        return page

    def save(self, folder: PathLike) -> None:
        """Writes the folder that `jitney simulate --out` would."""
        self._native.write(folder, self._inputs)

    def _table(self, name: str) -> pd.DataFrame:
        columns = self._native.table(name)
        if columns is None:
            raise InputError(f"this run recorded no {name}. Simulate it with {name}=True.")
        return to_frame(columns)

    def __getstate__(self) -> dict[str, Any]:
        native = self._native
        stored = native if isinstance(native, StoredResults) else StoredResults.of(native)
        return {**stored.content, "summary": self.summary, "inputs": [str(file) for file in self._inputs]}

    def __setstate__(self, content: dict[str, Any]) -> None:
        self._native = StoredResults(content)
        self._has_report = "report.html" in content["files"]
        self.summary = content["summary"]
        self._inputs = [Path(file) for file in content["inputs"]]

    def _headline(self) -> dict[str, str]:
        summary = self.summary
        reasons = ", ".join(f"{count:,} {reason}" for reason, count in summary["rejected_by_reason"].items())
        spread = "mean {mean:,.0f} s, 90% within {p90:,.0f} s".format_map
        kilometres = summary["distance_m"]["total"] / 1000
        hours = "{in_service:,.1f} in service, {busy:,.1f} busy".format_map(summary["vehicle_hours"])
        cost = "{cost:,.2f}, or {cost_per_ride:,.2f} a ride"
        return {
            "Requests": f"{summary['requests']:,}",
            "Served": f"{summary['served']:,} ({summary['served_share']:.1%})",
            "Rejected": f"{summary['rejected']:,}" + (f" ({reasons})" if reasons else ""),
            "Cancelled": f"{summary['cancelled']:,}",
            "Late": f"{summary['late']:,}",
            "Pooled": f"{summary['pooled_share']:.1%} of those served",
            "Wait": spread(summary["wait_s"]),
            "Ride": spread(summary["ride_s"]),
            "Vehicles": f"{summary['vehicles_used']:,} used of {summary['vehicles']:,}",
            "Distance": f"{kilometres:,.0f} km, {summary['empty_share']:.1%} empty",
            "Hours": hours,
            **({} if summary["cost_per_ride"] is None else {"Cost": cost.format_map(summary)}),
            "Dispatch": f"{summary['dispatch_seconds']:.2f} s",
        }

    def _rows(self) -> list[tuple[str, str]]:
        return [*self._headline().items(), *(("Warning", text) for text in self.summary["warnings"])]

    def __repr__(self) -> str:
        return "\n".join(["jitney.Result", *(f"  {label:<10} {value}" for label, value in self._rows())])

    def _repr_html_(self) -> str:
        left = 'style="text-align: left"'
        rows = "".join(
            f'<tr><th scope="row" {left}>{label}</th><td {left}>{html.escape(value)}</td></tr>'
            for label, value in self._rows()
        )
        return f"<table><caption {left}>jitney.Result</caption><tbody>{rows}</tbody></table>"
