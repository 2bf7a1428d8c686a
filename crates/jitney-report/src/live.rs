//! The service's pages.

use jitney::Network;
use serde_json::Value;

use crate::data::columns::Columns;
use crate::data::roads::Roads;
use crate::data::scenery::Scenery;
use crate::html::Page;

/// The console with its live map, for the service's `/`. It holds no data, and fetches all that it shows from `v1/`.
pub fn live_html() -> String {
    Page::LIVE.html("Dispatch", &Value::Null, &[])
}

/// The driver's page, for the service's `/driver`. It holds no data either.
pub fn driver_html() -> String {
    Page::DRIVER.html("Driver", &Value::Null, &[])
}

/// The roads and scenery as the live map reads them from `v1/roads`, with whom to credit for them. They are already compressed.
pub fn live_roads(network: &Network, scenery: &Scenery, credit: Option<&str>) -> Vec<u8> {
    let mut columns = Columns::default();
    let mut roads = Roads::new(network);
    roads.name_streets(&scenery.edge_streets);
    roads.write(&mut columns);
    columns.put_json("scenery", &scenery.stored());
    columns.put_json("credit", &credit);
    columns.pack()
}
