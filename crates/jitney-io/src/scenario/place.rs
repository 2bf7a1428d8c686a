//! Reads a place from whichever columns give it, and finds its node.

use std::cell::OnceCell;
use std::collections::HashMap;

use jitney::NodeId;

use super::fields::PlaceFields;
use crate::table::{Column, Field, Row, Table, key};
use crate::{City, Point, Result, Snapper};

const SAME_NETWORK: &str = "Check that this file was made for this network";

#[derive(Clone, Debug)]
pub(super) enum Place {
    Node(NodeId),
    Point(Point),
    /// The id of a node or link that the network does not have.
    Unknown(Box<str>),
    /// The id of a zone that has no centroid.
    UnknownZone(Box<str>),
    /// Published records leave out a point or a zone that lies beyond their city.
    Empty,
}

#[derive(Clone, Copy, PartialEq)]
enum IdKind {
    Node,
    Link,
    Zone,
}

#[derive(Clone, Copy)]
struct PointColumns {
    pair: [Column; 2],
    in_degrees: bool,
}

pub(super) struct PlaceColumns(Ways);

enum Ways {
    Id(Column, IdKind),
    Point(PointColumns),
    /// The coordinates serve where the id is empty or unknown.
    Both(Column, IdKind, PointColumns),
}

impl PlaceColumns {
    /// With `zones`, ids are those of zones, whatever their column is called.
    pub(super) fn find(table: &Table, fields: &PlaceFields, zones: bool) -> Result<Option<Self>> {
        let is_mapped = |field: Field| !field.is_empty() && table.is_mapped(field);
        let find = |field: Field| if field.is_empty() { Ok(None) } else { table.find(field) };
        let mut pairs = [(fields.lon_lat, true), (fields.xy, false)];
        pairs.sort_by_key(|(pair, _)| !pair.iter().copied().any(is_mapped));
        let mut point = None;
        for ([east, north], in_degrees) in pairs {
            if point.is_none() {
                point =
                    find(east)?.zip(find(north)?).map(|pair| PointColumns { pair: pair.into(), in_degrees });
            }
        }
        let point_is_mapped = pairs[0].0.iter().copied().any(is_mapped);
        let mut ids = [(fields.node, IdKind::Node), (fields.link, IdKind::Link), (fields.zone, IdKind::Zone)];
        ids.sort_by_key(|&(field, kind)| (!is_mapped(field), !(zones && kind == IdKind::Zone)));
        for (field, kind) in ids {
            let Some(column) = find(field)? else { continue };
            let kind = if zones { IdKind::Zone } else { kind };
            let Some(point) = point else { return Ok(Some(Self(Ways::Id(column, kind)))) };
            // Beside coordinates, a column such as `start` more likely holds a time or an address.
            let is_certain = kind != IdKind::Zone && key(table.name(column)) == key(field[0]);
            if is_mapped(field) || (is_certain && !point_is_mapped) {
                return Ok(Some(Self(Ways::Both(column, kind, point))));
            }
        }
        Ok(point.map(|point| Self(Ways::Point(point))))
    }

    pub(super) fn require(table: &Table, fields: &PlaceFields, zones: bool) -> Result<Self> {
        Self::find(table, fields, zones)?.ok_or_else(|| {
            let node = fields.node[0];
            let lon = fields.lon_lat[0][0];
            let lat = fields.lon_lat[1][0];
            let [by_id, by_lon, by_lat] = [node, lon, lat].map(|field| table.how_to_map(field, "NAME"));
            table
                .missing(&format!("{node:?}, nor {lon:?} with {lat:?}"))
                .with_remedy(format_args!("For ids, {by_id}. For coordinates, {by_lon} and {by_lat}"))
        })
    }

    pub(super) fn zone_column(&self) -> Option<Column> {
        match self.0 {
            Ways::Id(column, IdKind::Zone) | Ways::Both(column, IdKind::Zone, _) => Some(column),
            _ => None,
        }
    }

    /// The id's column and the first coordinate's, each standing in for the other where there is only one.
    fn leading(&self) -> [Column; 2] {
        match self.0 {
            Ways::Id(column, _) | Ways::Point(PointColumns { pair: [column, _], .. }) => [column; 2],
            Ways::Both(column, _, point) => [column, point.pair[0]],
        }
    }

