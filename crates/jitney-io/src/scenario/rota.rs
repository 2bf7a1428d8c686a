//! Gathers each vehicle's shifts from all tables.

use std::collections::BTreeMap;

use jiff::civil::Date;
use jitney::{Duration, Shift, Time, VehicleId};

use super::shift::ListedShift;
use crate::Result;

/// The shifts of a fleet.
#[derive(Clone, Debug, Default)]
pub(super) struct Rota {
    /// Each time that a vehicle enters the fleet, with the shift in that row.
    own: BTreeMap<VehicleId, Vec<(Time, ListedShift)>>,
    /// The rows of the table of shifts.
    listed: BTreeMap<VehicleId, Vec<ListedShift>>,
}

impl Rota {
    pub(super) fn join(&mut self, vehicle: VehicleId, time: Time, shift: ListedShift) {
        self.own.entry(vehicle).or_default().push((time, shift));
    }

    pub(super) fn list(&mut self, vehicle: VehicleId, shift: ListedShift) {
        self.listed.entry(vehicle).or_default().push(shift);
    }

    /// The vehicles whose duty no table ends.
    pub(super) fn always_on_duty(&self) -> impl Iterator<Item = VehicleId> {
        let unlisted = self.own.iter().filter(|(vehicle, _)| !self.listed.contains_key(vehicle));
        unlisted
            .filter(|(_, own)| own.iter().all(|(_, shift)| shift.first.end == Time::NEVER))
            .map(|(&id, _)| id)
    }

    /// The shifts that the engine needs beside the vehicles. Those that hold once are later by `delay`. Nothing
    /// happens after `horizon`.
    pub(super) fn shifts(
        &self,
        first_day: Option<Date>,
        delay: Duration,
        horizon: Time,
    ) -> Result<Vec<(VehicleId, Shift)>> {
        let mut all = Vec::new();
        for (&vehicle, own) in &self.own {
            let settle = |shift: &ListedShift| shift.delayed(delay).starting(first_day);
            let shifts = match (self.listed.get(&vehicle), &own[..]) {
                (Some(listed), _) => listed.iter().map(settle).collect::<Result<_>>()?,
                (None, _) if own.iter().all(|(_, shift)| shift.is_simple()) => Vec::new(),
                (None, [(_, only)]) => vec![settle(only)?],
                (None, _) => in_turn(own, first_day, horizon)?,
            };
            all.extend(shifts.into_iter().map(|shift| (vehicle, shift)));
        }
        Ok(all)
    }
}

/// The shifts of a vehicle that joins several times. Each holds until the next, so it is spelled out by the day.
fn in_turn(own: &[(Time, ListedShift)], first_day: Option<Date>, horizon: Time) -> Result<Vec<Shift>> {
    let mut shifts = Vec::new();
    for (index, (joins, listed)) in own.iter().enumerate() {
        let next = own.get(index + 1).map_or(Time::NEVER, |(joins, _)| *joins);
        let shift = [listed.starting(first_day)?];
        for (start, end) in Shift::periods(&shift, *joins).take_while(|(start, _)| *start < next.min(horizon))
        {
            let mut once = Shift::once(start, end.min(next));
            let days_on = if listed.repeats.is_some() { end - listed.first.end } else { Duration::ZERO };
            once.break_window = ListedShift { repeats: None, ..*listed }.delayed(days_on).first.break_window;
            // The vehicle may join after its break, or leave before it.
            once.break_window = once.break_window.filter(|_| once.check().is_ok());
            shifts.push(once);
        }
    }
    Ok(shifts)
}
