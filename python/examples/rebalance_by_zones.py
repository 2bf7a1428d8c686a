"""A policy that sends idle vehicles to the zones that have had more than their share of the requests.

python rebalance_by_zones.py jitney-demo/inputs/network jitney-demo/inputs/requests.csv 80
"""

import sys
from collections import deque

import jitney
import numpy as np
import pandas as pd


class ByZones(jitney.Policy):
    interval = "3m"

    def __init__(self, network: jitney.Network, side: int = 4) -> None:
        self.positions = network.nodes.set_index("id")
        east, north = (pd.cut(self.positions[axis], side, labels=False) for axis in self.positions)
        self.zone = east * side + north
        self.origins: deque[str] = deque(maxlen=200)

    def on_request(self, dispatcher: jitney.Dispatcher, request: jitney.Request) -> None:
        self.origins.append(str(request.origin))
        dispatcher.dispatch(request)

    def on_interval(self, dispatcher: jitney.Dispatcher) -> None:
        fleet = dispatcher.fleet().query("idle")
        # A vehicle that is on its way counts where it is going.
        places = fleet["heading"].fillna(fleet["node"]).set_axis(fleet["vehicle"])
        zones = places.map(self.zone)
        demand = self.zone[list(self.origins)]
        wanted = demand.value_counts(normalize=True) * len(fleet)
        lack = wanted.sub(zones.value_counts(), fill_value=0).to_dict()
        while lack and max(lack.values()) >= 1 and min(lack.values()) <= -1:
            full, *_, short = sorted(lack, key=lambda zone: lack[zone])
            target = demand[demand == short].index[-1]
            spare = places[zones == full]
            distances = np.hypot(*(self.positions.loc[spare] - self.positions.loc[target]).to_numpy().T)
            vehicle = spare.index[distances.argmin()]
            dispatcher.reposition(vehicle, target)
            zones.loc[vehicle] = short
            lack[short] -= 1
            lack[full] += 1


if __name__ == "__main__":
    path, requests, fleet = sys.argv[1:]
    network = jitney.Network.load(path)
    runs = jitney.sweep(
        network,
        requests,
        grid=[{"rebalance": [False, True]}, {"policy": ByZones(network)}],
        fleet=int(fleet),
        store=None,
        progress=False,
    )
    runs.index = pd.Index(["built in", "built in, with rebalance", "by zones"])
    print(runs[["served", "wait_s_mean", "distance_m_total", "dispatch_seconds"]].round(1).to_string())
