"""Runs on this machine's cores."""

import os
import threading
from collections.abc import Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, CancelledError, ThreadPoolExecutor, wait

from jitney._sweep.study import Settings, Study, Summary


class Threads:
    """The engine runs without the GIL, so threads fill the cores and share one prepared network."""

    def __init__(self, study: Study, workers: int | None) -> None:
        self._study = study
        self._pool = ThreadPoolExecutor(workers or _cores(), thread_name_prefix="jitney")
        self._closed = threading.Event()

    def run(self, runs: Mapping[str, Settings]) -> Iterator[tuple[str, Summary | BaseException]]:
        """Each run's key and outcome, as they finish."""
        keys = {
            self._pool.submit(self._study.run, settings, self._tick): key for key, settings in runs.items()
        }
        while keys:
            # Without a timeout, Windows would not deliver Ctrl-C.
            for future in wait(keys, timeout=0.5, return_when=FIRST_COMPLETED).done:
                yield keys.pop(future), future.exception() or future.result()

    def close(self) -> None:
        self._closed.set()
        self._pool.shutdown(wait=False, cancel_futures=True)

    def _tick(self, done: int, total: int) -> None:
        if self._closed.is_set():
            raise CancelledError


def _cores() -> int:
    """Those that this process may use, which on a shared cluster are fewer than the machine has."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
