"""Exact ride-pooling dispatch on roads whose travel times change through the day.

Times are seconds from midnight of the first day, lengths are metres, and ids are text::

    network = jitney.Network.load("city.osm.pbf", rush_hour=True)
    result = jitney.simulate(network, "trips.csv", fleet=50, max_wait="5m")
    result.summary["served_share"]

What this module exports is stable. Names that start with an underscore may change in any release.
"""

import importlib
from typing import TYPE_CHECKING

from jitney import _native
from jitney._errors import (
    FileError,
    InputError,
    JitneyError,
    JitneyWarning,
    OnBoardError,
    StaleQuoteError,
    UnknownIdError,
)
from jitney._records import (
    XY,
    Break,
    Event,
    LonLat,
    Plan,
    Promise,
    Quote,
    QuoteMatrix,
    Rejection,
    Request,
    Ride,
    Stop,
    Verdict,
)

if TYPE_CHECKING:
    from jitney._demand import demand
    from jitney._dispatcher import Dispatcher
    from jitney._instance import InstancePlan, plan_instance
    from jitney._network import Network
    from jitney._plan import plan
    from jitney._policy import Policy
    from jitney._result import Result
    from jitney._settings import rules
    from jitney._simulate import simulate
    from jitney._sweep.fleet_size import FleetSize, smallest_fleet
    from jitney._sweep.grid import sweep
else:
    # These import pandas, which the `jitney` command should not have to wait for.
    _LAZY = {
        "Dispatcher": "_dispatcher",
        "FleetSize": "_sweep.fleet_size",
        "InstancePlan": "_instance",
        "Network": "_network",
        "Policy": "_policy",
        "Result": "_result",
        "demand": "_demand",
        "plan": "_plan",
        "plan_instance": "_instance",
        "rules": "_settings",
        "simulate": "_simulate",
        "smallest_fleet": "_sweep.fleet_size",
        "sweep": "_sweep.grid",
    }

    def __getattr__(name: str) -> object:
        if name not in _LAZY:
            raise AttributeError(f"module 'jitney' has no attribute {name!r}")
        return getattr(importlib.import_module(f"jitney.{_LAZY[name]}"), name)

    def __dir__() -> list[str]:
        return __all__


__version__: str = _native.VERSION

__all__ = [
    "XY",
    "Break",
    "Dispatcher",
    "Event",
    "FileError",
    "FleetSize",
    "InputError",
    "InstancePlan",
    "JitneyError",
    "JitneyWarning",
    "LonLat",
    "Network",
    "OnBoardError",
    "Plan",
    "Policy",
    "Promise",
    "Quote",
    "QuoteMatrix",
    "Rejection",
    "Request",
    "Result",
    "Ride",
    "StaleQuoteError",
    "Stop",
    "UnknownIdError",
    "Verdict",
    "demand",
    "plan",
    "plan_instance",
    "rules",
    "simulate",
    "smallest_fleet",
    "sweep",
]
