//! The rows of a run's tables. Each field is declared once, with the way that its column is written.

use super::columns::{Coding, Columns, damaged};
use crate::Result;

/// A field's type, as a number that may be missing.
trait Cell: Copy {
    fn to_number(self) -> Option<f64>;
    fn from_number(number: Option<f64>) -> Option<Self>;
}

/// Columns that the first release did not write. Without them, their cells are missing and their tables empty.
const ADDED: [&str; 6] =
    ["edge.street", "request.door_", "request.told", "stop.approach", "stop.waited", "period."];

impl Cell for f64 {
    fn to_number(self) -> Option<f64> {
        Some(if self.is_finite() { self } else { 0.0 })
    }

    fn from_number(number: Option<f64>) -> Option<Self> {
        number
    }
}

impl Cell for u32 {
    fn to_number(self) -> Option<f64> {
        Some(self.into())
    }

    fn from_number(number: Option<f64>) -> Option<Self> {
        number.filter(|&number| f64::from(number as u32) == number).map(|number| number as u32)
    }
}

impl Cell for bool {
    fn to_number(self) -> Option<f64> {
        Some(self.into())
    }

    fn from_number(number: Option<f64>) -> Option<Self> {
        number.map(|number| number != 0.0)
    }
}

impl<T: Cell> Cell for Option<T> {
    fn to_number(self) -> Option<f64> {
        self?.to_number()
    }

    fn from_number(number: Option<f64>) -> Option<Self> {
        if number.is_some() { T::from_number(number).map(Some) } else { Some(None) }
    }
}

macro_rules! row {
    ($(#[$doc:meta])* $row:ident in $table:literal { $($(#[$about:meta])* $field:ident: $kind:ty = $coding:expr,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        pub(crate) struct $row {
            $($(#[$about])* pub(crate) $field: $kind,)+
        }

        impl $row {
            /// As it will be read back, so that a page made again is the same page.
            pub(crate) fn rounded(self) -> Self {
                Self { $($field: Cell::from_number($coding.round(self.$field.to_number())).unwrap_or_default(),)+ }
            }

            pub(super) fn write(rows: &[Self], columns: &mut Columns) {
                $(
                    let numbers = rows.iter().map(|row| row.$field.to_number());
                    columns.put_numbers(concat!($table, ".", stringify!($field)), $coding, numbers);
                )+
            }

            pub(super) fn read(columns: &Columns) -> Result<Vec<Self>> {
                let mut table: Option<Vec<Self>> = None;
                $(
                    let name = concat!($table, ".", stringify!($field));
                    let is_absent = !columns.has(name) && ADDED.iter().any(|added| name.starts_with(added));
                    let numbers = if is_absent { vec![None; table.as_ref().map_or(0, Vec::len)] } else { columns.numbers(name)? };
                    let rows = table.get_or_insert_with(|| vec![Self::default(); numbers.len()]);
                    if rows.len() != numbers.len() {
                        return Err(damaged(name));
                    }
                    for (row, number) in rows.iter_mut().zip(numbers) {
                        row.$field = Cell::from_number(number).ok_or_else(|| damaged(name))?;
                    }
                )+
                Ok(table.unwrap_or_default())
            }
        }
    };
}

const WHOLE: Coding = Coding::plain(0);
const SECONDS: Coding = Coding::plain(1);
const CLOCK: Coding = Coding::steps(1);

row! {
    /// A request. Its later times are kept as durations, which are shorter.
    Request in "request" {
        time: f64 = CLOCK,
        origin: Option<u32> = WHOLE,
        destination: Option<u32> = WHOLE,
        passengers: u32 = WHOLE,
        /// An index into [`Day::outcomes`](super::day::Day::outcomes). The stored column has this name.
        ending: u32 = WHOLE,
        /// From `time` to the earliest pickup, from which the wait and the next two count.
        notice: f64 = SECONDS,
        max_wait: Option<f64> = SECONDS,
        max_trip: Option<f64> = SECONDS,
        max_ride: Option<f64> = SECONDS,
        direct: Option<f64> = SECONDS,
        /// From `time` to the cancellation.
        cancelled_after: Option<f64> = SECONDS,
        vehicle: Option<u32> = WHOLE,
        wait: Option<f64> = SECONDS,
        ride: Option<f64> = SECONDS,
        detour: Option<f64> = SECONDS,
        late: f64 = SECONDS,
        pooled: bool = WHOLE,
        /// The wait in the first answer.
        told: Option<f64> = SECONDS,
        /// Where riders who walk set out from and go to. `origin` and `destination` are then their stops.
        door_from: Option<u32> = WHOLE,
        door_to: Option<u32> = WHOLE,
    }
}

impl Request {
    /// The passengers on board after this request's stop. At the pickup of a no-show, nobody boards.
    pub(crate) fn load_after(&self, pickup: bool, load: u32) -> u32 {
        let passengers = if self.ride.is_some() { self.passengers } else { 0 };
        if pickup { load.saturating_add(passengers) } else { load.saturating_sub(passengers) }
    }

    /// A promise that is missed by less than the rounding must still show as missed.
    pub(crate) fn visibly_late(seconds: f64) -> f64 {
        if seconds > 0.0 { seconds.max(0.1) } else { 0.0 }
    }
}

row! {
    /// A vehicle's day.
    Vehicle in "vehicle" {
        capacity: u32 = WHOLE,
        on_duty: f64 = SECONDS,
        off_duty: Option<f64> = SECONDS,
        distance_m: f64 = WHOLE,
        empty_m: f64 = WHOLE,
        /// How many rows of the table of stops are its own. They follow those of the vehicle before.
        stops: u32 = WHOLE,
    }
}

row! {
    /// A stop that was made.
    Stop in "stop" {
        request: u32 = Coding::steps(0),
        pickup: bool = WHOLE,
        start: f64 = CLOCK,
        dwell: f64 = SECONDS,
        /// The passengers on board afterwards.
        load: u32 = WHOLE,
        /// From setting off to the arrival, for an empty vehicle whose track was recorded.
        approach: Option<f64> = SECONDS,
        /// From the arrival to the start.
        waited: Option<f64> = SECONDS,
    }
}

row! {
    /// One of a vehicle's listed shifts, or a break. They are in the order of the vehicles, and then of time.
    Period in "period" {
        vehicle: u32 = Coding::steps(0),
        start: f64 = SECONDS,
        /// Missing for a shift that never ends.
        end: Option<f64> = SECONDS,
        is_break: bool = WHOLE,
    }
}

row! {
    /// Live traffic on the roads from one node to another.
    Incident in "incident" {
        from: u32 = WHOLE,
        to: u32 = WHOLE,
        start: f64 = SECONDS,
        end: f64 = SECONDS,
        /// Missing if they are closed.
        travel_time: Option<f64> = SECONDS,
    }
}

row! {
    /// A directed road. Those that leave one node are together, in the order of the nodes.
    Edge in "edge" {
        to: u32 = Coding::steps(0),
        /// Its free-flow speed in tens of km/h, by which the map tells main roads from lanes.
        class: u32 = WHOLE,
        /// Whether it has a row in [`Roads`](super::roads::Roads)' table of congestion.
        varies: bool = WHOLE,
        /// Its place among the names of streets.
        street: Option<u32> = Coding::steps(0),
    }
}
