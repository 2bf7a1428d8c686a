"""A policy that tries each of the best offers on a copy, against a guess of the requests to come.

python rollout.py jitney-demo/inputs/network jitney-demo/inputs/requests.csv 80
"""

import copy
import sys
from collections import deque

import jitney
import pandas as pd

# What a rejected request counts as, in seconds of a vehicle's time.
REJECTION = 1200


class Rollout(jitney.Policy):
    def __init__(self, offers: int = 3, horizon: int = 8) -> None:
        self.offers = offers
        self.recent: deque[tuple[float, jitney.Request]] = deque(maxlen=horizon)

    def on_request(self, dispatcher: jitney.Dispatcher, request: jitney.Request) -> None:
        quotes = dispatcher.quotes(request, self.offers)
        if len(quotes) > 1:
            dispatcher.book(min(quotes, key=lambda quote: quote.cost + self.cost_after(dispatcher, quote)))
        else:
            dispatcher.dispatch(request)
        self.recent.append((dispatcher.now, request))

    def cost_after(self, dispatcher: jitney.Dispatcher, quote: jitney.Quote) -> float:
        """The guess is that the latest requests come again, at the same pace."""
        future = copy.deepcopy(dispatcher)
        future.book(quote)
        cost = 0.0
        for time, past in self.recent:
            future.advance(dispatcher.now + (time - self.recent[0][0]))
            guess = jitney.Request(f"again {past.id}", past.origin, past.destination, past.passengers)
            answer = future.dispatch(guess)
            cost += answer.cost if answer else REJECTION
        return cost


if __name__ == "__main__":
    network, requests, fleet = sys.argv[1:]
    grid = {"policy": [None, Rollout()]}
    runs = jitney.sweep(network, requests, grid=grid, fleet=int(fleet), store=None, progress=False)
    runs.index = pd.Index(["built in", "with a rollout"])
    print(runs[["served", "wait_s_mean", "distance_m_total", "dispatch_seconds"]].round(1).to_string())
