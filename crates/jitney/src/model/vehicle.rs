//! A vehicle, as it joins the fleet.

use crate::{Error, Load, Network, NodeId, Result, Time, VehicleId};

/// A vehicle. Start from [`Vehicle::new`] and set the fields that you need.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Vehicle {
    /// Its number.
    pub id: VehicleId,
    /// Where it starts.
    pub node: NodeId,
    /// The most that it carries at once.
    pub capacity: Load,
    /// It does not move before this.
    pub shift_start: Time,
    /// It has left its last stop by then. [`Time::NEVER`] by default.
    pub shift_end: Time,
    /// Where it must be back by `shift_end`. It sets off for there as late as it can.
    pub depot: Option<NodeId>,
    /// The number of the only area whose requests it takes.
    #[doc(hidden)]
    pub area: Option<u32>,
}

impl Vehicle {
    /// A vehicle with this many seats that is always on duty.
    pub fn new(id: VehicleId, node: NodeId, seats: u32) -> Self {
        Self {
            id,
            node,
            capacity: Load::seats(seats),
            shift_start: Time::ZERO,
            shift_end: Time::NEVER,
            depot: None,
            area: None,
        }
    }

    /// Checks what a [`Dispatcher`](crate::Dispatcher) on this network would check.
    pub fn check(&self, network: &Network) -> Result<()> {
        [Some(self.node), self.depot].into_iter().flatten().try_for_each(|node| network.check(node))?;
        self.shift_start.check("shift_start")?;
        self.shift_end.check_limit("shift_end")?;
        if self.shift_end < self.shift_start {
            let expected = format!("at or after shift_start, which is {}", self.shift_start);
            return Err(Error::invalid("shift_end", self.shift_end, expected));
        }
        Ok(())
    }
}
