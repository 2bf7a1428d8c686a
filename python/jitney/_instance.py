"""Plans one of the field's benchmark instances."""

import json
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from jitney import _files, _native, _settings, _values
from jitney._errors import warn
from jitney._plan import search_flags
from jitney._progress import Bar
from jitney._public import public
from jitney._records import DurationLike
from jitney._tables import PathLike


@public
@dataclass(frozen=True, eq=False, kw_only=True)
class InstancePlan:
    """The stops of each route without the depot, their cost, and the content of `summary.json`."""

    routes: list[list[int]] = field(repr=False)
    cost: float
    summary: dict[str, Any] = field(repr=False)
    _packed: dict[str, bytes] = field(repr=False)
    _source: Path = field(repr=False)

    def save(self, folder: PathLike) -> None:
        """Writes the folder that `jitney plan --instance` would."""
        _files.unpack(self._packed, folder, [self._source])


def plan_instance(
    instance: PathLike,
    *,
    time_limit: DurationLike | None = None,
    iterations: int | None = None,
    fewest_vehicles: bool = False,
    seed: int = 0,
    threads: int | None = None,
    progress: bool = False,
) -> InstancePlan:
    """Plans a file in a public benchmark's format, as `jitney plan --instance` does.

    The keywords are those of `plan`. If a request finds no place, the routes lack it, with a warning.

    Raises:
        InputError: The file is in none of the formats.
    """
    search = search_flags(time_limit, iterations, fewest_vehicles)
    seed = _values.whole_number("seed", seed)
    flags = json.dumps(_settings.as_flags({"instance": instance, "seed": seed, **search}))
    with tempfile.TemporaryDirectory(prefix="jitney-") as folder, Bar("request", shown=progress) as bar:
        routes = _native.plan_instance(
            instance, seed, {**search, "threads": threads}, flags, folder, bar.show
        )
        summary = json.loads(Path(folder, _files.SUMMARY).read_bytes())
        packed = _files.pack(folder)
    warn(summary["warnings"])
    source = Path(instance).absolute()
    return InstancePlan(routes=routes, cost=summary["cost"], summary=summary, _packed=packed, _source=source)