    pub(super) fn is_filled(&self, row: &Row<'_>) -> bool {
        self.leading().into_iter().any(|column| row.filled(Some(column)).is_some())
    }

    pub(super) fn read(&self, row: &Row<'_>, city: &City, zones: &Zones) -> Result<Place> {
        let by_point = |PointColumns { pair: [east, north], in_degrees }| {
            if row.filled(Some(east)).or(row.filled(Some(north))).is_none() {
                return Ok(Place::Empty);
            }
            let pair = [row.number(east)?, row.number(north)?];
            Ok(Place::Point(if in_degrees { Point::LonLat(pair) } else { Point::Xy(pair) }))
        };
        let by_id = |column, kind| {
            let node = match kind {
                IdKind::Node => row.lookup(column, |id| city.network().node(id))?,
                IdKind::Link => row.lookup(column, |id| city.link_end(id))?,
                IdKind::Zone if row.text(column).is_empty() => return Ok(Place::Empty),
                IdKind::Zone => {
                    let place = row.lookup(column, |id| zones.get(id))?;
                    return Ok(place.unwrap_or_else(|| Place::UnknownZone(row.text(column).into())));
                }
            };
            node.map_or_else(|| Ok(Place::Unknown(row.id(column)?.into())), |node| Ok(Place::Node(node)))
        };
        match self.0 {
            Ways::Point(point) => by_point(point),
            Ways::Both(column, kind, point) if row.filled(Some(point.pair[0])).is_some() => {
                match by_id(column, kind) {
                    Ok(known @ (Place::Node(_) | Place::Point(_))) => Ok(known),
                    _ => by_point(point),
                }
            }
            Ways::Both(column, _, point) if row.text(column).is_empty() => by_point(point),
            Ways::Id(column, kind) | Ways::Both(column, kind, _) => by_id(column, kind),
        }
    }

    /// The node of a place that must be on the network.
    pub(super) fn read_node(&self, row: &Row<'_>, places: &Places<'_>) -> Result<NodeId> {
        let [id, east] = self.leading();
        match self.read(row, places.city, &Zones::default())? {
            Place::Node(node) => Ok(node),
            Place::Point(point) => places.snapper().snap(point)?.ok_or_else(|| {
                let (cause, remedy) = places.snapper().explain(&[point]);
                let problem = format!("this is more than {} m from the network", places.max_snap);
                row.error(east, problem).with_remedy(format_args!("{remedy}: {cause}"))
            }),
            Place::Empty => Err(row.error(id, "a place is needed here").with_remedy("Fill it in")),
            Place::Unknown(_) | Place::UnknownZone(_) => {
                let is_link = matches!(self.0, Ways::Id(_, IdKind::Link) | Ways::Both(_, IdKind::Link, _));
                let problem =
                    if is_link { "the network has no such link" } else { "the network has no such node" };
                Err(row.error(id, problem).with_remedy(SAME_NETWORK))
            }
        }
    }
}

/// A network, and its snapper once a file needs one.
pub(super) struct Places<'a> {
    pub(super) city: &'a City,
    pub(super) max_snap: f64,
    snapper: OnceCell<Snapper>,
}

impl<'a> Places<'a> {
    pub(super) fn new(city: &'a City, max_snap: f64) -> Self {
        Self { city, max_snap, snapper: OnceCell::new() }
    }

    pub(super) fn snapper(&self) -> &Snapper {
        self.snapper.get_or_init(|| Snapper::new(self.city, self.max_snap))
    }

    /// The node that a cell names.
    pub(super) fn node(&self, row: &Row<'_>, column: Column) -> Result<NodeId> {
        let node = row.lookup(column, |id| self.city.network().node(id))?;
        node.ok_or_else(|| row.error(column, "the network has no such node").with_remedy(SAME_NETWORK))
    }
}

/// The centroid of each zone.
#[derive(Default)]
pub(super) struct Zones(pub(super) HashMap<String, Place>);

impl Zones {
    fn get(&self, id: &str) -> Option<Place> {
        self.0.get(id).cloned()
    }
}
