//! The names under which each column is recognised.

use crate::table::{Cells, Field, Hint};
use crate::time::Weekdays;

pub(super) const REQUEST_ID: Field = &["id", "request_id", "trip_id", "booking_id", "order_id", "ride_id"];
pub(super) const BOOKING_TIME: Field = &[
    "time",
    "request_time",
    "rq_time",
    "request_datetime",
    "requested_at",
    "booking_time",
    "booking_datetime",
    "booked_at",
    "order_time",
];
/// Where records have no time of asking, that of the pickup stands in.
pub(super) const PICKUP_TIME: Field = &[
    "time",
    "tpep_pickup_datetime",
    "lpep_pickup_datetime",
    "pickup_datetime",
    "trip_pickup_datetime",
    "pickup_time",
    "departure_time",
    "depart",
    "start_time",
    "started_at",
    "trip_start_timestamp",
];
pub(super) const ANY_TIME: Field = &["time", "timestamp", "datetime"];
pub(super) const DATE: Field =
    &["date", "pickup_date", "trip_date", "service_date", "travel_date", "shift_date", "start_date"];
pub(super) const BOOKING_DATE: Field = &["request_date", "booking_date", "order_date"];
/// For a table whose times have no dates.
pub(super) const DATE_HINT: Hint = Hint::new(DATE, Cells::Any, &["date", "datum", "day", "weekday"]);
pub(super) const TRIP_COUNT: Field = &[
    "trips",
    "trip_count",
    "trips_count",
    "num_trips",
    "n_trips",
    "number_of_trips",
    "total_trips",
    "rides",
    "ride_count",
    "requests",
    "journeys",
    "count",
    "flow",
    "flows",
    "demand",
    "volume",
];
pub(super) const PASSENGERS: Field = &[
    "passengers",
    "passenger_count",
    "number_passenger",
    "number_of_passengers",
    "num_passengers",
    "riders",
    "persons",
    "people",
    "pax",
    "party_size",
    "seats",
];
pub(super) const EARLIEST_PICKUP: Field = &["earliest_pickup", "earliest_pickup_time"];
pub(super) const LATEST_PICKUP: Field = &["latest_pickup", "latest_pickup_time"];
pub(super) const DEADLINE: Field =
    &["deadline", "latest_dropoff", "latest_dropoff_time", "latest_arrival", "latest_arrival_time"];
pub(super) const ARRIVE_BY: Field = &["arrive_by", "arrive_by_time", "appointment_time"];
pub(super) const BOARDING_TIME: Field = &["boarding_time", "boarding_time_s"];
pub(super) const CANCEL_TIME: Field = &["cancel_time", "cancellation_time", "cancelled_at", "canceled_at"];
pub(super) const NO_SHOW: Field = &["no_show"];
pub(super) const MAX_RIDE_TIME: Field = &["max_ride_time", "max_ride_time_s"];

pub(super) const VEHICLE_ID: Field = &["id", "vehicle_id", "vehicle", "veh_id"];
pub(super) const CAPACITY: Field = &["capacity", "seats", "max_passengers"];
pub(super) const SHIFT_START: Field = &["shift_start", "start_time", "t_0"];
pub(super) const SHIFT_END: Field = &["shift_end", "end_time", "t_1"];
pub(super) const START_OF_SHIFT: Field = &["start", "shift_start", "start_time"];
pub(super) const END_OF_SHIFT: Field = &["end", "shift_end", "end_time"];
pub(super) const DAYS: Field = Weekdays::COLUMN;
pub(super) const BREAK_EARLIEST: Field = &["break_earliest", "break_start"];
pub(super) const BREAK_LATEST: Field = &["break_latest"];
pub(super) const BREAK_DURATION: Field = &["break_duration", "break_duration_s"];
pub(super) const AREA: Field = &["area", "area_id"];

pub(super) const STOP_ID: Field = &["id", "stop_id"];
pub(super) const STOP_NAME: Field = &["name", "stop_name"];
pub(super) const LOCATION_TYPE: Field = &["location_type"];

pub(super) const FROM: Field = &["from", "from_node", "origin", "source"];
pub(super) const TO: Field = &["to", "to_node", "destination", "target"];
pub(super) const DEPART: Field = &["depart", "departure", "departure_time", "time"];
pub(super) const START: Field = &["start", "start_time"];
pub(super) const END: Field = &["end", "end_time"];
pub(super) const TRAVEL_TIME: Field = &["travel_time_s", "travel_time"];

pub(super) const NAMED_VEHICLE: Field = &["vehicle", "vehicle_id", "veh_id", "id"];
pub(super) const EVENT: Field = &["event", "change", "action"];

pub(super) const ZONE_ID: Field = &["id", "zone_id", "location_id", "taz", "zone"];

/// The ways in which a file can give one place.
pub(super) struct PlaceFields {
    pub(super) node: Field,
    pub(super) lon_lat: [Field; 2],
    pub(super) xy: [Field; 2],
    pub(super) zone: Field,
    /// A MATSim link.
    pub(super) link: Field,
}

impl PlaceFields {
    pub(super) fn all(&self) -> impl Iterator<Item = Field> + use<> {
        let [lon, lat] = self.lon_lat;
        let [x, y] = self.xy;
        [self.node, lon, lat, x, y, self.zone, self.link].into_iter().filter(|field| !field.is_empty())
    }
}

/// Joins each word for a place to each word for a coordinate.
macro_rules! place {
    ([$($word:literal),+], node: $node:expr, zone: $zone:expr, link: $link:expr) => {
        PlaceFields {
            node: $node,
            lon_lat: [
                &[$(
                    concat!($word, "lon"),
                    concat!($word, "lng"),
                    concat!($word, "long"),
                    concat!($word, "longitude")
                ),+],
                &[$(concat!($word, "lat"), concat!($word, "latitude")),+],
            ],
            xy: [&[$(concat!($word, "x")),+], &[$(concat!($word, "y")),+]],
            zone: $zone,
            link: $link,
        }
    };
}

pub(super) const ORIGIN: PlaceFields = place!(
    ["origin_", "pickup_", "start_", "from_", "orig_", "o_", "pu_", "pickup_centroid_"],
    node: &["origin", "origin_node", "pickup_node", "start_node", "from_node", "start", "from", "pickup"],
    zone: &["origin_zone", "pu_location_id", "pickup_location_id", "pickup_zone", "start_zone", "from_zone"],
    link: &["origin_link", "from_link", "from_link_id"]
);
pub(super) const DESTINATION: PlaceFields = place!(
    ["destination_", "dropoff_", "end_", "to_", "dest_", "d_", "do_", "dropoff_centroid_"],
    node: &["destination", "destination_node", "dropoff_node", "end_node", "to_node", "end", "to", "dropoff"],
    zone: &["destination_zone", "do_location_id", "dropoff_location_id", "dropoff_zone", "end_zone", "to_zone"],
    link: &["destination_link", "to_link", "to_link_id"]
);
pub(super) const POSITION: PlaceFields = place!(
    ["", "start_", "centroid_"],
    node: &["node", "node_id", "start_node"],
    zone: &[],
    link: &["link", "start_link"]
);
pub(super) const STOP_POSITION: PlaceFields =
    place!(["", "stop_"], node: &["node", "node_id"], zone: &[], link: &["link"]);
pub(super) const DEPOT: PlaceFields =
    place!(["depot_"], node: &["depot", "depot_node"], zone: &[], link: &["depot_link"]);
