"""The dispatcher, step by step."""

import contextlib
import copy
import math
import threading
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal

import numpy as np
import numpy.typing as npt
import pandas as pd

from jitney import _native, _settings
from jitney._errors import InputError, StaleQuoteError, warn
from jitney._network import Network, as_network
from jitney._public import public
from jitney._records import (
    DurationLike,
    Event,
    Id,
    Place,
    Plan,
    Quote,
    QuoteMatrix,
    Rejection,
    Request,
    Ride,
    TimeLike,
    Verdict,
)
from jitney._result import Result
from jitney._settings import Setting
from jitney._tables import PathLike, TableLike, to_frame, to_table
from jitney._times import TimeReader
from jitney._values import duration, id_text, id_texts, is_missing, place, whole_number


@public
class Dispatcher:
    """A fleet whose bookings and clock are in the caller's hands.

    The clock starts at 0 and moves only by `advance`. Every other call acts at the present time, and one that
    raises changes nothing. Times count from midnight of the first date that it is given, if there is any.
    Calls from several threads take turns.

    `copy.deepcopy` gives an independent dispatcher, which shares the network's index.

    The keywords are `preset`, any of `jitney.rules()`, `max_snap`, `cost_per_hour`, `cost_per_km`, and
    `first_day`: the date to count from, which a network needs if its traffic differs by day of the week.
    `stops`, `area` and `zones` are those of `simulate`. With `record=False` there is no `result`, and no
    finished ride or track is kept.
    """

    def __init__(
        self,
        network: Network | PathLike,
        *,
        stops: TableLike | None = None,
        area: PathLike | None = None,
        zones: TableLike | None = None,
        record: bool = True,
        **rules: Setting,
    ) -> None:
        known = (*_settings.RULES, "first_day", "max_snap", *_settings.COSTS)
        settings = _settings.parse({**_settings.for_stops(stops), **rules}, known)
        loaded = as_network(network)
        given = {"stops": stops, "area": area, "zones": zones}
        places = [None if table is None else to_table(name, table) for name, table in given.items()]
        engine = _native.Dispatcher(loaded._native, settings, places, bool(record))
        warn(engine.warnings())
        calendar = loaded._native.calendar()
        if (first_day := rules.get("first_day")) is not None:
            _, calendar = calendar.seconds(str(first_day))
        self._adopt(loaded, engine, calendar)
        self._max_snap = rules.get("max_snap")

    @classmethod
    def _lent(cls, network: Network, turns: _native.Turns, *, has_tracks: bool) -> "Dispatcher":
        """The dispatcher of a simulation, for its policy."""
        dispatcher = cls.__new__(cls)
        dispatcher._adopt(network, turns.dispatcher, turns.calendar)
        dispatcher._has_tracks = has_tracks
        return dispatcher

    def _adopt(self, network: Network, engine: _native.Dispatcher, calendar: _native.Calendar) -> None:
        self._network = network
        self._engine = engine
        self._times = TimeReader(calendar)
        self._lock = threading.RLock()
        self._max_snap = None
        self._has_tracks = True

    def __deepcopy__(self, memo: dict[int, Any]) -> "Dispatcher":
        twin = memo[id(self)] = object.__new__(type(self))
        with self._turn() as engine:
            memo[id(engine)] = engine.copy()
            memo[id(self._times)] = TimeReader(self._times.calendar)
            memo[id(self._lock)] = threading.RLock()
            vars(twin).update({name: copy.deepcopy(value, memo) for name, value in vars(self).items()})
        return twin

    @contextlib.contextmanager
    def _turn(self) -> Iterator[_native.Dispatcher]:
        with self._lock:
            calendar = self._times.calendar
            try:
                yield self._engine
            except Exception:
                self._times.calendar = calendar
                raise

    @property
    def network(self) -> Network:
        """The roads."""
        return self._network

    @property
    def now(self) -> float:
        """The present."""
        with self._turn() as engine:
            return engine.now()

    @property
    def next_stop_time(self) -> float | None:
        """When the next stop of any vehicle starts."""
        with self._turn() as engine:
            return engine.next_stop_time()

    @property
    def vehicles(self) -> list[str]:
        """The ids of the fleet, as they were first added. Of two that cost the same, the first wins."""
        with self._turn() as engine:
            return engine.vehicles()

    @property
    def waiting(self) -> list[str]:
        """The ids of the bookings whose riders have yet to board."""
        with self._turn() as engine:
            return engine.waiting()

    @property
    def undecided(self) -> list[Request]:
        """In a simulation, the requests that the policy has neither booked nor rejected, the oldest first.

        Their limits count from when they were made, and one is rejected when its latest pickup passes.
        """
        with self._turn() as engine:
            return engine.undecided()

    def fleet(self) -> pd.DataFrame:
        """A row for each vehicle: where it is, what it carries, and when and where it is next free."""
        with self._turn() as engine:
            return to_frame(engine.fleet())

    def fleet_arrays(self) -> dict[str, npt.NDArray[Any]]:
        """The columns of `fleet` as arrays, which are faster to get."""
        with self._turn() as engine:
            columns = engine.fleet()
        return {
            name: np.frombuffer(cells, kind)
            if isinstance(cells, bytearray)
            else np.array(cells, dtype=object)
            for name, kind, cells in columns
        }

    def result(self, *, tracks: bool = False, title: str | None = None) -> Result:
        """What `simulate` gives, for the requests so far. The booked rides are played to their end on a copy.

        A request counts once it is booked or rejected, and an undecided one counts as rejected.
        """
        if tracks and not self._has_tracks:
            raise InputError("this run records no tracks. Simulate it with tracks=True.")
        with self._turn() as engine:
            return Result(engine.result(self._times.calendar, bool(tracks), title), has_report=True)

    def advance(self, to: TimeLike) -> None:
        """Moves the clock on. Vehicles drive and make their stops, and announced incidents begin."""
        with self._turn() as engine:
            engine.advance(self._times.seconds("to", to))

    def add_vehicle(
        self,
        id: Id,
        node: Place,
        capacity: int = 4,
        *,
        shift_start: TimeLike | None = None,
        shift_end: TimeLike | None = None,
        depot: Place | None = None,
        load: Mapping[str, int] | None = None,
        area: Id | None = None,
    ) -> None:
        """Adds an idle vehicle. `load` is its room besides seats, such as `{"wheelchairs": 1}`.

        With an `area`, it takes only requests within the polygon of that id.
        """
        with self._turn() as engine:
            start = self._times.optional("shift_start", shift_start)
            end = self._times.optional("shift_end", shift_end)
            vehicle = {
                "id": id_text("id", id),
                "node": place("node", node),
                "capacity": whole_number("capacity", capacity),
                "load": _load(load or {}),
                "shift_start": start or 0.0,
                "shift_end": math.inf if end is None else end,
                "depot": None if depot is None or is_missing(depot) else place("depot", depot),
                "area": None if area is None or is_missing(area) else id_text("area", area),
            }
            engine.add_vehicles([vehicle])

    def add_vehicles(
        self, vehicles: TableLike, *, shifts: TableLike | None = None, **options: Setting
    ) -> None:
        """Adds a table of vehicles, with a table of their `shifts` if there is one.

        The options are `capacity`, and those of `simulate` for reading.
        """
        with self._turn() as engine:
            fleet, listed = self._read_fleet(vehicles, shifts, options)
            engine.add_vehicles(fleet)
            engine.set_shifts(listed)

    def set_shifts(self, shifts: TableLike, **options: Setting) -> None:
        """Replaces the shifts and breaks of each vehicle in a table, which has the columns of `--shifts`.

        Raises:
            InputError: A vehicle could not keep its promises in those shifts.
        """
        with self._turn() as engine:
            ids = engine.vehicles()
            fleet = pd.DataFrame({"id": ids, "node": [engine.plan(id).node for id in ids], "capacity": 1})
            engine.set_shifts(self._read_fleet(fleet, shifts, options)[1])

    def _read_fleet(
        self, vehicles: TableLike, shifts: TableLike | None, options: Mapping[str, Setting]
    ) -> tuple[list[dict[str, object]], _native.EngineShifts]:
        settings = _settings.parse({"max_snap": self._max_snap, **options}, (*_settings.READING, "capacity"))
        table = to_table("vehicles", vehicles)
        listing = None if shifts is None else to_table("shifts", shifts)
        fleet, listed, self._times.calendar, warnings = self._engine.read_vehicles(
            table, listing, settings, self._times.calendar
        )
        warn(warnings)
        return fleet, listed

    def remove_vehicle(self, vehicle: Id) -> None:
        """Takes a vehicle out of service. It drops off its riders, and others take over those who wait."""
        with self._turn() as engine:
            engine.remove_vehicle(id_text("vehicle", vehicle))

    def report_progress(
        self,
        vehicle: Id,
        node: Place,
        *,
        made: Iterable[tuple[Id, Literal["pickup", "dropoff"]]] | None = None,
    ) -> None:
        """Says where a vehicle really is. `made` lists its finished stops; by default, the clock's."""
        stops = None if made is None else [_stop(request, kind) for request, kind in made]
        with self._turn() as engine:
            engine.report_progress(id_text("vehicle", vehicle), place("node", node), stops)

    def reposition(self, vehicle: Id, node: Place) -> bool:
        """Sends an idle vehicle to a node. It takes bookings on the way, and the drive is empty distance.

        Returns False, and changes nothing, if the vehicle is not idle, no road leads there, or the drive
        would delay a later stop, a break or the end of its shift.
        """
        with self._turn() as engine:
            return engine.reposition(id_text("vehicle", vehicle), place("node", node))

    def quote(self, request: Request, *, vehicles: Iterable[Id] | None = None) -> Quote | Rejection:
        """The best offer of the whole fleet or of `vehicles`, or why there is none. Nothing is booked."""
        return self._offers(request, 1, vehicles)[0]

    def quotes(self, request: Request, count: int, *, vehicles: Iterable[Id] | None = None) -> list[Quote]:
        """The best offer of each of the `count` best vehicles, best first. With none, ask `quote` why."""
        offers = self._offers(request, whole_number("count", count, least=1), vehicles)
        return [offer for offer in offers if isinstance(offer, Quote)]

    def _offers(self, request: Request, count: int, vehicles: Iterable[Id] | None) -> list[Quote | Rejection]:
        among = None if vehicles is None else id_texts("vehicles", vehicles)
        with self._turn() as engine:
            return engine.quotes(self._fields(request), count, among)

    def quote_matrix(
        self, requests: Iterable[Request], *, vehicles: Iterable[Id] | None = None, count: int | None = None
    ) -> QuoteMatrix:
        """What each request would cost in each vehicle, as arrays for an assignment solver.

        With a `count`, each row has only the offers of that many best vehicles, which is much faster. To book
        a cell, book `quote(request, vehicles=[vehicle])`.
        """
        with self._turn() as engine:
            rows = [self._fields(request) for request in requests]
            columns = engine.vehicles() if vehicles is None else id_texts("vehicles", vehicles)
            most = len(columns) if count is None else whole_number("count", count, least=1)
            arrays = engine.quote_matrix(rows, columns, most)
        cost, pickup, dropoff = (np.frombuffer(cells).reshape(len(rows), len(columns)) for cells in arrays)
        ids = [str(row["id"]) for row in rows]
        return QuoteMatrix(
            requests=ids, vehicles=columns, cost=cost, pickup_time=pickup, dropoff_time=dropoff
        )

    def book(self, quote: Quote) -> None:
        """Books any quote from `quote`, `quotes` or `explain`.

        Raises:
            StaleQuoteError: Something has changed since it was made, or it is a copy or another dispatcher's.
        """
        if not isinstance(quote, Quote):
            raise InputError(f"only a Quote can be booked, and this is {quote!r}")
        if quote._engine_quote is None:
            raise StaleQuoteError("this quote is a copy; book the original, or ask for a new one")
        with self._turn() as engine:
            engine.book(quote._engine_quote)

    def dispatch(self, request: Request) -> Quote | Rejection:
        """Books the best offer, as `simulate` does. The rule `rebalance` learns of demand only from this."""
        with self._turn() as engine:
            return engine.dispatch(self._fields(request))

    def reject(self, request: Request) -> Rejection:
        """Turns a request away, so that it counts in the result. A sound one has the reason `no-vehicle`."""
        with self._turn() as engine:
            return engine.reject(self._fields(request))

    def explain(self, request: Request, *, count: int = 5) -> list[Verdict]:
        """How the `count` nearest vehicles fare with a request. It is empty if no vehicle could matter."""
        with self._turn() as engine:
            return engine.explain(self._fields(request), whole_number("count", count, least=1))

    def cancel(self, request: Id) -> None:
        """Takes out both stops of a request, and retimes the route.

        Raises:
            OnBoardError: Its riders are on board.
            UnknownIdError: It has no open booking.
        """
        with self._turn() as engine:
            engine.cancel(id_text("request", request))

    def pin(self, request: Id, pinned: bool = True) -> None:
        """Keeps a booking with its vehicle when plans are improved or repaired, or frees it again."""
        with self._turn() as engine:
            engine.pin(id_text("request", request), pinned)

    def reassign(self, request: Id, vehicle: Id) -> bool:
        """Moves a booking to its best place in a vehicle, under the same promise, also if it is pinned.

        Returns False, and changes nothing, if a promise would break or its riders are on board.
        """
        with self._turn() as engine:
            return engine.reassign(id_text("request", request), id_text("vehicle", vehicle))

    def improve(self, requests: Iterable[Id] | None = None) -> int:
        """Reworks the plans around these bookings or all waiting ones, and returns how many moves it made.

        It does what the rule `improve` does for a new booking, and works without that rule too.
        """
        with self._turn() as engine:
            return engine.improve(engine.waiting() if requests is None else id_texts("requests", requests))

    def no_show(self, request: Id) -> None:
        """Closes a request whose riders were not at the pickup, whether or not the clock has passed it."""
        with self._turn() as engine:
            engine.no_show(id_text("request", request))

    def add_incident(
        self, from_node: Id, to_node: Id, start: TimeLike, end: TimeLike, travel_time_s: DurationLike
    ) -> None:
        """Gives a road another travel time from `start` until `end`, or closes it if that is `"closed"`.

        It becomes known at `start`. Routes are then retimed, and promises that break are told as events.
        """
        road = id_text("from_node", from_node), id_text("to_node", to_node)
        seconds = None if travel_time_s == "closed" else duration("travel_time_s", travel_time_s)
        with self._turn() as engine:
            engine.add_incident(
                road, (self._times.seconds("start", start), self._times.seconds("end", end)), seconds
            )

    def plan(self, vehicle: Id) -> Plan:
        """What a vehicle has yet to do."""
        with self._turn() as engine:
            return engine.plan(id_text("vehicle", vehicle))

    def ride(self, request: Id) -> Ride | None:
        """Where a booking stands, or None if it is not open."""
        with self._turn() as engine:
            return engine.ride(id_text("request", request))

    def take_events(self) -> list[Event]:
        """What has happened since the last call. Each vehicle's events are in order."""
        with self._turn() as engine:
            return engine.take_events()

    def _fields(self, request: Request) -> dict[str, object]:
        if not isinstance(request, Request):
            raise TypeError(f"request must be a jitney.Request, not {type(request).__name__}")
        passengers = request.passengers
        return {
            "id": id_text("id", request.id),
            "origin": place("origin", request.origin),
            "destination": place("destination", request.destination),
            "passengers": 1 if is_missing(passengers) else whole_number("passengers", passengers),
            "load": _load(request.load),
            "earliest_pickup": self._times.optional("earliest_pickup", request.earliest_pickup),
            "latest_pickup": self._times.optional("latest_pickup", request.latest_pickup),
            "deadline": self._times.optional("deadline", request.deadline),
            "max_ride_time": _optional_duration("max_ride_time_s", request.max_ride_time_s),
            "arrive_by": self._times.optional("arrive_by", request.arrive_by),
            "boarding_time": _optional_duration("boarding_time", request.boarding_time),
        }

    def __repr__(self) -> str:
        return f"<jitney.Dispatcher: {len(self.vehicles):,} vehicles at {self.now:g} s>"


def _load(load: Mapping[str, int]) -> list[tuple[str, int]]:
    return [(kind, whole_number(kind, amount)) for kind, amount in load.items() if not is_missing(amount)]


def _optional_duration(name: str, value: DurationLike | None) -> float | None:
    return None if value is None or is_missing(value) else duration(name, value)


def _stop(request: Id, kind: str) -> tuple[str, bool]:
    if kind not in ("pickup", "dropoff"):
        raise InputError(f"a stop's kind is {kind!r}, but must be pickup or dropoff")
    return id_text("request", request), kind == "pickup"
