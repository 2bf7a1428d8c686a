import gymnasium
import jitney
import numpy as np
import pandas as pd
import pytest
from gymnasium.utils.env_checker import check_env
from jitney.gym import RebalancingEnv

TRIPS = pd.DataFrame({"time": [0, 600], "origin": [1, 5], "destination": [2, 4]})
VANS = pd.DataFrame({"id": ["a", "b", "c"], "node": [1, 1, 1], "capacity": 4})


@pytest.mark.filterwarnings("error")
def test_it_passes_the_checker(demo):
    env = gymnasium.make("jitney/Rebalancing-v0", network=demo.network, requests=demo.requests, fleet=6)
    check_env(env.unwrapped)
    assert len(set(env.unwrapped.centres)) == 9


def test_an_agent_that_moves_nothing_gets_the_day_of_simulate(demo):
    env = RebalancingEnv(demo.network, demo.requests, fleet=6, seed=3, interval="1h", max_wait="5m")
    first, _ = env.reset()
    total = first["requests"].sum() - first["rejected"].sum()
    is_over = False
    while not is_over:
        _, reward, is_over, _, info = env.step(np.zeros(9))
        total += reward
    simulated = jitney.simulate(demo.network, demo.requests, fleet=6, seed=3, max_wait="5m")
    assert info["result"].stops.equals(simulated.stops)
    assert total == simulated.summary["served"]
    with pytest.raises(jitney.JitneyError, match="reset"):
        env.step(np.zeros(9))


def test_idle_vehicles_are_shared_out_by_weight(street):
    env = RebalancingEnv(street, TRIPS, VANS, centres=[1, 5], km_penalty=0.25, max_wait=60)
    observation, _ = env.reset()
    assert (observation["idle"].tolist(), observation["busy"].tolist()) == ([2, 0], [1, 0])
    # One of the two drives 2 km, and is then in time for the second request.
    observation, reward, *_ = env.step(np.array([0.5, 0.5]))
    assert (observation["idle"].tolist(), reward) == ([2, 1], -0.5)
    observation, reward, *_ = env.step(np.zeros(2))
    assert (observation["requests"].tolist(), reward) == ([0, 1], 1)


def test_bad_zones_and_actions_are_refused(street):
    for centres, message in [(3, "only 2 places"), ([], "empty"), ([77], "no node '77'")]:
        with pytest.raises(jitney.InputError, match=message):
            RebalancingEnv(street, TRIPS, VANS, centres=centres)
    env = RebalancingEnv(street, TRIPS, VANS, centres=2)
    env.reset()
    for action in [[1], [1, -1], [1, np.nan]]:
        with pytest.raises(jitney.InputError, match="2 weights"):
            env.step(action)
