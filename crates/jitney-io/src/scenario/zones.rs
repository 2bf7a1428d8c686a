//! Reads the centroids that stand for zones.

use super::fields::{POSITION, ZONE_ID};
use super::place::{PlaceColumns, Zones};
use super::reader::Reader;
use crate::Result;
use crate::table::{Role, Source};
use crate::words::count;

impl Reader<'_> {
    /// A zone in several pieces has several rows in published tables, so a repeated id is no error here.
    pub(super) fn zones(&mut self, source: &Source) -> Result<Zones> {
        let table = self.open(source, Role::Zones, [ZONE_ID].into_iter().chain(POSITION.all()))?;
        let id = table.require(ZONE_ID)?;
        let centroid = PlaceColumns::require(&table, &POSITION, false)?;
        let mut zones = Zones::default();
        let mut repeated = Vec::new();
        let tally = table.for_each(|row| {
            let id = row.id(id)?;
            let place = centroid.read(row, self.places.city, &zones)?;
            if zones.0.contains_key(id) {
                repeated.push(id.to_owned());
            } else {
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
