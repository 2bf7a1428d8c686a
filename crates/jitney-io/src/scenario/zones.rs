//! Reads zones: centroids or nodes in a table, or polygons and points in GeoJSON.

use std::collections::HashMap;
use std::path::Path;

use super::fields::{POSITION, ZONE_ID};
use super::place::{Place, PlaceColumns, Zones};
use super::reader::Reader;
use super::zone::Zone;
use crate::network::{Feature, Outline, Shape, is_geojson, read_features};
use crate::table::{Field, Role, Source};
use crate::words::count;
use crate::{City, Error, Point, Result};

const NAME: Field = &["name", "zone_name", "label"];

impl Zone {
    fn at(id: &str, name: Option<&str>, place: &Place, city: &City) -> Self {
        let node = if let Place::Node(node) = *place { Some(node) } else { None };
        let centroid = match *place {
            Place::Point(Point::LonLat(pair)) => city.project(pair),
            Place::Point(Point::Xy(pair)) => Some(pair),
            _ => node.and_then(|node| city.network().position(node)),
        };
        Self { id: id.into(), name: name.map(String::from), node, centroid, outline: None }
    }
}

/// The file's path, if the zones are GeoJSON.
pub(super) fn geojson_path(source: &Source) -> Option<&Path> {
    source.path().filter(|path| is_geojson(path))
}

impl Reader<'_> {
    /// The place that stands for each zone. The zones themselves go into `zone_list`.
    pub(super) fn zones(&mut self, source: &Source) -> Result<Zones> {
        let Some(path) = geojson_path(source) else { return self.zones_in_table(source) };
        let features = read_features(path, self.places.city)?;
        self.zone_list = zones_of(features).map_err(|error| error.in_file(path))?;
        let place = |zone: &Zone| Some((zone.id.clone(), Place::Point(Point::Xy(zone.centroid?))));
        Ok(Zones(self.zone_list.iter().filter_map(place).collect()))
    }

    /// A zone in several pieces has several rows in published tables, so a repeated id is no error here.
    fn zones_in_table(&mut self, source: &Source) -> Result<Zones> {
        let table = self.open(source, Role::Zones, [ZONE_ID, NAME].into_iter().chain(POSITION.all()))?;
        let name = table.find(NAME)?;
        let id = match name {
            Some(name) if table.find(ZONE_ID)?.is_none() => name,
            _ => table.require(ZONE_ID)?,
        };
        let centroid = PlaceColumns::require(&table, &POSITION, false)?;
        let mut zones = Zones::default();
        let mut repeated = Vec::new();
        let tally = table.for_each(|row| {
            let id = row.id(id)?;
            let place = centroid.read(row, self.places.city, &zones)?;
            if zones.0.contains_key(id) {
                repeated.push(id.to_owned());
            } else {
                let name = row.filled(name).map(|name| row.text(name));
                self.zone_list.push(Zone::at(id, name, &place, self.places.city));
                zones.0.insert(id.into(), place);
            }
            Ok(())
        })?;
        if let Some(first) = repeated.first() {
            let rows = count(repeated.len() as u64, "row");
            self.warn(
                source,
                format_args!("{rows} with a repeated zone, such as {first:?}; its first row is used"),
            );
        }
        self.finish(tally);
        Ok(zones)
    }
}

/// Features that share an id are parts of one zone.
fn zones_of(features: Vec<Feature>) -> Result<Vec<Zone>> {
    let mut numbers = HashMap::new();
    let mut parts: Vec<(Zone, Vec<_>)> = Vec::new();
    for (feature, number) in features.into_iter().zip(1..) {
        let name = feature.property(NAME);
        let Some(id) = feature.property(ZONE_ID).or(feature.id.as_deref()).or(name) else {
            let error = Error::input("this zone has neither an id nor a name").at("feature", number);
            return Err(error.with_remedy("Give each feature a property called id or name"));
        };
        let index = *numbers.entry(id.to_owned()).or_insert_with(|| {
            let zone = Zone {
                id: id.into(),
                name: name.map(String::from),
                node: None,
                centroid: None,
                outline: None,
            };
            parts.push((zone, Vec::new()));
            parts.len() - 1
        });
        match feature.shape {
            Shape::Point(point) => parts[index].0.centroid = Some(point),
            Shape::Polygons(polygons) => parts[index].1.extend(polygons),
        }
    }
    let whole = |(zone, polygons): (Zone, Vec<_>)| {
        let outline = (!polygons.is_empty()).then(|| Outline::new(polygons));
        Zone { centroid: zone.centroid.or(outline.as_ref().map(Outline::centroid)), outline, ..zone }
    };
    Ok(parts.into_iter().map(whole).collect())
}
