"""Times a policy that only calls `dispatch` against `simulate` with none, in turns, and times a deep copy.

All times are processor time. The exit status is 1 if the stops differ.
"""

import argparse
import copy
import statistics
import sys
import time

import jitney


class Copying(jitney.Policy):
    interval = "10m"

    def __init__(self) -> None:
        self.seconds: list[float] = []

    def on_interval(self, dispatcher: jitney.Dispatcher) -> None:
        start = time.process_time()
        copy.deepcopy(dispatcher)
        self.seconds.append(time.process_time() - start)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ["network", "requests", "vehicles"]:
        parser.add_argument(name)
    parser.add_argument("--rounds", type=int, default=3)
    args = parser.parse_args()
    network = jitney.Network.load(args.network)
    network.prepare()

    def timed(policy: jitney.Policy | None) -> tuple[float, jitney.Result]:
        start = time.process_time()
        result = jitney.simulate(network, args.requests, args.vehicles, policy=policy, report=False)
        return time.process_time() - start, result

    ratios = []
    same = True
    for _ in range(args.rounds):
        alone, built_in = timed(None)
        through_python, own = timed(jitney.Policy())
        same &= own.stops.equals(built_in.stops)
        ratios.append(through_python / alone)
        print(f"{alone:.2f} s with no policy, {through_python:.2f} s with one")
    print(f"{'the same' if same else 'DIFFERENT'} stops; median ratio: {statistics.median(ratios):.2f}")
    copying = Copying()
    timed(copying)
    print(f"median time of a deep copy: {statistics.median(copying.seconds) * 1000:.2f} ms")
    return 0 if same else 1


if __name__ == "__main__":
    sys.exit(main())
