"""Names, parameters, fields and columns, from the installed package."""

import dataclasses
import inspect
import pkgutil
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import jitney
from jitney.gym import RebalancingEnv

from readers import town

# Users get the other classes from jitney, and never make them.
_MADE_BY_USERS = {"Dispatcher", "LonLat", "Request", "XY", "gym.RebalancingEnv"}


def read(folder: Path) -> Iterator[str]:
    modules = [module.name for module in pkgutil.iter_modules(jitney.__path__)]
    yield from (f"{name}: module" for name in modules if not name.startswith("_"))
    yield f"__version__: {type(jitney.__version__).__name__}"
    for name in jitney.__all__:
        item = getattr(jitney, name)
        yield from _class(name, item) if inspect.isclass(item) else _function(name, item)
    yield from _class("gym.RebalancingEnv", RebalancingEnv)
    town.write(folder)
    network = jitney.Network.load(folder / "town")
    yield from _keywords(network, folder)
    yield from _tables(network, folder / "plain.csv")
    yield from (f"Event.kind: may be {event.kind}" for event in _eventful_day(network))


def _class(name: str, cls: type) -> Iterator[str]:
    yield f"{name}: class, pickled as {cls.__module__}.{cls.__qualname__}"
    bases = (base for base in cls.__mro__[1:-1] if base.__module__ != "typing")
    yield from (f"{name}: derives from {base.__name__}" for base in bases)
    if name in _MADE_BY_USERS:
        yield from _function(name, cls)
    fields = [field.name for field in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    state = vars(cls("")) if issubclass(cls, Exception) else {}
    for member in {*vars(cls), *inspect.get_annotations(cls), *fields, *state}:
        if member.startswith("_") and member != "__bool__":
            continue
        if inspect.isfunction(value := getattr(cls, member, None)) or inspect.ismethod(value):
            yield from _function(f"{name}.{member}", value)
        else:
            yield f"{name}.{member}"


def _function(name: str, function: Callable[..., object]) -> Iterator[str]:
    """Optional keywords have lines of their own, so that there can be more."""
    fixed = []
    for parameter in inspect.signature(function).parameters.values():
        bare = str(parameter.replace(annotation=parameter.empty))
        if parameter.kind is parameter.VAR_KEYWORD:
            continue
        if parameter.kind is not parameter.KEYWORD_ONLY:
            fixed.append(bare)
        elif parameter.default is parameter.empty:
            fixed.append(f"*, {bare}")
        else:
            yield f"{name}: keyword {bare}"
    yield f"{name}({', '.join(fixed)})"


def _keywords(network: jitney.Network, folder: Path) -> Iterator[str]:
    """What each call takes in its `**` parameter, which it lists when it is given anything else."""
    unknown: dict[str, Any] = {"?": None}
    calls: dict[str, Callable[[], object]] = {
        "Dispatcher": lambda: jitney.Dispatcher(network, **unknown),
        "Dispatcher.add_vehicles": lambda: jitney.Dispatcher(network).add_vehicles(folder, **unknown),
        "Network.load": lambda: jitney.Network.load(folder, **unknown),
        "Network.from_frames": lambda: jitney.Network.from_frames(folder, folder, **unknown),
        "simulate": lambda: jitney.simulate(network, folder, **unknown),
        "smallest_fleet": lambda: jitney.smallest_fleet(network, folder, 1, **unknown),
        "sweep": lambda: jitney.sweep(network, folder, grid={}, **unknown),
    }
    for name, call in calls.items():
        try:
            call()
        except jitney.InputError as error:
            known = str(error).split("Use one of: ")[1].removesuffix(".").split(", ")
            yield from (f"{name}: setting {keyword}" for keyword in known)


def _tables(network: jitney.Network, requests: Path) -> Iterator[str]:
    result = jitney.simulate(network, requests, fleet=1, tracks=True, explain=1)
    tables = {
        "Dispatcher.fleet": jitney.Dispatcher(network).fleet(),
        "Network.nodes": network.nodes,
        "Network.edges": network.edges,
        "Network.path": network.path("a", "b", 0),
        "Network.profile": network.profile("a", "b"),
        "Result.explanations": result.explanations,
        "Result.requests": result.requests,
        "Result.stops": result.stops,
        "Result.tracks": result.tracks,
        "Result.vehicle_totals": result.vehicle_totals,
        "rules": jitney.rules().reset_index(),
        "sweep": jitney.sweep(network, requests, grid={"fleet": 1}, store=None, progress=False),
    }
    for name, table in tables.items():
        yield from (f"{name}: column {column}" for column in table.columns)


def _eventful_day(network: jitney.Network) -> list[jitney.Event]:
    dispatcher = jitney.Dispatcher(network, max_wait="none", detour_slack="1h")
    dispatcher.add_vehicle("van", "a")
    for request in ["cancels", "is absent", "rides"]:
        dispatcher.dispatch(jitney.Request(request, "b", "c"))
    dispatcher.cancel("cancels")
    dispatcher.no_show("is absent")
    dispatcher.advance(70)
    dispatcher.report_progress("van", "a", made=[])
    dispatcher.advance(140)
    dispatcher.add_incident("b", "c", 140, "03:00", "2h")
    dispatcher.advance("04:00")
    dispatcher.dispatch(jitney.Request("waits", "e", "d"))
    dispatcher.add_vehicle("spare", "a")
    dispatcher.remove_vehicle("van")
    dispatcher.remove_vehicle("spare")
    return dispatcher.take_events()
