//! The fleet that fills a new database.

use std::collections::HashMap;

use jiff::civil::Date;
use jitney::{Shift, VehicleId};
use jitney_io::internal::LoadedFleet;

use super::vehicles;
use crate::api::{Id, Problem};
use crate::state::ServiceState;
use crate::storage::records::{LoadKinds, Setting};
use crate::{Error, Result};

/// A fleet whose ids the service can take.
pub(crate) struct Seed(LoadedFleet);

impl Seed {
    pub(crate) fn new(fleet: LoadedFleet) -> Result<Self> {
        if let Some((_, text)) = fleet.ids.iter().find(|(_, text)| Id::new(text).is_none()) {
            return Err(Error::input(format_args!("the vehicle {text:?} needs {}", Id::EXPECTED)));
        }
        Ok(Self(fleet))
    }

    /// The day from which the shifts count, if they were given with dates.
    pub(super) fn first_day(&self) -> Option<Date> {
        self.0.first_day()
    }
}

pub(super) fn apply(state: &mut ServiceState, Seed(fleet): &Seed) -> Result<()> {
    state.load_kinds = LoadKinds(fleet.load_kinds.clone());
    state.load_kinds.store(&mut state.recorder.changes);
    let calendar = state.clock.calendar().cloned().unwrap_or_default();
    let mut shifts: HashMap<VehicleId, Vec<Shift>> = HashMap::new();
    for (vehicle, shift) in fleet.shifts_on(&calendar).map_err(Error::input)? {
        shifts.entry(vehicle).or_default().push(shift);
    }
    for vehicle in fleet.vehicles_on(&calendar) {
        let id = fleet.ids.text(vehicle.id);
        let refused = |error| Error::input(Problem::from(error)).within(format_args!("vehicle {id:?}"));
        let number = vehicles::add(state, id.clone(), vehicle).map_err(refused)?;
        if let Some(shifts) = shifts.get(&vehicle.id) {
            state.dispatcher.set_shifts(number, shifts).map_err(refused)?;
        }
    }
    Ok(())
}
