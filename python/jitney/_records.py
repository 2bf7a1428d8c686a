"""What a `Dispatcher` is asked and what it answers.

Times are seconds from midnight of the first day. A limit that does not apply is `math.inf`.
Answers are keyword-only, so that no caller relies on the order of their fields, and they can gain more.
"""

import datetime as dt
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, Literal, SupportsFloat, TypeAlias

from jitney._public import public

if TYPE_CHECKING:
    import numpy as np
    import numpy.typing as npt


@public
@dataclass(frozen=True)
class LonLat:
    """A WGS 84 point, which is snapped to the nearest node."""

    lon: float
    lat: float


@public
@dataclass(frozen=True)
class XY:
    """A point in the network's own coordinates, which is snapped to the nearest node."""

    x: float
    y: float


Id: TypeAlias = str | SupportsFloat
"""Text, or a number that stands for its text: `12`, `12.0` and `"12"` are the same id."""

Place: TypeAlias = Id | LonLat | XY
"""A node's id, or a point."""

TimeLike: TypeAlias = SupportsFloat | str | dt.timedelta | dt.time | dt.datetime
"""Seconds, `"08:30"`, a time since midnight, a time of day, or a date and time."""

DurationLike: TypeAlias = SupportsFloat | str | dt.timedelta
"""Seconds, `"15m"` or a timedelta."""


@public
@dataclass(frozen=True)
class Request:
    """A request for a ride. Limits that are missing (None, NaN or NaT) come from the rules.

    `load` holds what it needs besides seats, by the names of the columns, such as `{"wheelchairs": 1}`.
    `arrive_by` books the ride by its end, and `boarding_time` is added to each of its two stops.
    """

    id: Id
    origin: Place
    destination: Place
    passengers: int = 1
    _: KW_ONLY
    earliest_pickup: TimeLike | None = None
    latest_pickup: TimeLike | None = None
    deadline: TimeLike | None = None
    max_ride_time_s: DurationLike | None = None
    load: Mapping[str, int] = field(default_factory=dict, hash=False)
    arrive_by: TimeLike | None = None
    boarding_time: DurationLike | None = None


@public
@dataclass(frozen=True, kw_only=True)
class Promise:
    """The limits that a request is held to, and the fastest travel time between its ends.

    `told_pickup` is the pickup time in the first answer, from which the rule `pickup_window` counts.
    In a service with stops, it names them and the walks, and its limits hold at the stops.
    """

    earliest_pickup: float
    latest_pickup: float
    deadline: float
    max_ride_time_s: float
    direct_s: float
    told_pickup: float | None = None
    pickup_stop: str | None = None
    dropoff_stop: str | None = None
    walk_to_s: float | None = None
    walk_from_s: float | None = None


@public
@dataclass(frozen=True, kw_only=True)
class Quote:
    """One vehicle's best offer. It can be booked until the clock, the fleet or the traffic changes.

    `cost` is the objective's value in seconds. The positions count the vehicle's present stops that would
    come before the pickup and before the drop-off.
    """

    request: str
    vehicle: str
    pickup_time: float
    dropoff_time: float
    cost: float
    pickup_position: int
    dropoff_position: int
    promise: Promise

    # The dispatcher sets this on each quote. It is no field, so a table or a copy of quotes has only data.
    _engine_quote: ClassVar[Any] = None

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "_engine_quote"}


@public
@dataclass(frozen=True, eq=False, kw_only=True)
class QuoteMatrix:
    """Arrays with a row for each of `requests` and a column for each of `vehicles`.

    Each cell is what that vehicle would offer if that request alone were booked, or infinity for no offer.
    """

    requests: list[str]
    vehicles: list[str]
    cost: "npt.NDArray[np.float64]"
    pickup_time: "npt.NDArray[np.float64]"
    dropoff_time: "npt.NDArray[np.float64]"


@public
@dataclass(frozen=True, kw_only=True)
class Rejection:
    """The answer to a request that cannot be served. It is false, and `reason` is as in `requests.csv`."""

    request: str
    reason: str

    def __bool__(self) -> Literal[False]:
        return False


@public
@dataclass(frozen=True, kw_only=True)
class Verdict:
    """How one vehicle, `approach_s` from the origin, fares with a request.

    It has a `quote`, or else the `limit` that rules it out, the request whose limit that is (None for the
    vehicle's own), and the `excess` in seconds or units of load.
    """

    vehicle: str
    approach_s: float
    quote: Quote | None
    limit: str | None
    limit_of: str | None
    excess: float | None


@public
@dataclass(frozen=True, kw_only=True)
class Stop:
    """A stop, planned or made. Limits apply to `start`."""

    request: str
    kind: Literal["pickup", "dropoff"]
    node: str
    arrival: float
    start: float
    departure: float


@public
@dataclass(frozen=True, kw_only=True)
class Break:
    """A driver's break, which may still move within its window."""

    node: str
    start: float
    end: float


@public
@dataclass(frozen=True, kw_only=True)
class Plan:
    """What a vehicle has yet to do. It can set off from `node` at `ready`. `path` is the nodes ahead."""

    vehicle: str
    node: str
    ready: float
    passengers: int
    capacity: int
    stops: tuple[Stop, ...]
    path: tuple[str, ...]
    leaving: bool
    breaks: tuple[Break, ...] = ()


@public
@dataclass(frozen=True, kw_only=True)
class Ride:
    """Where an open booking stands. `late_s` is by how much its times miss the promise."""

    request: str
    vehicle: str
    pickup_time: float
    dropoff_time: float
    on_board: bool
    late_s: float
    promise: Promise


@public
@dataclass(frozen=True, kw_only=True)
class Event:
    """Something that happened to a vehicle.

    `kind` is `pickup`, `dropoff` or `stop-undone` (each with its `stop`), `late` (with its `late_s`),
    `reassigned`, `stops-changed`, `stranded`, `cancelled`, `no-show`, `replanned`, `break-started`,
    `shift-ended` or `left`. Later releases may add kinds.
    """

    time: float
    kind: str
    vehicle: str
    request: str | None
    stop: Stop | None
    late_s: float | None
