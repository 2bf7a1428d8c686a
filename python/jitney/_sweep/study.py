"""What all the runs of a sweep share, and how one of them is made."""

import copy
import hashlib
import json
import tempfile
import threading
import traceback
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from jitney import _native, _policy, _settings
from jitney._day import Day, Outputs
from jitney._errors import FileError, InputError, JitneyError
from jitney._network import Network
from jitney._policy import Policy
from jitney._tables import Cells, TableLike, checked_path
from jitney._turns import Turns

Summary: TypeAlias = dict[str, Any]
Settings: TypeAlias = Mapping[str, Any]
"""The rules and options of a run, and its `policy` if it has one."""

_ANY_STOP = "any"


def parse(settings: Settings) -> _native.Settings:
    """All but the policy."""
    rules = {name: value for name, value in settings.items() if name != "policy"}
    return _settings.parse(rules, _settings.SIMULATING)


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


_Packed: TypeAlias = Cells | _File | None


def _pack(name: str, table: TableLike | None) -> _Packed:
    if table is None:
        return None
    if isinstance(table, pd.DataFrame):
        return Cells.of(name, table)
    path = checked_path(name, table)
    if name == "stops" and path == _ANY_STOP:
        return _File(path, b"")
    # Of a GTFS feed in a folder, only this file is read.
    return _File.read(str(Path(path, "stops.txt")) if name == "stops" and Path(path).is_dir() else path)


class Study:
    """A network and a day's tables. It can be pickled, and prepares itself once in each process."""

    def __init__(self, network: Network, tables: Mapping[str, TableLike | None]) -> None:
        self.__setstate__((network, {name: _pack(name, table) for name, table in tables.items()}))

    def __getstate__(self) -> tuple[Network, dict[str, _Packed]]:
        return self._network, self._packed

    def __setstate__(self, state: tuple[Network, dict[str, _Packed]]) -> None:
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
                # The stops "any" have no content, and must not pass for an empty file.
                parts[name] = table.data or table.path.encode()
        digests = {name: hashlib.sha256(data).hexdigest() for name, data in parts.items()}
        return hashlib.sha256(json.dumps(digests, sort_keys=True).encode()).hexdigest()

    def run(self, settings: Settings, tick: Callable[[int, int], object]) -> Summary:
        """Simulates the day on one thread. `tick` is called meanwhile, and stops the run by raising."""
        parsed = parse(settings)
        given = settings.get("policy")
        # Runs share nothing, so that their order does not matter.
        policy = None if given is None else _policy.checked(copy.deepcopy(given))
        self._open()
        day = Day(self._network, self._tables, parsed, Outputs(), {})
        try:
            if policy is None:
                results = _native.simulate(*day.arguments(), 1, tick)
            else:
                results = _play(Turns(day, policy.interval, 1), policy, tick)
        except InputError as error:
            raise InputError(self._as_given(str(error))) from None
        network = self._network._native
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

    def _table(self, name: str, table: _Packed) -> _native.Table | None:
        if not isinstance(table, _File):
            return None if table is None else table.table()
        if name == "stops" and table.path == _ANY_STOP:
            return _native.Table.file(_ANY_STOP)
        self._folder = self._folder or tempfile.TemporaryDirectory(
            prefix="jitney-", ignore_cleanup_errors=True
        )
        file = Path(self._folder.name, f"{name}-{Path(table.path).name}")
        file.write_bytes(table.data)
        self._originals[str(file)] = table.path
        return _native.Table.file(file)

    def _as_given(self, message: str) -> str:
        for temporary, original in self._originals.items():
            message = message.replace(temporary, original)
        return message


def _play(turns: Turns, policy: Policy, tick: Callable[[int, int], object]) -> _native.Results:
    try:
        return turns.play(policy, tick)
    except Exception as error:
        # As text, the traceback reaches the table from any worker, whatever the exception holds.
        cause = f"{type(error).__name__}: {error}"
        raise JitneyError(f"the policy raised {cause}\n{traceback.format_exc()}") from None
