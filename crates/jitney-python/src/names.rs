//! The caller's names for requests, vehicles and kinds of load.

use jitney::{Error, Load, RequestId, VehicleId};
use jitney_io::internal::Ids;

use crate::errors::{Failure, Result};

#[derive(Default)]
pub(crate) struct Names {
    pub(crate) requests: Ids<RequestId>,
    pub(crate) vehicles: Ids<VehicleId>,
    /// The kinds of load from 1 up.
    kinds: Ids<usize>,
}

impl Names {
    pub(crate) fn request(&self, id: RequestId) -> &str {
        self.requests.text(id)
    }

    pub(crate) fn vehicle(&self, id: VehicleId) -> &str {
        self.vehicles.text(id)
    }

    /// How many vehicles and kinds of load have numbers.
    pub(crate) fn mark(&self) -> [usize; 2] {
        [self.vehicles.len(), self.kinds.len()]
    }

    /// Forgets those that came after a [`Self::mark`].
    pub(crate) fn rewind(&mut self, [vehicles, kinds]: [usize; 2]) {
        self.vehicles.truncate(vehicles);
        self.kinds.truncate(kinds);
    }

    /// The name of a kind of load, or `None` for seats.
    pub(crate) fn kind(&self, kind: usize) -> Option<&str> {
        Some(self.kinds.text(kind.checked_sub(1)?))
    }

    pub(crate) fn load(&mut self, seats: u32, others: &[(String, u32)]) -> Result<Load> {
        others.iter().try_fold(Load::seats(seats), |load, (name, amount)| {
            if self.kinds.number(name).is_none() && self.kinds.len() + 1 == Load::KINDS {
                let most = Load::KINDS - 1;
                return Err(Failure::input(format_args!(
                    "{name:?} is one more than the {most} kinds of load allowed"
                )));
            }
            Ok(load.with(1 + self.kinds.assign(name), *amount))
        })
    }

    /// The engine's refusal, with the caller's ids in place of its numbers.
    pub(crate) fn failure(&self, error: Error) -> Failure {
        let (class, number, name) = match error {
            Error::StaleQuote => return Failure::Named("StaleQuoteError", error.to_string()),
            Error::UnknownRequest(id) => ("UnknownIdError", id.0, self.request(id)),
            Error::RepeatedRequest(id) => ("InputError", id.0, self.request(id)),
            Error::OnBoard(id) => ("OnBoardError", id.0, self.request(id)),
            Error::UnknownVehicle(id) => ("UnknownIdError", id.0, self.vehicle(id)),
            Error::RepeatedVehicle(id)
            | Error::Overloaded(id)
            | Error::CutOff(id)
            | Error::ShiftsBreakPromise(id) => ("InputError", id.0, self.vehicle(id)),
            _ => return error.into(),
        };
        Failure::Named(class, error.to_string().replacen(&number.to_string(), &format!("{name:?}"), 1))
    }
}
