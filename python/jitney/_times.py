"""Single times, in any of their spellings, as seconds."""

import datetime as dt
import re
from typing import SupportsFloat

import numpy as np
import pandas as pd

from jitney import _native
from jitney._errors import InputError
from jitney._records import TimeLike
from jitney._values import duration, is_missing

_CLOCK_TIME = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")


class TimeReader:
    """Turns Python's times into seconds. Dates go to the calendar, which starts on the first of them."""

    def __init__(self, calendar: _native.Calendar) -> None:
        self.calendar = calendar

    def seconds(self, name: str, value: TimeLike) -> float:
        if not is_missing(value):
            if type(value) is float:
                return value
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
        if moment.tzinfo is not None and not self.calendar.has_zone():
            raise InputError(
                f"{name} is {moment}: this time has a zone, and the network's zone is not known. "
                'Name the network\'s zone, as in Network.load(path, time_zone="America/New_York").'
            )
        seconds, self.calendar = self.calendar.seconds(moment.isoformat())
        return seconds
