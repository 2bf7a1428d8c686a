//! The stops of a MATSim transit schedule, which its DRT extension uses too.

use super::open::{Wanted, open};
use crate::Result;
use crate::table::{ConvertedRows, Source};

const ATTRIBUTES: [&str; 5] = ["id", "name", "linkRefId", "x", "y"];
const HEADER: [&str; 5] = ["id", "name", "link", "x", "y"];

/// The stops as a table, or `None` if the source is no transit schedule.
pub(in crate::scenario) fn stops(source: &Source) -> Result<Option<Source>> {
    let wanted = Wanted {
        names: &["stops.xml", "transitSchedule.xml"],
        roots: &["transitSchedule"],
        description: "a MATSim transit schedule of <stopFacility id x y linkRefId>",
    };
    let Some((path, mut xml)) = open(source, &wanted)? else { return Ok(None) };
    let mut rows = ConvertedRows::new(&HEADER);
    while let Some(element) = xml.next()? {
        if element.name() == "stopFacility" {
            rows.push(element.line(), ATTRIBUTES.map(|name| element.get(name).unwrap_or_default()));
        }
    }
    Ok(Some(rows.into_source(&path)))
}
