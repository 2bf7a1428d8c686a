//! Reads polygons and points from GeoJSON, into a network's own coordinates.

use std::io::Read;
use std::path::Path;

use geojson::feature::Id;
use geojson::{GeoJson, GeometryValue, JsonValue, PolygonType, Position};
use jitney::Coordinates;

use super::City;
use super::globe::is_on_earth;
use super::outline::{Outline, Ring};
use crate::file::unpack;
use crate::table::key;
use crate::{Error, Result};

/// One feature of a file.
#[derive(Clone, Debug)]
pub(crate) struct Feature {
    /// Its own id, apart from its properties.
    pub(crate) id: Option<String>,
    /// Those that are text or numbers, by their [`key`].
    properties: Vec<(String, String)>,
    pub(crate) shape: Shape,
}

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Point([f64; 2]),
    Polygons(Vec<Vec<Ring>>),
}

impl Feature {
    /// The first of these properties that it has.
    pub(crate) fn property(&self, names: &[&str]) -> Option<&str> {
        let named = |name: &&str| self.properties.iter().find(|(own, _)| *own == key(name));
        names.iter().find_map(named).map(|(_, value)| value.as_str())
    }
}

impl Outline {
    /// All the polygons of a file.
    pub(crate) fn read(path: &Path, city: &City) -> Result<Self> {
        let polygons = |feature: Feature| match feature.shape {
            Shape::Polygons(polygons) => Ok(polygons),
            Shape::Point(_) => {
                Err(Error::input("it holds a point").in_file(path).with_remedy("Give polygons only"))
            }
        };
        let all = read_features(path, city)?.into_iter().map(polygons).collect::<Result<Vec<_>>>()?;
        Ok(Self::new(all.concat()))
    }
}

/// Whether the file starts as a JSON object does. A pipe is not looked into.
pub(crate) fn is_geojson(path: &Path) -> bool {
    let mut start = Vec::new();
    let is_read =
        path.is_file() && unpack::open(path).is_ok_and(|file| file.take(256).read_to_end(&mut start).is_ok());
    is_read && encoding_rs::UTF_8.decode(&start).0.trim_start().starts_with('{')
}

/// At least one feature.
pub(crate) fn read_features(path: &Path, city: &City) -> Result<Vec<Feature>> {
    let mut bytes = Vec::new();
    unpack::open(path)?.read_to_end(&mut bytes).map_err(|error| Error::reading(path, &error))?;
    parse(&encoding_rs::UTF_8.decode(&bytes).0, city).map_err(|error| error.in_file(path))
}

fn parse(text: &str, city: &City) -> Result<Vec<Feature>> {
    let unreadable =
        |error| Error::input(format_args!("this is not GeoJSON ({error})")).with_remedy("Export it again");
    let features = match text.parse().map_err(unreadable)? {
        GeoJson::FeatureCollection(collection) => collection.features,
        GeoJson::Feature(feature) => vec![feature],
        GeoJson::Geometry(geometry) => vec![geometry.into()],
    };
    if features.is_empty() {
        return Err(Error::input("it holds no feature").with_remedy("Export it again, with its polygons"));
    }
    let convert = |(feature, number): (geojson::Feature, u64)| {
        convert(feature).map_err(|error| error.at("feature", number))
    };
    let mut features = features.into_iter().zip(1..).map(convert).collect::<Result<Vec<_>>>()?;
    project(&mut features, city)?;
    Ok(features)
}

fn convert(feature: geojson::Feature) -> Result<Feature> {
    let point = |position: &Position| {
        let pair = position.as_slice().first_chunk().copied();
        pair.ok_or_else(|| Error::input("a position has fewer than two numbers"))
    };
    let rings = |polygon: &PolygonType| -> Result<Vec<Ring>> {
        polygon.iter().map(|ring| ring.iter().map(point).collect()).collect()
    };
    let shape = match feature.geometry.as_ref().map(|geometry| &geometry.value) {
        Some(GeometryValue::Point { coordinates }) => Shape::Point(point(coordinates)?),
        Some(GeometryValue::Polygon { coordinates }) => Shape::Polygons(vec![rings(coordinates)?]),
        Some(GeometryValue::MultiPolygon { coordinates }) => {
            Shape::Polygons(coordinates.iter().map(rings).collect::<Result<_>>()?)
        }
        _ => {
            return Err(Error::input("this is neither a polygon nor a point")
                .with_remedy("Remove it, or give it such a shape"));
        }
    };
    let property = |(name, value): (String, JsonValue)| match value {
        JsonValue::String(text) if !text.trim().is_empty() => Some((key(&name), text.trim().into())),
        JsonValue::Number(number) => Some((key(&name), spelled(&number))),
        _ => None,
    };
    let id = feature.id.map(|id| match id {
        Id::String(text) => text,
        Id::Number(number) => spelled(&number),
    });
    Ok(Feature {
        id,
        properties: feature.properties.into_iter().flatten().filter_map(property).collect(),
        shape,
    })
}

/// A whole number that passed through floating point is still the same id.
fn spelled(number: &serde_json::Number) -> String {
    let text = number.to_string();
    text.strip_suffix(".0").unwrap_or(&text).into()
}

/// GeoJSON is in longitude and latitude. A network in `x` and `y` also takes a file in its own coordinates.
fn project(features: &mut [Feature], city: &City) -> Result<()> {
    let mut points: Vec<&mut [f64; 2]> = Vec::new();
    for feature in features {
        match &mut feature.shape {
            Shape::Point(point) => points.push(point),
            Shape::Polygons(polygons) => points.extend(polygons.iter_mut().flatten().flatten()),
        }
    }
    let in_degrees = points.iter().all(|point| is_on_earth(**point));
    if !in_degrees && city.network().coordinates() == Coordinates::LonLat {
        return Err(Error::input("its positions are not longitude and latitude")
            .with_remedy("Export it in WGS 84 (EPSG:4326)"));
    }
    let network = city.network();
    let is_in_metres = network.nodes().filter_map(|node| network.position(node)).any(|at| !is_on_earth(at));
    if in_degrees && is_in_metres && city.crs().is_none() && !points.is_empty() {
        let error =
            Error::input("it is in longitude and latitude, but the network has x and y in an unknown system");
        return Err(error.with_remedy("Name the network's system, as in --crs EPSG:32632"));
    }
    for point in points.into_iter().filter(|_| in_degrees) {
        *point = city.project(*point).unwrap_or(*point);
    }
    Ok(())
}
