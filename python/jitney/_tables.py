"""DataFrames to the readers' tables, and results back to DataFrames."""

import datetime as dt
import math
import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import pandas as pd

from jitney import _native

if TYPE_CHECKING:
    from jitney._native import _Columns

PathLike: TypeAlias = str | os.PathLike[str]
TableLike: TypeAlias = PathLike | pd.DataFrame


@dataclass(frozen=True)
class Cells:
    """A DataFrame as plain text and numbers, which mean the same to any version of pandas."""

    name: str
    header: list[str]
    columns: list[list[Any]]

    @classmethod
    def of(cls, name: str, frame: pd.DataFrame) -> "Cells":
        # Ids often live in a named index, as after `set_index("id")`.
        levels = [level for level in frame.index.names if level is not None and level not in frame.columns]
        if levels:
            frame = frame.reset_index(level=levels)
        columns = [_cells(column) for _, column in frame.items()]
        return cls(name, [str(label) for label in frame.columns], columns)

    def table(self) -> _native.Table:
        return _native.Table.memory(self.name, self.header, self.columns)


def to_table(name: str, given: TableLike) -> _native.Table:
    """The table for the argument called `name`."""
    if isinstance(given, pd.DataFrame):
        return Cells.of(name, given).table()
    return _native.Table.file(checked_path(name, given))


def checked_path(name: str, given: object) -> str:
    if not isinstance(given, str | os.PathLike):
        raise TypeError(f"{name} must be a path or a pandas DataFrame, not {type(given).__name__}")
    return os.fsdecode(given)


def to_frame(columns: "_Columns") -> pd.DataFrame:
    data = {
        name: np.frombuffer(values, kind) if isinstance(values, bytearray) else _text_column(values)
        for name, kind, values in columns
    }
    return pd.DataFrame(data, copy=False)


def _text_column(values: list[str | None]) -> "pd.Series[Any]":
    # Before pandas 3, `str` would turn a missing value into the text "None".
    return pd.Series(values, dtype=object if pd.__version__.startswith("2.") else "str")


def _cells(column: "pd.Series[Any]") -> list[Any]:
    """A column's values. A missing one is empty text or NaN."""
    dtype = column.dtype
    if isinstance(dtype, pd.CategoricalDtype):
        # The code of a missing value is -1.
        labels = [*_cells(pd.Series(dtype.categories)), ""]
        return [labels[code] for code in column.cat.codes.tolist()]
    if isinstance(dtype, np.dtype) and dtype.kind in "iuf":
        return column.tolist()
    if dtype.kind == "m":
        return [_clock(seconds) for seconds in column.dt.total_seconds().to_numpy(float, na_value=np.nan)]
    if isinstance(dtype, pd.DatetimeTZDtype) or (isinstance(dtype, np.dtype) and dtype.kind == "M"):
        values = _timestamps(column)
    else:
        values = [value if type(value) is str else _cell(value) for value in column.astype(object).tolist()]
    for row in np.flatnonzero(column.isna()):
        values[row] = ""
    return values


def _cell(value: object) -> object:
    if isinstance(value, np.timedelta64):
        return _clock(float(value / np.timedelta64(1, "s")))
    if isinstance(value, dt.timedelta):
        return _clock(value.total_seconds())
    if isinstance(value, np.number):
        return value.item()
    return value if isinstance(value, int | float) else str(value)


def _clock(seconds: float) -> str:
    """A duration as text that keeps its unit, which is how one from a Parquet file is read."""
    if math.isnan(seconds):
        return ""
    if not 0 <= seconds < 3600 * 2**16:
        return str(seconds)
    minutes, micros = divmod(round(seconds * 1e6), 60_000_000)
    return f"{minutes // 60:02}:{minutes % 60:02}:{micros / 1e6:09.6f}"


def _timestamps(column: "pd.Series[Any]") -> list[Any]:
    """ISO 8601 text, with offsets if there is a zone. pandas' own formatting is far slower."""
    local = column.dt.tz_localize(None).to_numpy()
    faces: list[str] = np.datetime_as_string(local, unit="us").tolist()
    if column.dt.tz is None:
        return faces
    ahead = (local - column.dt.tz_convert(None).to_numpy()) / np.timedelta64(1, "m")
    minutes = np.nan_to_num(ahead).astype(int).tolist()
    offsets = {m: f"{'-' if m < 0 else '+'}{abs(m) // 60:02}:{abs(m) % 60:02}" for m in set(minutes)}
    return [face + offsets[offset] for face, offset in zip(faces, minutes, strict=True)]
