"""Makes the runs that the store does not have, wherever they are to be made."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from jitney import _policy, _values
from jitney._errors import InputError, warn
from jitney._network import Network, as_network
from jitney._progress import Bar
from jitney._sweep.local import Threads
from jitney._sweep.store import Store
from jitney._sweep.study import Settings, Study, Summary, parse
from jitney._tables import PathLike, TableLike

if TYPE_CHECKING:
    from distributed import Client

    from jitney._sweep.cluster import Cluster

STORE = "jitney-runs"


class Session:
    """Any number of batches of runs on one study."""

    def __init__(self, runner: "Threads | Cluster", store: Store | None, bar: Bar) -> None:
        self._runner = runner
        self._store = store
        self._bar = bar
        self._done = 0
        self._warned: set[str] = set()

    def run(self, runs: Sequence[Settings]) -> list[Summary | BaseException]:
        """The outcome of each run, in order. Runs whose settings mean the same are made once.

        One with a policy is never stored, since nothing would show that the policy's code has changed.
        """
        keys: list[str] = []
        outcomes: dict[str, Summary | BaseException] = {}
        wanted: dict[str, Settings] = {}
        for settings in runs:
            try:
                key = parse(settings).canonical()
            except InputError as error:
                key = str(error)
                outcomes[key] = error
            else:
                if (policy := settings.get("policy")) is not None:
                    _policy.checked(policy)
                    key = f"{key} {id(policy)}"
                    wanted[key] = settings
                elif self._store is not None and (kept := self._store.get(key)) is not None:
                    outcomes[key] = kept
                else:
                    wanted[key] = settings
            keys.append(key)

        total = self._done + len(runs)
        self._done = total - len(wanted)
        self._bar.show(self._done, total)
        for key, outcome in self._runner.run(wanted):
            outcomes[key] = outcome
            if self._store is not None and isinstance(outcome, dict) and wanted[key].get("policy") is None:
                self._store.put(key, outcome)
            self._done += 1
            self._bar.show(self._done, total)

        told = {
            text for outcome in outcomes.values() if isinstance(outcome, dict) for text in outcome["warnings"]
        }
        warn(sorted(told - self._warned))
        self._warned |= told
        return [outcomes[key] for key in keys]


@contextlib.contextmanager
def open_session(
    network: Network | PathLike,
    tables: Mapping[str, TableLike | None],
    store: PathLike | None,
    client: "Client | None",
    workers: int | None,
    progress: bool,
) -> Iterator[Session]:
    if client is not None and workers is not None:
        raise InputError("workers counts local threads, so it cannot go with a client")
    with contextlib.closing(Study(as_network(network), tables)) as study:
        kept = None if store is None else Store(store, study.digest())
        runner: Threads | Cluster
        if client is None:
            runner = Threads(
                study, None if workers is None else _values.whole_number("workers", workers, least=1)
            )
        else:
            from jitney._sweep import cluster

            runner = cluster.Cluster(study, client)
        with contextlib.closing(runner), Bar("run", shown=progress) as bar:
            yield Session(runner, kept, bar)
