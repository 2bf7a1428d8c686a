//! A fleet of MATSim's DVRP extension.

use super::open::{Wanted, open};
use crate::Result;
use crate::scenario::reader::Reader;
use crate::table::{ConvertedRows, Source};

const HEADER: [&str; 5] = ["id", "start_link", "t_0", "t_1", "capacity"];

impl Reader<'_> {
    /// The vehicles as a table, or `None` if the source is no MATSim fleet.
    pub(in crate::scenario) fn matsim_fleet(&self, source: &Source) -> Result<Option<Source>> {
        // A run writes the fleet of each mode to a file of its own.
        let chosen = self.options.mode.as_ref().map(|mode| format!("{mode}_vehicles.xml"));
        let names =
            chosen.as_deref().map_or(vec!["drt_vehicles.xml", "taxi_vehicles.xml"], |name| vec![name]);
        let description = "a MATSim fleet of <vehicle id start_link t_0 t_1 capacity>";
        let Some((path, mut xml)) =
            open(source, &Wanted { names: &names, roots: &["vehicles"], description })?
        else {
            return Ok(None);
        };
        let mut rows = ConvertedRows::new(&HEADER);
        while let Some(element) = xml.next()? {
            if element.name() == "vehicle" {
                // A taxi fleet lists no capacities, and MATSim then gives each one seat.
                let cell = |name| element.get(name).unwrap_or(if name == "capacity" { "1" } else { "" });
                rows.push(element.line(), HEADER.map(cell));
            }
        }
        Ok(Some(rows.into_source(&path)))
    }
}
