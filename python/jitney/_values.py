"""Single ids, counts, places and durations, as the engine takes them."""

import datetime as dt
import numbers
from collections.abc import Iterable
from typing import Any, SupportsFloat

import numpy as np
import pandas as pd

from jitney import _native
from jitney._errors import InputError
from jitney._records import XY, DurationLike, Id, LonLat, Place

_LARGEST_COUNT = 2**32 - 1


def is_missing(value: Any) -> bool:
    missing = pd.isna(value)
    return missing is True or missing is np.True_


def id_text(name: str, value: Id) -> str:
    if isinstance(value, str) and value.strip():
        return value.strip()
    if isinstance(value, str | tuple | list) or is_missing(value):
        raise InputError(f"{name} is {value!r}, but must be an id")
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value))
    return str(value)


def id_texts(name: str, values: Iterable[Id]) -> list[str]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"{name} is {values!r}, but must be a list of ids")
    return [id_text(name, value) for value in values]


def whole_number(name: str, value: object, least: int = 0) -> int:
    if type(value) is int and least <= value <= _LARGEST_COUNT:
        return value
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
    if type(value) is float:
        return value
    if isinstance(value, dt.timedelta | np.timedelta64):
        return pd.Timedelta(value).total_seconds()
    if not isinstance(value, str) and isinstance(value, SupportsFloat):
        return float(value)
    try:
        return _native.duration(value)
    except (InputError, TypeError):
        raise InputError(f"{name} is {value!r}, but must be a duration such as 90, 90s, 15m or 1h") from None
