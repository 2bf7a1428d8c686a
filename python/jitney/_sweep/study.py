"""What all the runs of a sweep share, and how one of them is made."""

import hashlib
import json
import tempfile
import threading
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from jitney import _native, _settings
from jitney._errors import FileError, InputError
from jitney._network import Network
from jitney._settings import Setting
from jitney._simulate import recording
from jitney._tables import Cells, TableLike, checked_path

Summary: TypeAlias = dict[str, Any]
Settings: TypeAlias = Mapping[str, Setting]


@dataclass(frozen=True)
class _File:
    """A file's content. Workers may not see the disk, and the file may change during the sweep."""

    path: str
    data: bytes

    @classmethod
    def read(cls, path: str) -> "_File":
        try:
            return cls(path, Path(path).read_bytes())
        except (FileNotFoundError, NotADirectoryError):
            raise InputError(f"{path}: there is no such file. Check the path.", file=path) from None
        except IsADirectoryError:
            raise InputError(f"{path}: this is a folder. Give the path of a file.", file=path) from None
        except OSError as error:
            raise FileError(f"{path}: it could not be read: {error.strerror}") from error


class Study:
    """A network and a day's tables. It can be pickled, and prepares itself once in each process."""

    def __init__(self, network: Network, tables: Mapping[str, TableLike | None]) -> None:
        packed: dict[str, Cells | _File | None] = dict.fromkeys(tables)
        for name, table in tables.items():
            if isinstance(table, pd.DataFrame):
                packed[name] = Cells.of(name, table)
            elif table is not None:
                packed[name] = _File.read(checked_path(name, table))
        self.__setstate__((network, packed))

    def __getstate__(self) -> tuple[Network, dict[str, Cells | _File | None]]:
        return self._network, self._packed

    def __setstate__(self, state: tuple[Network, dict[str, Cells | _File | None]]) -> None:
        self._network, self._packed = state
        self._lock = threading.Lock()
        self._tables: dict[str, _native.Table | None] = {}
        self._folder: tempfile.TemporaryDirectory[str] | None = None
        self._originals: dict[str, str] = {}

    def digest(self) -> str:
        """Changes with anything in the inputs, but not with where they are kept."""
        parts = {name: zlib.decompress(data) for name, data in self._network._packed.items()}
        for name, table in self._packed.items():
            if isinstance(table, Cells):
                parts[name] = json.dumps([table.header, table.columns]).encode()
            elif table is not None:
                parts[name] = table.data
        digests = {name: hashlib.sha256(data).hexdigest() for name, data in parts.items()}
        return hashlib.sha256(json.dumps(digests, sort_keys=True).encode()).hexdigest()

    def run(self, settings: Settings, tick: Callable[[int, int], object] | None = None) -> Summary:
        """Simulates the day on one thread. `tick` is called meanwhile, and stops the run by raising."""
        parsed = _settings.parse(settings, _settings.SIMULATING)
        self._open()
        network = self._network._native
        try:
            results = _native.simulate(network, self._tables, parsed, recording({}), 1, tick)
        except InputError as error:
            raise InputError(self._as_given(str(error))) from None
        summary: Summary = json.loads(results.summary())
        summary["warnings"] = [
            self._as_given(text) for text in summary["warnings"] if text not in network.warnings()
        ]
        # These name temporary files, or would fill the store with what no column shows.
        return {
            key: value
            for key, value in summary.items()
            if key not in {"inputs", "notes", "response_histogram", "settings"}
        }

    def close(self) -> None:
        if self._folder is not None:
            self._folder.cleanup()

    def _open(self) -> None:
        with self._lock:
            if not self._tables:
                self._network.prepare()
                self._tables = {name: self._table(name, table) for name, table in self._packed.items()}

    def _table(self, name: str, table: Cells | _File | None) -> _native.Table | None:
        if not isinstance(table, _File):
            return None if table is None else table.table()
        self._folder = self._folder or tempfile.TemporaryDirectory(
            prefix="jitney-", ignore_cleanup_errors=True
        )
        copy = Path(self._folder.name, f"{name}-{Path(table.path).name}")
        copy.write_bytes(table.data)
        self._originals[str(copy)] = table.path
        return _native.Table.file(copy)

    def _as_given(self, message: str) -> str:
        for copy, original in self._originals.items():
            message = message.replace(copy, original)
        return message
