"""A road network, and route queries on it."""

import functools
import os
import tempfile
import types
import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
import numpy.typing as npt
import pandas as pd

from jitney import _files, _graphs, _native, _settings, _values
from jitney._errors import InputError, warn
from jitney._public import public
from jitney._records import Id, TimeLike
from jitney._settings import Setting
from jitney._tables import PathLike, TableLike, to_frame, to_table
from jitney._times import TimeReader

if TYPE_CHECKING:
    import geopandas
    import networkx

    from jitney._native import _Reading

_READING = (
    "decimal",
    "encoding",
    "mode",
    "osm",
    "profile",
    "skip_bad_rows",
    "snap_to_nodes",
    "time_unit",
    "time_zone",
)

Floats: TypeAlias = npt.NDArray[np.float64]
Speeds: TypeAlias = PathLike | Sequence[PathLike]
Times: TypeAlias = npt.ArrayLike | TimeLike | Sequence[TimeLike]


@public
class Network:
    """Roads whose travel times change through the day. See `load`, `from_frames` and `from_networkx`.

    It never changes, so threads can share it. Its index is built once, by the first call that needs it.
    It can be pickled, without the index, and later releases read the pickle.
    """

    # The keywords that it was read with, if it came from a file.
    _source: Mapping[str, object] = types.MappingProxyType({})

    def __init__(self, native: _native.Network, /) -> None:
        if not isinstance(native, _native.Network):
            raise TypeError("make a Network with Network.load, Network.from_frames or Network.from_networkx")
        self._native = native

    @classmethod
    def load(
        cls,
        path: PathLike,
        *,
        speeds: Speeds = (),
        rush_hour: bool = False,
        crs: str | None = None,
        **options: Setting,
    ) -> "Network":
        """Reads jitney's own folder, OpenStreetMap, TPGR, FleetPy, MATSim, SUMO or GraphML.

        The keywords are the flags of `jitney import`. The further `options` are `profile`, `osm`,
        `snap_to_nodes`, `time_zone`, `time_unit`, `encoding`, `decimal`, `skip_bad_rows`, and `mode` for the
        links of a MATSim network.
        """
        reading = _reading(speeds, rush_hour, crs, options)
        network = cls._told(_native.Network.load(path, reading))
        network._source = {
            "network": path,
            "speeds": reading[0],
            "rush_hour": rush_hour,
            "crs": crs,
            **options,
        }
        return network

    @classmethod
    def from_frames(
        cls,
        nodes: TableLike,
        edges: TableLike,
        traffic: TableLike | None = None,
        *,
        speeds: Speeds = (),
        rush_hour: bool = False,
        crs: str | None = None,
        credit: str | None = None,
        **options: Setting,
    ) -> "Network":
        """Builds a network from tables with the columns of `nodes.csv`, `edges.csv` and `traffic.csv`.

        Reports show `credit` on their maps. The other keywords are those of `load`.
        """
        reading = _reading(speeds, rush_hour, crs, options, credit)
        profiles = None if traffic is None else to_table("traffic", traffic)
        tables = to_table("nodes", nodes), to_table("edges", edges), profiles
        return cls._told(_native.Network.from_tables(*tables, reading))

    @classmethod
    def from_networkx(
        cls,
        graph: "networkx.Graph[Any]",
        *,
        traffic: TableLike | None = None,
        speed_kph: float | None = None,
        speeds: Speeds = (),
        rush_hour: bool = False,
        crs: str | None = None,
        **options: Setting,
    ) -> "Network":
        """Builds a network from a graph as OSMnx makes them.

        Nodes have `x` and `y`, in the system that `graph.graph["crs"]` names. Edges have `length` in metres,
        and `travel_time` in seconds or `speed_kph`. The argument `speed_kph` serves those that have neither.
        """
        nodes = _graphs.nodes_of(graph)
        edges = _graphs.edges_of(graph, speed_kph)
        crs = crs or _graphs.crs_of(graph)
        credit = _graphs.credit_of(graph)
        return cls.from_frames(
            nodes, edges, traffic, speeds=speeds, rush_hour=rush_hour, crs=crs, credit=credit, **options
        )

    @classmethod
    def _told(cls, native: _native.Network) -> "Network":
        warn(native.warnings())
        return cls(native)

    @property
    def nodes(self) -> pd.DataFrame:
        """A copy of the nodes: `id`, and `x, y` or `lon, lat`."""
        return to_frame(self._native.nodes())

    @property
    def edges(self) -> pd.DataFrame:
        """A copy of the edges: `from, to, length_m`, and the day's least `travel_time_s`."""
        return to_frame(self._native.edges())

    @property
    def time_zone(self) -> str | None:
        """The zone whose clock the traffic follows, if it is known."""
        return self._native.time_zone()

    @property
    def crs(self) -> str | None:
        """The system of `x` and `y`, if it is known."""
        return self._native.crs()

    @property
    def notes(self) -> list[str]:
        """What the importer kept, dropped and matched."""
        return self._native.notes()

    def to_geodataframe(self, table: Literal["edges", "nodes"] = "edges") -> "geopandas.GeoDataFrame":
        """`edges` as straight lines or `nodes` as points, in the network's own coordinates."""
        from jitney._geo import Positions

        if table not in ("edges", "nodes"):
            raise InputError(f"table is {table!r}, but must be edges or nodes")
        nodes = self.nodes
        positions = Positions(nodes, self.crs)
        return (
            positions.points(nodes, "id") if table == "nodes" else positions.lines(self.edges, "from", "to")
        )

    def save(self, folder: PathLike) -> None:
        """Writes jitney's own folder, as `jitney import` does."""
        self._native.write(folder)

    def prepare(self, *, threads: int | None = None) -> float:
        """Builds the index unless that is done, and returns the seconds that building it took."""
        return self._native.prepare(threads)

    def arrivals(
        self,
        origins: npt.ArrayLike,
        destinations: npt.ArrayLike,
        departures: Times,
        *,
        threads: int | None = None,
    ) -> Floats:
        """The earliest arrival for each query, or NaN where there is no path.

        The arguments broadcast as NumPy's do, so a column of origins and a row of destinations give a matrix.
        With dated departures, arrivals count from midnight of the earliest date.
        """
        return self._route(origins, destinations, departures, threads)[1]

    def travel_times(
        self,
        origins: npt.ArrayLike,
        destinations: npt.ArrayLike,
        departures: Times,
        *,
        threads: int | None = None,
    ) -> Floats:
        """As `arrivals`, but the seconds from each departure to its arrival."""
        departed, arrived = self._route(origins, destinations, departures, threads)
        return arrived - departed

    def path(self, origin: Id, destination: Id, depart: TimeLike) -> pd.DataFrame:
        """A fastest path as `node, arrival, departure`. It is empty if there is none."""
        ends = _values.id_text("origin", origin), _values.id_text("destination", destination)
        times = TimeReader(self._native.calendar())
        seconds = times.seconds("depart", depart)
        return to_frame(self._native.path(*ends, seconds, times.calendar))

    def profile(
        self, origin: Id, destination: Id, first: TimeLike = 0, last: TimeLike = 86_400
    ) -> pd.DataFrame:
        """The fastest travel time for every departure from `first` to `last`, at most a week apart.

        The rows, `depart, travel_time_s`, are the corners of a piecewise-linear function, so `numpy.interp`
        evaluates it exactly. There are none if there is no path.
        """
        ends = _values.id_text("origin", origin), _values.id_text("destination", destination)
        times = TimeReader(self._native.calendar())
        window = times.seconds("first", first), times.seconds("last", last)
        return to_frame(self._native.profile(*ends, window, times.calendar))

    def _route(
        self, origins: object, destinations: object, departures: object, threads: int | None
    ) -> list[Floats]:
        given = [_array(values) for values in (origins, destinations, departures)]
        try:
            arrays = np.broadcast_arrays(*given)
        except ValueError:
            shapes = ", ".join(str(array.shape) for array in given)
            raise InputError(f"origins, destinations and departures have unlike shapes: {shapes}") from None
        queries = pd.DataFrame(dict(zip(["from", "to", "depart"], map(np.ravel, arrays), strict=True)))
        # The reader passes over blank rows, which would shift the answers after them.
        queries["query"] = "-"
        *times, warnings = self._native.arrivals(to_table("queries", queries), threads)
        warn(warnings)
        return [np.frombuffer(part).reshape(arrays[0].shape) for part in times]

    @functools.cached_property
    def _packed(self) -> dict[str, bytes]:
        """The files of jitney's own folder, which reads back exactly and opens in every later release."""
        with tempfile.TemporaryDirectory(prefix="jitney-") as folder:
            self.save(folder)
            return {
                name: data for name, data in _files.pack(folder).items() if name.endswith((".csv", ".json"))
            }

    def __deepcopy__(self, memo: dict[int, object]) -> "Network":
        """It never changes, so a copy of whatever holds it can share it and its index."""
        return self

    def __getstate__(self) -> dict[str, bytes]:
        return self._packed

    def __setstate__(self, files: dict[str, bytes]) -> None:
        with tempfile.TemporaryDirectory(prefix="jitney-") as folder:
            for name, data in files.items():
                Path(folder, Path(name).name).write_bytes(zlib.decompress(data))
            self._native = _native.Network.load(folder, _reading((), False, None, {}))

    def __repr__(self) -> str:
        return "<jitney.Network: {:,} nodes, {:,} edges>".format(*self._native.size())


def as_network(network: Network | PathLike) -> Network:
    if not isinstance(network, Network | str | os.PathLike):
        raise TypeError(f"network must be a jitney.Network or a path, not {type(network).__name__}")
    return network if isinstance(network, Network) else Network.load(network)


def _reading(
    speeds: Speeds, rush_hour: bool, crs: str | None, options: dict[str, Setting], credit: str | None = None
) -> "_Reading":
    files = [speeds] if isinstance(speeds, str | os.PathLike) else list(speeds)
    return files, rush_hour, None if crs is None else str(crs), credit, _settings.parse(options, _READING)


def _array(values: Any) -> npt.NDArray[Any]:
    # NumPy would turn a list that mixes text and numbers, or large integers and floats, into one type.
    return np.asarray(values, dtype=object if isinstance(values, list | tuple) else None)
