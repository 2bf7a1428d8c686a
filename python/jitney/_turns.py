"""A simulated day that stops wherever a policy may act."""

import time
from collections.abc import Callable

from jitney import _native, _values
from jitney._day import Day
from jitney._dispatcher import Dispatcher
from jitney._policy import Policy
from jitney._records import DurationLike, Request

_SECONDS_BETWEEN_TICKS = 0.05


class Turns:
    def __init__(self, day: Day, interval: DurationLike | None, threads: int | None = None) -> None:
        seconds = None if interval is None else _values.duration("interval", interval)
        self._native = _native.Turns(*day.arguments(), seconds, threads)
        self.dispatcher = Dispatcher._lent(day.network, self._native, has_tracks=day.outputs.tracks)

    def origins(self) -> list[str]:
        """The node at which each of the day's requests starts."""
        return self._native.origins()

    def next(self) -> Request | float | None:
        """Runs the clock to the next request or the interval's next time. None is the end of the day."""
        with self.dispatcher._lock:
            return self._native.next_turn()

    def finish(self) -> _native.Results:
        with self.dispatcher._lock:
            return self._native.finish()

    def play(self, policy: Policy, tick: Callable[[int, int], object]) -> _native.Results:
        """Gives a policy all turns. `tick` is told how many requests have been made, and of how many."""
        due = 0.0
        while (turn := self.next()) is not None:
            if isinstance(turn, Request):
                policy.on_request(self.dispatcher, turn)
            else:
                policy.on_interval(self.dispatcher)
            if (now := time.monotonic()) >= due:
                due = now + _SECONDS_BETWEEN_TICKS
                tick(*self._native.progress())
        return self.finish()
