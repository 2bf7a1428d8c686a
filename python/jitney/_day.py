"""A day's tables and settings, as every call that runs one takes them."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from jitney import _native, _settings
from jitney._errors import warn
from jitney._network import Network, as_network
from jitney._result import Result
from jitney._settings import Setting
from jitney._tables import PathLike, TableLike, to_table


class Tables(NamedTuple):
    requests: TableLike
    vehicles: TableLike | None = None
    shifts: TableLike | None = None
    incidents: TableLike | None = None
    fleet_changes: TableLike | None = None
    zones: TableLike | None = None
    stops: TableLike | None = None
    area: PathLike | None = None

    def named(self) -> dict[str, TableLike | None]:
        if self.requests is None:
            raise TypeError("requests must be a path or a pandas DataFrame, not None")
        return self._asdict()


@dataclass(frozen=True)
class Outputs:
    """What a run is to record."""

    title: str | None = None
    tracks: bool = False
    report: bool = False
    explain: Iterable[str] = ()


@dataclass(frozen=True)
class Day:
    """A day that the engine has yet to read. `keywords` become its summary's `settings`."""

    network: Network
    tables: Mapping[str, _native.Table | None]
    settings: _native.Settings
    outputs: Outputs
    keywords: Mapping[str, object]

    @classmethod
    def of(
        cls,
        network: Network | PathLike,
        tables: Tables,
        rules: Mapping[str, Setting],
        outputs: Outputs,
        **flags: object,
    ) -> "Day":
        settings = _settings.parse({**_settings.for_stops(tables.stops), **rules}, _settings.SIMULATING)
        given = tables.named()
        native = {name: None if table is None else to_table(name, table) for name, table in given.items()}
        loaded = as_network(network)
        return cls(loaded, native, settings, outputs, {**loaded._source, **given, **rules, **flags})

    def arguments(
        self,
    ) -> tuple[_native.Network, Mapping[str, _native.Table | None], _native.Settings, dict[str, object]]:
        """Those with which each of the engine's calls for a day begins."""
        outputs = self.outputs
        recorded = {"tracks": outputs.tracks, "explain": list(outputs.explain)}
        flags = _settings.as_flags({**self.keywords, **recorded, "no_report": not outputs.report})
        recording = {**recorded, "title": outputs.title, "report": outputs.report, "flags": json.dumps(flags)}
        return self.network._native, self.tables, self.settings, recording

    def result(self, native: _native.Results) -> Result:
        """Also issues its warnings, but for the network's own, which were issued when that was read."""
        result = Result(native, has_report=self.outputs.report)
        warn(text for text in result.summary["warnings"] if text not in self.network._native.warnings())
        return result
