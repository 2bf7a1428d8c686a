"""Results apart from the engine, as a pickle holds them."""

import tempfile
import zlib
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from jitney import _files, _native
from jitney._errors import InputError
from jitney._tables import PathLike, to_frame

if TYPE_CHECKING:
    from jitney._native import _Columns

VERSION = 1
_TABLES = (
    "requests",
    "stops",
    "vehicle_totals",
    "breaks",
    "service_by_hour",
    "service_by_zone",
    "tracks",
    "explanations",
)


class StoredResults:
    """Has the methods of the engine's results. Its `content` is plain data, which needs no pandas to read."""

    def __init__(self, content: Mapping[str, Any]) -> None:
        if content["version"] > VERSION:
            raise InputError("a later release of jitney pickled this result. Upgrade jitney to read it.")
        self.content = content

    @classmethod
    def of(cls, native: _native.Results) -> "StoredResults":
        with tempfile.TemporaryDirectory(prefix="jitney-") as folder:
            native.write(folder, [])
            files = _files.pack(folder)
        tables = {name: native.table(name) for name in _TABLES}
        content = {
            "version": VERSION,
            "files": files,
            "tables": tables,
            "nodes": _nodes_in(tables, native.nodes()),
            "crs": native.crs(),
            "run_sheets": zlib.compress(native.run_sheets().encode(), 1),
        }
        return cls(content)

    def table(self, name: str) -> "_Columns | None":
        columns = self.content["tables"].get(name)
        # A DataFrame uses the bytes as they are, and may be edited.
        return None if columns is None else [(label, kind, cells.copy()) for label, kind, cells in columns]

    def nodes(self) -> "_Columns":
        return list(self.content["nodes"])

    def crs(self) -> str | None:
        crs: str | None = self.content["crs"]
        return crs

    def run_sheets(self) -> str:
        return zlib.decompress(self.content["run_sheets"]).decode()

    def page(self) -> str:
        return zlib.decompress(self.content["files"]["report.html"]).decode()

    def write(self, folder: PathLike, inputs: Sequence[PathLike]) -> None:
        _files.unpack(self.content["files"], folder, inputs)


def _nodes_in(tables: Mapping[str, "_Columns | None"], nodes: "_Columns") -> "_Columns":
    """The rows of the nodes that the tables name."""
    columns = (column for table in tables.values() for column in table or [])
    named = {
        cell for label, _, cells in columns if label in ("node", "origin", "destination") for cell in cells
    }
    frame = to_frame(nodes)
    used = frame[frame["id"].isin(named)]
    axes = [(axis, "float64", bytearray(used[axis].to_numpy().tobytes())) for axis in used.columns[1:]]
    return [("id", "str", used["id"].tolist()), *axes]
