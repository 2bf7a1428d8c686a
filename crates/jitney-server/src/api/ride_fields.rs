//! The fields that a request and a change to it have in common.

/// Declares a body with its own fields and then those of a ride. `serde(flatten)` would not do: it cannot refuse
/// unknown fields, nor name a faulty one.
macro_rules! with_ride_fields {
    ($(#[$attribute:meta])* $visibility:vis struct $name:ident { $($own:tt)* }) => {
        $(#[$attribute])*
        $visibility struct $name {
            $($own)*
            origin: Option<Id>,
            origin_lon: Option<f64>,
            origin_lat: Option<f64>,
            origin_x: Option<f64>,
            origin_y: Option<f64>,
            destination: Option<Id>,
            destination_lon: Option<f64>,
            destination_lat: Option<f64>,
            destination_x: Option<f64>,
            destination_y: Option<f64>,
            /// How many seats it takes. The default is 1.
            pub(crate) passengers: Option<u16>,
            /// What else it takes, by kind, such as `{"wheelchairs": 1}`.
            pub(crate) load: Option<std::collections::BTreeMap<String, u16>>,
            /// For a ride booked ahead.
            pub(crate) earliest_pickup: Option<Moment>,
            /// Replaces the limit from `--max-wait`.
            pub(crate) latest_pickup: Option<Moment>,
            /// Replaces the rules' limit on the drop-off.
            pub(crate) deadline: Option<Moment>,
            /// Replaces `--max-ride-time`.
            #[schema(minimum = 0)]
            pub(crate) max_ride_time_s: Option<f64>,
            /// For a ride that is booked by its end. The earliest pickup follows from it, unless that is given.
            pub(crate) arrive_by: Option<Moment>,
            /// Seconds added to each of its two stops.
            #[schema(minimum = 0, maximum = 86_400)]
            pub(crate) boarding_time: Option<f64>,
            /// Any text, for the driver and the dispatcher.
            #[schema(max_length = 1000)]
            pub(crate) note: Option<String>,
        }
    };
}

pub(super) use with_ride_fields;
