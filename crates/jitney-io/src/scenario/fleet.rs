//! Reads a fleet that has no requests beside it, for a live dispatcher.

use jiff::civil::Date;
use jitney::{Duration, Shift, Time, Vehicle, VehicleId};

use super::InputOptions;
use super::reader::Reader;
use super::rota::Rota;
use crate::ids::Ids;
use crate::table::Source;
use crate::time::Calendar;
use crate::{City, Result};

/// What [`read_vehicles`] found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LoadedFleet {
    /// In file order. `VehicleId(i)` is the one at index `i`.
    pub vehicles: Vec<Vehicle>,
    /// The id of each.
    pub ids: Ids<VehicleId>,
    /// The column names of the kinds of load from 1 up.
    pub load_kinds: Vec<String>,
    /// The calendar, if the shifts had clock times. Its first day is that of the earliest date.
    pub calendar: Option<Calendar>,
    /// What the user should be told.
    pub warnings: Vec<String>,
    rota: Rota,
}

impl LoadedFleet {
    /// The day from which the shifts count, if they were given with dates.
    pub fn first_day(&self) -> Option<Date> {
        self.calendar.as_ref()?.first_day()
    }

    /// The vehicles, with shifts that count from the first day of `calendar`. Shifts without dates do already.
    pub fn vehicles_on(&self, calendar: &Calendar) -> Vec<Vehicle> {
        let later = self.delay(calendar);
        let mut vehicles = self.vehicles.clone();
        for vehicle in &mut vehicles {
            // Zero is also what a vehicle with no start to its shift has.
            if vehicle.shift_start > Time::ZERO {
                vehicle.shift_start = (vehicle.shift_start + later).max(Time::ZERO);
            }
            vehicle.shift_end = (vehicle.shift_end + later).max(Time::ZERO);
        }
        vehicles
    }

    /// The shifts that replace the vehicles' own: those that repeat, have a break, or came from a table of shifts.
    ///
    /// # Errors
    /// If one holds on some days of the week, and `calendar` has no first day.
    pub fn shifts_on(&self, calendar: &Calendar) -> Result<Vec<(VehicleId, Shift)>> {
        self.rota.shifts(calendar.first_day(), self.delay(calendar), Time::ZERO)
    }

    /// How long after the first day of `calendar` the fleet's own is.
    fn delay(&self, calendar: &Calendar) -> Duration {
        let own_day = self.first_day().filter(|_| calendar.is_dated());
        own_day.map_or(Duration::ZERO, |day| calendar.time(day.into()) - Time::ZERO)
    }
}

/// Reads a table of vehicles or a MATSim fleet.
pub fn read_vehicles(source: impl Into<Source>, city: &City, options: &InputOptions) -> Result<LoadedFleet> {
    read_fleet(source, None, city, options)
}

/// Reads a table of vehicles or a MATSim fleet, and a table of their shifts.
pub fn read_fleet(
    vehicles: impl Into<Source>,
    shifts: Option<&Source>,
    city: &City,
    options: &InputOptions,
) -> Result<LoadedFleet> {
    let mut reader = Reader::new(city, options)?;
    let (vehicles, ids) = reader.vehicles(&vehicles.into())?;
    if let Some(shifts) = shifts {
        reader.shifts(shifts, &ids)?;
    }
    Ok(LoadedFleet {
        vehicles,
        ids,
        load_kinds: std::mem::take(&mut reader.kinds.0),
        calendar: reader.times.calendar(),
        rota: std::mem::take(&mut reader.rota),
        warnings: reader.into_warnings(),
    })
}
