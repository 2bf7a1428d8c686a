//! Reads the stops of a service.

use std::collections::HashMap;
use std::path::Path;

use jitney::{NodeId, Stops};

use super::fields::{LOCATION_TYPE, STOP_ID, STOP_NAME, STOP_POSITION};
use super::place::PlaceColumns;
use super::reader::Reader;
use super::unique::UniqueIds;
use super::{gtfs, matsim};
use crate::table::{Role, Source};
use crate::{Error, Result};

/// In place of a file, it lets riders meet a vehicle at every node.
const ANY: &str = "any";

impl Reader<'_> {
    /// The stops, and how riders know each listed one.
    pub(super) fn stops(&mut self, source: &Source) -> Result<(Stops, HashMap<NodeId, String>)> {
        let city = self.places.city;
        if source.path() == Some(Path::new(ANY)) {
            let stops = Stops::new(city.meeting_points().map(|node| (node, None)), city.footways());
            return Ok((stops, HashMap::new()));
        }
        let converted = match source.path().map(gtfs::stops).transpose()?.flatten() {
            None => matsim::stops(source)?,
            feed => feed,
        };
        let fields = [STOP_ID, STOP_NAME, LOCATION_TYPE].into_iter().chain(STOP_POSITION.all());
        let table = self.open(converted.as_ref().unwrap_or(source), Role::Stops, fields)?;
        let id = table.require(STOP_ID)?;
        let name = table.find(STOP_NAME)?;
        let location_type = table.find(LOCATION_TYPE)?;
        let position = PlaceColumns::require(&table, &STOP_POSITION, false)?;

        let mut stops = Vec::new();
        let mut names = HashMap::new();
        let mut claimed = UniqueIds::default();
        let tally = table.for_each(|row| {
            // In GTFS, the other types are stations and their parts, at which no vehicle stops.
            if row.filled(location_type).map(|column| row.number(column)).transpose()?.unwrap_or(0.0) != 0.0 {
                return Ok(());
            }
            let node = position.read_node(row, &self.places)?;
            stops.push((node, Some(claimed.claim(row, id)?.to_string())));
            names.entry(node).or_insert_with(|| row.text(row.filled(name).unwrap_or(id)).to_string());
            Ok(())
        })?;
        if stops.is_empty() {
            let remedy = "List the stops, or give --stops any to let riders meet a vehicle at every node";
            return Err(Error::input("it lists no stops").in_file(source.name()).with_remedy(remedy));
        }
        self.finish(tally);
        Ok((Stops::new(stops, city.footways()), names))
    }
}
