//! Reads the polygons that a service covers.

use std::collections::HashSet;
use std::path::Path;

use jitney::ServiceArea;

use super::reader::Reader;
use crate::network::{Feature, Outline, Shape, read_features};
use crate::words::count;
use crate::{City, Error, Result};

impl Reader<'_> {
    /// An area for each feature, in the order of the file.
    pub(super) fn areas(&mut self, path: &Path) -> Result<Vec<ServiceArea>> {
        let city = self.places.city;
        let mut ids = HashSet::new();
        let read = |(feature, number): (Feature, u64)| {
            area(feature, city, &mut ids).map_err(|error| error.at("feature", number).in_file(path))
        };
        let areas = read_features(path, city)?.into_iter().zip(1..).map(read).collect::<Result<Vec<_>>>()?;
        let empty = areas.iter().filter(|area| area.is_empty()).count();
        if empty == areas.len() {
            let remedy = "Check that it lies on this network, in WGS 84 with the longitude first";
            return Err(Error::input("it holds no node of the network").in_file(path).with_remedy(remedy));
        } else if empty > 0 {
            self.warn(
                &path.into(),
                format_args!("no node of the network lies in {}", count(empty as u64, "area")),
            );
        }
        Ok(areas)
    }
}

fn area(feature: Feature, city: &City, ids: &mut HashSet<String>) -> Result<ServiceArea> {
    let id = feature.id.clone().or_else(|| feature.property(&["id", "area_id", "name"]).map(String::from));
    if let Some(id) = id.as_ref().filter(|&id| !ids.insert(id.clone())) {
        return Err(Error::input(format_args!("an earlier area has the id {id:?} too"))
            .with_remedy("Give each its own id, or join them in one MultiPolygon"));
    }
    let Shape::Polygons(polygons) = feature.shape else {
        return Err(Error::input("this is a point").with_remedy("Give polygons only"));
    };
    let outline = Outline::new(polygons);
    if let Some(fault) = outline.fault() {
        return Err(Error::input(format_args!("this polygon is not valid: {fault}"))
            .with_remedy("Draw it again, or repair it in a GIS"));
    }
    let network = city.network();
    let inside =
        network.nodes().filter(|&node| network.position(node).is_some_and(|at| outline.contains(at)));
    Ok(ServiceArea::new(id, inside))
}
