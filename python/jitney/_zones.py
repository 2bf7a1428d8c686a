"""Zones around centres, and the moves that share vehicles out among them. Distances are straight lines."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
import numpy.typing as npt
import pandas as pd

from jitney._errors import InputError, UnknownIdError
from jitney._network import Floats, Network

_Nodes: TypeAlias = Sequence[object] | npt.NDArray[Any]
_ROUNDS_OF_K_MEANS = 20


class Zones:
    def __init__(self, network: Network, centres: list[str]) -> None:
        self.centres = centres
        self._plane = _plane(network)
        if not centres:
            raise InputError("centres is empty. Give at least one node.")
        if unknown := [node for node in centres if node not in self._plane.index]:
            raise UnknownIdError(f"the network has no node {unknown[0]!r}")
        self._points = self._at(centres)

    @classmethod
    def among(cls, network: Network, nodes: list[str], count: int) -> "Zones":
        """Clusters nodes by k-means, starting from some that lie far apart. Each centre is one of them."""
        points = _plane(network).loc[nodes].to_numpy()
        if (places := len(np.unique(points, axis=0))) < count:
            raise InputError(f"centres is {count}, but the requests start at only {places} places")
        means = points[:1].copy()
        while len(means) < count:
            means = np.vstack([means, points[_distances(points, means).min(axis=1).argmax()]])
        for _ in range(_ROUNDS_OF_K_MEANS):
            nearest = _distances(points, means).argmin(axis=1)
            for zone in np.unique(nearest):
                means[zone] = points[nearest == zone].mean(axis=0)
        return cls(network, [nodes[index] for index in _distances(points, means).argmin(axis=0)])

    def count(self, nodes: _Nodes) -> npt.NDArray[np.intp]:
        """How many of the nodes lie in each zone."""
        zones = _distances(self._at(nodes), self._points).argmin(axis=1)
        return np.bincount(zones, minlength=len(self.centres))

    def moves(self, nodes: _Nodes, weights: Floats) -> Iterator[tuple[int, int]]:
        """Shares out the vehicles at these nodes by weight. Each move is a vehicle's index and its new zone.

        The shortest move from a zone that has too many to one that has too few is made first.
        """
        if not weights.any():
            return
        distances = _distances(self._at(nodes), self._points)
        zones = distances.argmin(axis=1)
        surplus = self.count(nodes) - _apportion(len(nodes), weights)
        is_moved = np.zeros(len(nodes), dtype=bool)
        while (surplus < 0).any():
            is_open = np.outer((surplus[zones] > 0) & ~is_moved, surplus < 0)
            vehicle, zone = divmod(int(np.where(is_open, distances, np.inf).argmin()), len(weights))
            is_moved[vehicle] = True
            surplus[zones[vehicle]] -= 1
            surplus[zone] += 1
            yield vehicle, zone

    def _at(self, nodes: _Nodes) -> Floats:
        return self._plane.to_numpy()[self._plane.index.get_indexer(pd.Index(list(nodes)))]


def _plane(network: Network) -> pd.DataFrame:
    """Each node's position, on axes with one scale."""
    nodes = network.nodes.set_index("id")
    if nodes.isna().any(axis=None):
        raise InputError("zones need a position for every node of the network")
    return (
        nodes.assign(lon=nodes["lon"] * np.cos(np.radians(nodes["lat"].mean()))) if "lon" in nodes else nodes
    )


def _distances(points: Floats, others: Floats) -> Floats:
    return np.asarray(np.linalg.norm(points[:, np.newaxis] - others, axis=2))


def _apportion(total: int, weights: Floats) -> npt.NDArray[np.intp]:
    """Whole numbers in proportion to the weights, by largest remainder."""
    exact = total * weights / weights.sum()
    whole: npt.NDArray[np.intp] = exact.astype(np.intp)
    whole[np.argsort(whole - exact, kind="stable")[: total - whole.sum()]] += 1
    return whole
