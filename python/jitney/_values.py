"""Single ids, counts, places and times, as the engine takes them."""

import datetime as dt
import numbers
import re
import zoneinfo
from typing import Any, SupportsFloat

import numpy as np
import pandas as pd

from jitney import _native
from jitney.errors import InputError
from jitney.records import XY, DurationLike, Id, LonLat, Place, TimeLike

_CLOCK_TIME = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
_LARGEST_COUNT = 2**32 - 1


def is_missing(value: Any) -> bool:
    return pd.isna(value) is True or pd.isna(value) is np.True_


def id_text(name: str, value: Id) -> str:
    if isinstance(value, str) and value.strip():
        return value.strip()
    if isinstance(value, str | tuple | list) or is_missing(value):
        raise InputError(f"{name} is {value!r}, but must be an id")
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value))
    return str(value)


def count(name: str, value: object, least: int = 0) -> int:
    if isinstance(value, numbers.Real) and least <= float(value) <= _LARGEST_COUNT and value % 1 == 0:
        return int(float(value))
    raise InputError(f"{name} is {value!r}, but must be a whole number from {least} to {_LARGEST_COUNT}")


def place(name: str, value: Place) -> str | tuple[bool, float, float]:
    if isinstance(value, LonLat):
        return (True, value.lon, value.lat)
    if isinstance(value, XY):
        return (False, value.x, value.y)
    return id_text(name, value)


def duration(name: str, value: DurationLike) -> float:
    if isinstance(value, dt.timedelta | np.timedelta64):
        return pd.Timedelta(value).total_seconds()
    if not isinstance(value, str) and isinstance(value, SupportsFloat):
        return float(value)
    try:
        return _native.duration(value)
    except (InputError, TypeError):
        raise InputError(f"{name} is {value!r}, but must be a duration such as 90, 90s, 15m or 1h") from None


class Clock:
    """Counts seconds on the network's clock face, from midnight of the first date that it is given."""

    def __init__(self, zone: str | None) -> None:
        self._zone = zone
        self.first_day: dt.date | None = None

    def seconds(self, name: str, value: TimeLike) -> float:
        if not is_missing(value):
            if isinstance(value, dt.datetime | np.datetime64):
                return self._dated(name, pd.Timestamp(value))
            if isinstance(value, dt.time) and value.tzinfo is None:
                return value.hour * 3600 + value.minute * 60 + value.second + value.microsecond / 1e6
            if not isinstance(value, str) and isinstance(value, dt.timedelta | SupportsFloat):
                return duration(name, value)
            if isinstance(value, str) and (seconds := self._written(name, value.strip())) is not None:
                return seconds
        raise InputError(
            f"{name} is {value!r}: this is not a time. Write seconds from midnight, HH:MM[:SS], or a date "
            "and time such as 2016-03-10 07:30."
        )

    def optional(self, name: str, value: TimeLike | None) -> float | None:
        return None if value is None or is_missing(value) else self.seconds(name, value)

    def midnight(self, day: dt.date) -> float:
        self.first_day = self.first_day or day
        return (day - self.first_day).total_seconds()

    def _written(self, name: str, text: str) -> float | None:
        if match := _CLOCK_TIME.fullmatch(text):
            return int(match[1]) * 3600 + int(match[2]) * 60 + float(match[3] or 0)
        if re.fullmatch(r"\d+(\.\d+)?", text):
            return float(text)
        try:
            # Only ISO 8601, since pandas would guess the order of day and month in anything else.
            moment = pd.Timestamp(text) if re.match(r"\d{4}-\d\d-\d\d", text) else None
        except ValueError:
            return None
        return None if moment is None else self._dated(name, moment)

    def _dated(self, name: str, moment: pd.Timestamp) -> float:
        if moment.tzinfo is not None:
            if self._zone is None:
                raise InputError(
                    f"{name} is {moment}: this time has a zone, and the network's zone is not known. "
                    'Name the network\'s zone, as in Network.load(path, time_zone="America/New_York").'
                )
            moment = moment.tz_convert(zoneinfo.ZoneInfo(self._zone)).tz_localize(None)
        return self.midnight(moment.date()) + (moment - moment.normalize()).total_seconds()
