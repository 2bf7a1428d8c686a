"""Searches for the smallest fleet that serves enough of the requests."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

import pandas as pd

from jitney import _native, _settings, _values
from jitney._day import Tables
from jitney._errors import InputError
from jitney._network import Network
from jitney._policy import PolicyLike
from jitney._public import public
from jitney._settings import Setting
from jitney._sweep import figures
from jitney._sweep.session import STORE, open_session
from jitney._sweep.study import Summary
from jitney._tables import PathLike, TableLike

if TYPE_CHECKING:
    from distributed import Client


@public
@dataclass(frozen=True, eq=False, kw_only=True)
class FleetSize:
    """The size found, its mean share served, and every run made on the way, as `sweep` would list them."""

    fleet: int
    served_share: float
    runs: pd.DataFrame = field(repr=False)

    # `smallest_fleet` sets these. They are no fields, and a pickle has only the data.
    _search: ClassVar[Any] = None
    _flags: ClassVar[str] = "{}"

    def save(self, folder: PathLike, *, title: str = "Fleet size") -> None:
        """Writes the folder that `jitney size --out` would, with its page of plots."""
        if self._search is None:
            raise InputError("this is a copy. Save the FleetSize that smallest_fleet returned.")
        self._search.write(folder, title, self._flags)

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "_search"}


def smallest_fleet(
    network: Network | PathLike,
    requests: TableLike,
    served_share: float,
    *,
    seeds: Iterable[int] = (0,),
    largest: int | None = None,
    incidents: TableLike | None = None,
    zones: TableLike | None = None,
    stops: TableLike | None = None,
    area: PathLike | None = None,
    policy: PolicyLike | None = None,
    store: PathLike | None = STORE,
    client: "Client | None" = None,
    workers: int | None = None,
    progress: bool = True,
    **rules: Setting,
) -> FleetSize:
    """Finds a fleet whose mean share over `seeds` reaches `served_share`, where one fewer falls short.

    It searches as `jitney size` does, whose rules are `preset="recommended"`. One more vehicle can serve
    slightly fewer requests, so a size that was not tried may reach the share too. `largest` is by default the
    number of requests. The other arguments are those of `sweep`.

    Raises:
        InputError: No fleet can reach the share. A run that fails raises its own error.
    """
    if not 0 < served_share <= 1:
        raise InputError(f"served_share is {served_share!r}, but must be above 0 and at most 1")
    if not (seeds := list(seeds)):
        raise InputError("seeds is empty. Give at least one.")
    _settings.parse(rules, [name for name in _settings.SIMULATING if name not in ("fleet", "seed")])
    most = None if largest is None else _values.whole_number("largest", largest, least=1)
    search = _native.Sizing(served_share, [_values.whole_number("seed", seed) for seed in seeds], most)
    made: dict[tuple[int, int], Summary] = {}

    tables = Tables(requests, incidents=incidents, zones=zones, stops=stops, area=area).named()
    shared = {**_settings.for_stops(stops), **rules, "policy": policy}
    with open_session(network, tables, store, client, workers, progress) as session:
        while points := search.wanted():
            outcomes = session.run([{**shared, "fleet": size, "seed": seed} for size, seed in points])
            for point, outcome in zip(points, outcomes, strict=True):
                if isinstance(outcome, BaseException):
                    raise outcome
                made[point] = outcome
                search.add(*point, json.dumps(outcome))

    size, share = search.found()
    order = sorted(made)
    runs = figures.table([{"fleet": n, "seed": seed} for n, seed in order], [made[point] for point in order])
    found = FleetSize(fleet=size, served_share=share, runs=runs)
    flags = _settings.as_flags({**tables, **rules, "target": served_share, "largest": most})
    # The class is frozen, so it refuses a plain assignment.
    vars(found).update(_search=search, _flags=json.dumps(flags))
    return found
