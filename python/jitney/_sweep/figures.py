"""The tidy table of a sweep: a row for each run."""

from collections.abc import Sequence

import pandas as pd

from jitney._sweep.study import Settings, Summary

_COUNTS = [
    "requests",
    "served",
    "rejected",
    "cancelled",
    "no_shows",
    "stranded",
    "late",
    "pooled",
    "passengers_served",
    "vehicles",
    "vehicles_used",
    "exact_queries",
]
_REASONS = [
    "impossible-deadline",
    "invalid",
    "no-vehicle",
    "off-network",
    "stranded",
    "too-many-passengers",
    "unreachable",
    "no-stop",
    "outside-area",
    "walkable",
]
_SPREADS = ["wait_s", "ride_s", "detour_s", "late_s"]
_MEASURES = [
    "served_share",
    "pooled_share",
    "empty_share",
    *(f"{name}_{part}" for name in _SPREADS for part in ["mean", "p50", "p90", "p99", "max"]),
    *(f"distance_m_{part}" for part in ["total", "empty", "repositioning"]),
    "dispatch_seconds",
    "vehicle_hours_in_service",
    "vehicle_hours_busy",
    "passenger_km",
    "rides_per_vehicle_hour",
    "cost",
    "cost_per_ride",
]


def table(points: Sequence[Settings], outcomes: Sequence[Summary | BaseException]) -> pd.DataFrame:
    rows = [_flat(outcome) if isinstance(outcome, dict) else {} for outcome in outcomes]
    # A summary has only the reasons that occurred, but the columns must not depend on the day.
    reasons = [f"rejected_by_reason_{reason}" for reason in _REASONS]
    rows = [dict.fromkeys(reasons, 0) | row if row else row for row in rows]
    # A failed run leaves gaps, which must not turn the counts of the others into floats.
    whole = "int64" if all(rows) else "Int64"
    kinds = dict.fromkeys(_MEASURES, "float64") | dict.fromkeys([*_COUNTS, *reasons], whole)
    figures = pd.DataFrame(rows, columns=[*_COUNTS, *_MEASURES, *reasons]).astype(kinds)
    figures.columns = [name.replace("by_reason_", "").replace("-", "_") for name in figures.columns]
    errors = [None if isinstance(outcome, dict) else describe(outcome) for outcome in outcomes]
    figures["error"] = pd.Series(errors, dtype=object)
    return pd.concat([pd.DataFrame([dict(point) for point in points]), figures], axis="columns")


def describe(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"


def _flat(summary: Summary) -> dict[str, object]:
    groups = {name: parts for name, parts in summary.items() if isinstance(parts, dict)}
    return summary | {
        f"{name}_{part}": value for name, parts in groups.items() for part, value in parts.items()
    }
