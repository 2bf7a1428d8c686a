"""A user's policy on the Python package.

A two-way street passes a to e, which are 1,000 m and 60 s apart. The van "west" stands at a and "east" at e,
and stops take no time. The policy answers once a minute.

- At 10, Ann asks for b to c. At 60, west could fetch her at 120 and east at 240. The policy books east, and
  then moves her to west, which delivers her at 180.
- East is sent to d, which is 1,000 m of repositioning.
"""

import copy
import pickle
import tempfile
import warnings
from pathlib import Path

import gymnasium
import jitney
import jitney.gym
import numpy as np
import pandas as pd

warnings.filterwarnings("ignore", category=jitney.JitneyWarning)

nodes = pd.DataFrame({"id": list("abcde"), "x": range(0, 5000, 1000), "y": 0})
edges = pd.DataFrame(
    {"from": list("abcdbcde"), "to": list("bcdeabcd"), "length_m": 1000, "travel_time_s": 60}
)
network = jitney.Network.from_frames(nodes, edges)
requests = pd.DataFrame({"id": ["ann"], "time": ["00:00:10"], "origin": ["b"], "destination": ["c"]})
vehicles = pd.DataFrame({"id": ["west", "east"], "node": ["a", "e"], "capacity": 4})


class EachMinute(jitney.Policy):
    interval = "1m"

    def on_request(self, dispatcher: jitney.Dispatcher, request: jitney.Request) -> None:
        assert (request.id, request.origin, dispatcher.now) == ("ann", "b", 10)

    def on_interval(self, dispatcher: jitney.Dispatcher) -> None:
        for ann in dispatcher.undecided:
            offers = dispatcher.quote_matrix([ann])
            assert (offers.vehicles, offers.pickup_time.tolist()) == (["west", "east"], [[120, 240]])
            trial = copy.deepcopy(dispatcher)
            assert trial.reject(ann).reason == "no-vehicle"
            assert trial.result().summary["rejected"] == 1

            dispatcher.book(dispatcher.quotes(ann, 1, vehicles=["east"])[0])
            assert dispatcher.reassign("ann", "west")
            dispatcher.pin("ann")
            assert dispatcher.improve(dispatcher.waiting) == 0
            assert dispatcher.fleet()["idle"].tolist() == [False, True]
            assert dispatcher.fleet_arrays()["free_node"].tolist() == ["c", "e"]
            assert dispatcher.reposition("east", "d")


result = jitney.simulate(network, requests, vehicles, policy=EachMinute(), dwell=0)
result = pickle.loads(pickle.dumps(result))
assert result.stops[["vehicle", "start"]].to_numpy().tolist() == [["west", 120], ["west", 180]]
assert result.summary["distance_m"]["repositioning"] == 1000
assert result.to_geodataframe("requests").length.tolist() == [1000]
assert len(network.to_geodataframe("edges")) == 8

# With no policy, west sets off at once, and Ann waits 60 s.
runs = jitney.sweep(
    network, requests, vehicles, grid={"policy": [None, EachMinute()]}, dwell=0, store=None, progress=False
)
assert runs["wait_s_mean"].tolist() == [60, 110]

# At 60, west is busy with Ann, and east is the only idle van. It is sent to a.
env = gymnasium.make(
    "jitney/Rebalancing-v0",
    network=network,
    requests=requests,
    vehicles=vehicles,
    centres=["a", "d"],
    interval=60,
    dwell=0,
)
observation = env.reset(seed=1)[0]
assert (observation["idle"].tolist(), observation["requests"].tolist()) == ([0, 1], [1, 0])
is_over = False
while not is_over:
    observation, reward, is_over, is_cut_short, info = env.step(np.array([1, 0], dtype=np.float32))
assert info["result"].summary["distance_m"]["repositioning"] == 4000

# A benchmark instance on a line: the depot is at 0, the pickup at 3 and its drop-off at 7.
with tempfile.TemporaryDirectory() as folder:
    instance = Path(folder, "line.txt")
    instance.write_text("2 10 1\n0 0 0 0 0 99 0 0 0\n1 3 0 1 0 99 0 0 2\n2 7 0 -1 0 99 0 1 0\n")
    solved = jitney.plan_instance(instance, iterations=5)
assert (solved.routes, solved.cost) == ([[1, 2]], 14)
