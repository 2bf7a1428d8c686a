"""Tables of nodes and of pairs of nodes as GeoDataFrames. It needs the extra `geo`, so import it late."""

from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from jitney._errors import InputError

try:
    import geopandas
    import shapely
except ImportError:
    raise ImportError("to_geodataframe needs GeoPandas: pip install 'jitney[geo]'") from None


class Positions:
    """Where nodes are. A row whose node has no position gets no geometry."""

    def __init__(self, nodes: pd.DataFrame, crs: str | None) -> None:
        self._nodes = nodes.set_index("id")
        self._crs = "EPSG:4326" if "lon" in nodes else crs
        if len(nodes) and self._nodes.isna().all(axis=None):
            raise InputError("the network's nodes have no positions. Give them x and y, or lon and lat.")

    def points(self, table: pd.DataFrame, node: str) -> geopandas.GeoDataFrame:
        places = self._of(table[node])
        return self._frame(table, shapely.points(places), np.isnan(places).any(axis=1))

    def lines(self, table: pd.DataFrame, start: str, end: str) -> geopandas.GeoDataFrame:
        ends = np.stack([self._of(table[start]), self._of(table[end])], axis=1)
        return self._frame(table, shapely.linestrings(np.nan_to_num(ends)), np.isnan(ends).any(axis=(1, 2)))

    def tracks(self, visits: pd.DataFrame) -> geopandas.GeoDataFrame:
        """A line for each vehicle, through the nodes that it visited."""
        places = self._of(visits["node"])
        is_known = ~np.isnan(places[:, 0])
        rows = visits.groupby("vehicle", sort=False).indices
        paths = [places[own][is_known[own]] for own in rows.values()]
        shapes = [shapely.LineString(path) if len(path) > 1 else None for path in paths]
        table = pd.DataFrame({"vehicle": pd.Series(list(rows), dtype=visits["vehicle"].dtype)})
        return self._frame(table, shapes, False)

    def _of(self, nodes: "pd.Series[Any]") -> npt.NDArray[np.float64]:
        return self._nodes.reindex(nodes).to_numpy(np.float64)

    def _frame(self, table: pd.DataFrame, shapes: Any, is_missing: Any) -> geopandas.GeoDataFrame:
        known = np.where(is_missing, np.array(None), np.array(shapes, dtype=object))
        geometry = geopandas.GeoSeries(known, index=table.index, crs=self._crs)
        return geopandas.GeoDataFrame(table.copy(), geometry=geometry)
