"""Searches for the smallest fleet that serves enough of the requests."""

import statistics
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import pandas as pd

from jitney import _settings, _values
from jitney._errors import InputError
from jitney._network import Network
from jitney._public import public
from jitney._settings import Setting
from jitney._simulate import named_tables
from jitney._sweep import figures
from jitney._sweep.session import STORE, open_session
from jitney._sweep.study import Summary
from jitney._tables import PathLike, TableLike

if TYPE_CHECKING:
    from distributed import Client

# Sizes tried at once. It is fixed, so that the answer does not depend on the number of workers.
_PROBES = 3
_LARGEST_FLEET = 1_000_000


@public
@dataclass(frozen=True, eq=False, kw_only=True)
class FleetSize:
    """The size found, its mean share served, and every run made on the way, as `sweep` would list them."""

    fleet: int
    served_share: float
    runs: pd.DataFrame = field(repr=False)


def smallest_fleet(
    network: Network | PathLike,
    requests: TableLike,
    served_share: float,
    *,
    seeds: Iterable[int] = (0,),
    largest: int | None = None,
    incidents: TableLike | None = None,
    zones: TableLike | None = None,
    store: PathLike | None = STORE,
    client: "Client | None" = None,
    workers: int | None = None,
    progress: bool = True,
    **rules: Setting,
) -> FleetSize:
    """Finds a fleet whose mean share over `seeds` reaches `served_share`, where one fewer falls short.

    It doubles the size and then narrows the gap. One more vehicle can serve slightly fewer requests, so a
    size that was not tried may reach the share too. `largest` is by default the number of requests.
    The other arguments are those of `sweep`.

    Raises:
        InputError: Even the largest fleet falls short. A run that fails raises its own error.
    """
    if not 0 < served_share <= 1:
        raise InputError(f"served_share is {served_share!r}, but must be above 0 and at most 1")
    if not (seeds := list(seeds)):
        raise InputError("seeds is empty. Give at least one.")
    _settings.parse(rules, [name for name in _settings.SIMULATING if name not in ("fleet", "seed")])
    most = None if largest is None else _values.whole_number("largest", largest, least=1)
    made: dict[tuple[int, int], Summary] = {}

    def mean_share(size: int) -> float:
        return statistics.fmean(made[size, seed]["served"] / made[size, seed]["requests"] for seed in seeds)

    tables = named_tables(requests, incidents=incidents, zones=zones)
    with open_session(network, tables, store, client, workers, progress) as session:

        def suffice(sizes: Sequence[int]) -> list[bool]:
            points = [(size, seed) for size in sizes for seed in seeds if (size, seed) not in made]
            outcomes = session.run([{**rules, "fleet": size, "seed": seed} for size, seed in points])
            for point, outcome in zip(points, outcomes, strict=True):
                if isinstance(outcome, BaseException):
                    raise outcome
                made[point] = outcome
            # The margin is for rounding in the mean, and is far less than one request.
            return [mean_share(size) >= served_share - 1e-12 for size in sizes]

        suffice([1])
        most = most or min(made[1, seeds[0]]["requests"], _LARGEST_FLEET)
        size = search(suffice, most)

    if size is None:
        reasons = ", ".join(f"{n} {why}" for why, n in made[most, seeds[0]]["rejected_by_reason"].items())
        raise InputError(
            f"a fleet of {most} serves {mean_share(most):.2%}, which is short of {served_share:.2%} "
            f"(rejected: {reasons or 'none'}). Ask for less, loosen the rules, or raise largest."
        )
    order = sorted(made)
    runs = figures.table([{"fleet": n, "seed": seed} for n, seed in order], [made[point] for point in order])
    return FleetSize(fleet=size, served_share=mean_share(size), runs=runs)


def search(suffice: Callable[[Sequence[int]], list[bool]], largest: int) -> int | None:
    """A size up to `largest` that suffices where one fewer does not, or None if `largest` falls short."""
    short = 0
    enough = None
    while short + 1 != enough and short < largest:
        if enough is None:
            probes = {min(max(2 * short, 1) * 2**step, largest) for step in range(_PROBES)}
        else:
            probes = {short + (enough - short) * step // (_PROBES + 1) for step in range(1, _PROBES + 1)}
        sizes = sorted(probes - {short})
        for size, suffices in zip(sizes, suffice(sizes), strict=True):
            if suffices:
                enough = size
                break
            short = size
    return enough
