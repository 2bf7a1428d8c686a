"""Keyword arguments, spelled as the command line's flags would have them."""

import datetime as dt
import difflib
import math
import os
from collections.abc import Collection, Iterable, Mapping
from typing import SupportsFloat, TypeAlias

import numpy as np
import pandas as pd

from jitney import _native
from jitney._errors import InputError

Setting: TypeAlias = str | bool | SupportsFloat | dt.timedelta | dt.time | dt.date | Mapping[str, str] | None

RULES = ("preset", *(rule[0] for rule in _native.rules()))
READING = (
    "allow_off_network",
    "columns",
    "date_order",
    "decimal",
    "encoding",
    "first_day",
    "max_snap",
    "sheet",
    "shifts_once",
    "skip_bad_rows",
    "time_unit",
    "time_zone",
)
COSTS = ("cost_per_hour", "cost_per_km")
SIMULATING = (*RULES, *READING, *COSTS, "capacity", "fleet", "from_", "mode", "sample", "seed", "until")


def rules() -> pd.DataFrame:
    """Every rule's keyword, with its default, its value in the paper's preset, its syntax and meaning."""
    columns = ["rule", "default", "paper", "syntax", "meaning"]
    return pd.DataFrame(_native.rules(), columns=columns).set_index("rule")


def check_names(names: Iterable[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            close = difflib.get_close_matches(str(name), known, n=1)
            remedy = f"Did you mean {close[0]}?" if close else f"Use one of: {', '.join(known)}."
            raise InputError(f'there is no rule or option called "{name}". {remedy}')


def parse(settings: Mapping[str, Setting], known: Collection[str]) -> _native.Settings:
    check_names(settings, known)
    columns = settings.get("columns") or {}
    if not isinstance(columns, Mapping):
        raise InputError(
            f'columns is {columns!r}, but must map fields to columns, as in {{"time": "Booked"}}'
        )
    values = [(name, _spell(value)) for name, value in settings.items() if name != "columns"]
    return _native.Settings(values, sorted((field, str(column)) for field, column in columns.items()))


def for_stops(stops: object) -> dict[str, Setting]:
    """Riders at a stop board together, unless a rule says otherwise."""
    return {} if stops is None else {"shared_dwell": True}


def as_flags(keywords: Mapping[str, object]) -> dict[str, object]:
    """The keywords as `settings` in a summary has them. A DataFrame has no path, so it is left out."""
    flags: dict[str, object] = {}
    for name, value in keywords.items():
        if name in RULES or value is None or value is False or isinstance(value, pd.DataFrame):
            continue
        if isinstance(value, Mapping):
            flags["column"] = [f"{field}={column}" for field, column in value.items()]
        elif name == "time_unit":
            flags[name] = str(value).split(",")
        elif isinstance(value, list):
            flags[name] = [_spell(item) for item in value]
        else:
            flags[name.rstrip("_")] = True if value is True else _spell(value)
    return {name: value for name, value in flags.items() if value != []}


def _spell(value: object) -> str | None:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, bool | np.bool_):
        return "on" if value else "off"
    if isinstance(value, dt.timedelta | np.timedelta64):
        return str(pd.Timedelta(value).total_seconds())
    if isinstance(value, float | np.floating) and value == math.inf:
        return "none"
    return None if value is None else str(value)
