//! The fleet that fills a new database.

use std::collections::HashSet;

use jiff::civil::Date;
use jitney::{Duration, Time, Vehicle};
use jitney_io::internal::LoadedFleet;

use super::vehicles;
use crate::api::{Id, Problem};
use crate::state::ServiceState;
use crate::storage::records::{LoadKinds, Setting};
use crate::{Error, Result};

pub(crate) struct Seed {
    vehicles: Vec<(Id, Vehicle)>,
    load_kinds: Vec<String>,
    /// The day from which the shifts count, if they were given with dates.
    pub(super) first_day: Option<Date>,
}

impl Seed {
    pub(crate) fn new(fleet: LoadedFleet) -> Result<Self> {
        let mut seen = HashSet::new();
        let check = |(text, vehicle): (&String, Vehicle)| match Id::new(text) {
            Some(id) if seen.insert(id.0.clone()) => Ok((id, vehicle)),
            Some(_) => Err(Error::input(format_args!("two vehicles have the id {text:?}"))),
            None => Err(Error::input(format_args!("the vehicle {text:?} needs {}", Id::EXPECTED))),
        };
        Ok(Self {
            vehicles: fleet.ids.iter().zip(fleet.vehicles).map(check).collect::<Result<_>>()?,
            load_kinds: fleet.load_kinds,
            first_day: fleet.calendar.and_then(|calendar| calendar.first_day()),
        })
    }
}

pub(super) fn apply(state: &mut ServiceState, seed: &Seed) -> Result<()> {
    state.load_kinds = LoadKinds(seed.load_kinds.clone());
    state.load_kinds.store(&mut state.recorder.changes);
    let days = state.clock.calendar().zip(seed.first_day);
    let later = days.map_or(Duration::ZERO, |(calendar, day)| calendar.until(day));
    for (id, mut vehicle) in seed.vehicles.iter().cloned() {
        // Zero is also what a vehicle with no start to its shift has.
        if vehicle.shift_start > Time::ZERO {
            vehicle.shift_start = (vehicle.shift_start + later).max(Time::ZERO);
        }
        vehicle.shift_end = (vehicle.shift_end + later).max(Time::ZERO);
        vehicles::add(state, id.0.clone(), vehicle)
            .map_err(|error| Error::input(Problem::from(error)).within(format_args!("vehicle {:?}", id.0)))?;
    }
    Ok(())
}
