"""A Gymnasium environment for rebalancing. It needs the extra `gym`.

Importing it registers the id `jitney/Rebalancing-v0`.
"""

import math
from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
import numpy.typing as npt

try:
    import gymnasium
    from gymnasium import spaces
except ImportError:
    raise ImportError("jitney.gym needs Gymnasium: pip install 'jitney[gym]'") from None

from jitney import _values
from jitney._day import Day, Outputs, Tables
from jitney._dispatcher import Dispatcher
from jitney._errors import InputError, JitneyError
from jitney._network import Network, as_network
from jitney._records import DurationLike, Id, Request
from jitney._tables import PathLike, TableLike
from jitney._turns import Turns
from jitney._zones import Zones

__all__ = ["RebalancingEnv"]

_Floats: TypeAlias = npt.NDArray[np.float32]
_COUNTS = ("idle", "busy", "requests", "rejected")
_DAY = 86_400


class RebalancingEnv(gymnasium.Env[dict[str, Any], _Floats]):
    """An episode is a day whose requests jitney dispatches. At each interval, the agent moves idle vehicles.

    An action has a weight from 0 to 1 for each zone. The idle vehicles are shared out in proportion, and
    those that must change their zone drive to its centre. All zeros move none.

    An observation has `time`, the share of the day that has passed, and four counts for each zone: `idle`
    vehicles in it or on their way, `busy` ones whose last stop is in it, and the last step's `requests` and
    `rejected` ones. The reward is the step's booked requests, less `km_penalty` for each kilometre of
    repositioning. The last step's info has the day's `result`.

    Args:
        centres: The nodes around which the zones lie, or how many to find among the requests' origins.
        **keywords: The tables and settings of `simulate`, and `tracks` and `report`, which are off. Unless
            there is a `seed`, each episode draws its own, which places a `fleet` and picks a `sample`.
    """

    def __init__(
        self,
        network: Network | PathLike,
        requests: TableLike,
        vehicles: TableLike | None = None,
        *,
        centres: int | Iterable[Id] = 9,
        interval: DurationLike = "5m",
        km_penalty: float = 0.1,
        **keywords: Any,
    ) -> None:
        if not 0 <= km_penalty < math.inf:
            raise InputError(f"km_penalty is {km_penalty!r}, but must be a number from 0 up")
        self._network = as_network(network)
        tables = {name: keywords.pop(name) for name in Tables._fields if name in keywords}
        self._tables = Tables(requests, vehicles, **tables)
        self._outputs = Outputs(tracks=keywords.pop("tracks", False), report=keywords.pop("report", False))
        self._rules = keywords
        self._interval = interval
        self._km_penalty = km_penalty
        self._begin(seed=0)
        if isinstance(centres, Iterable):
            self._zones = Zones(self._network, _values.id_texts("centres", centres))
        else:
            count = _values.whole_number("centres", centres, least=1)
            self._zones = Zones.among(self._network, self._turns.origins(), count)
        self._is_over = True

        shape = (len(self._zones.centres),)
        counts: dict[str, Any] = {name: spaces.Box(0, 2**31, shape, np.float32) for name in _COUNTS}
        self.observation_space = spaces.Dict({"time": spaces.Box(0, 1, (1,), np.float32), **counts})
        self.action_space = spaces.Box(0, 1, shape, np.float32)

    @property
    def centres(self) -> list[str]:
        """The node at the centre of each zone. Every node belongs to the nearest one."""
        return list(self._zones.centres)

    @property
    def dispatcher(self) -> Dispatcher:
        """The episode's dispatcher, as a policy has it, for observations and rewards of your own."""
        return self._turns.dispatcher

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[dict[str, _Floats], dict[str, Any]]:
        """Starts the day, and plays it up to the first interval's end."""
        super().reset(seed=seed)
        self._begin(seed=int(self.np_random.integers(2**31)))
        self._is_over = False
        return self._play()[0], {}

    def step(self, action: _Floats) -> tuple[dict[str, _Floats], float, bool, bool, dict[str, Any]]:
        """Sends the vehicles, and plays one interval."""
        if self._is_over:
            raise JitneyError("no episode is under way. Call reset first.")
        weights = np.asarray(action, dtype=np.float64)
        if weights.shape != self.action_space.shape or not np.all((weights >= 0) & np.isfinite(weights)):
            raise InputError(f"an action must be {len(self.centres)} weights from 0 up, and is {action!r}")
        fleet = self.dispatcher.fleet_arrays()
        idle = fleet["idle"]
        for index, zone in self._zones.moves(_targets(fleet)[idle], weights):
            self.dispatcher.reposition(fleet["vehicle"][idle][index], self._zones.centres[zone])

        observation, self._is_over = self._play()
        after = self.dispatcher.fleet_arrays()
        before = dict(zip(fleet["vehicle"], fleet["repositioning_m"], strict=True))
        driven = zip(after["vehicle"], after["repositioning_m"], strict=True)
        metres = sum(max(0, total - before.get(vehicle, 0)) for vehicle, total in driven)
        booked = observation["requests"].sum() - observation["rejected"].sum()
        info = {"result": self._day.result(self._turns.finish())} if self._is_over else {}
        return observation, float(booked - self._km_penalty * metres / 1000), self._is_over, False, info

    def _begin(self, seed: int) -> None:
        self._day = Day.of(self._network, self._tables, {"seed": seed, **self._rules}, self._outputs)
        self._turns = Turns(self._day, self._interval)

    def _play(self) -> tuple[dict[str, _Floats], bool]:
        """Dispatches the requests of one interval. Returns the observation, and whether the day is over."""
        asked = []
        rejected = []
        while isinstance(turn := self._turns.next(), Request):
            asked.append(turn.origin)
            if not self.dispatcher.dispatch(turn):
                rejected.append(turn.origin)
        fleet = self.dispatcher.fleet_arrays()
        is_busy = ~fleet["idle"] & (fleet["stops"] > 0)
        nodes = (_targets(fleet)[fleet["idle"]], fleet["free_node"][is_busy], asked, rejected)
        counts = {name: self._zones.count(own) for name, own in zip(_COUNTS, nodes, strict=True)}
        observed = {"time": np.array([self.dispatcher.now % _DAY / _DAY]), **counts}
        return {name: values.astype(np.float32) for name, values in observed.items()}, turn is None


def _targets(fleet: dict[str, npt.NDArray[Any]]) -> npt.NDArray[Any]:
    """The node to which each vehicle is being repositioned, or else the one where it is."""
    return np.where(fleet["heading"].astype(bool), fleet["heading"], fleet["node"])


gymnasium.register("jitney/Rebalancing-v0", entry_point="jitney.gym:RebalancingEnv")
