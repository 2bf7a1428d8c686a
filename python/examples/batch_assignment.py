"""A policy that collects requests for a while, and then matches them to vehicles at the least total cost.

python batch_assignment.py jitney-demo/inputs/network jitney-demo/inputs/requests.csv 80
"""

import sys

import jitney
import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment

# Above any real cost, so that the solver makes as many matches as it can.
NO_OFFER = 1e7


class Batches(jitney.Policy):
    interval = "30s"

    def on_request(self, dispatcher: jitney.Dispatcher, request: jitney.Request) -> None:
        """Leaves it undecided. One that finds no vehicle is tried in each batch, until its time is up."""

    def on_interval(self, dispatcher: jitney.Dispatcher) -> None:
        # A round gives each vehicle at most one request, so its bookings do not change each other's costs.
        while self.match(dispatcher):
            pass

    def match(self, dispatcher: jitney.Dispatcher) -> bool:
        requests = dispatcher.undecided
        offers = dispatcher.quote_matrix(requests, count=8)
        has_booked = False
        for row, column in zip(*linear_sum_assignment(np.minimum(offers.cost, NO_OFFER)), strict=True):
            if np.isfinite(offers.cost[row, column]):
                [quote] = dispatcher.quotes(requests[row], 1, vehicles=[offers.vehicles[column]])
                dispatcher.book(quote)
                has_booked = True
        return has_booked


if __name__ == "__main__":
    network, requests, fleet = sys.argv[1:]
    grid = {"policy": [None, Batches()]}
    runs = jitney.sweep(network, requests, grid=grid, fleet=int(fleet), store=None, progress=False)
    runs.index = pd.Index(["built in", "in batches"])
    print(runs[["served", "wait_s_mean", "distance_m_total", "dispatch_seconds"]].round(1).to_string())
