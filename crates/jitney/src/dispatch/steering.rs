//! The calls with which a policy of one's own overrules the dispatcher's choices. None can break a promise.

use super::admission::admit;
use super::answers::{Quote, QuoteMatrix, Rejection};
use super::dispatcher::Dispatcher;
use super::journal::Decision;
use super::{change, improvement, quotes, rebalance};
use crate::{NodeId, Request, RequestId, Result, VehicleId, VehicleStatus};

impl Dispatcher {
    /// As [`Self::quotes`], from these vehicles only. One that is not in service makes no offer.
    pub fn quotes_among(
        &mut self,
        request: &Request,
        vehicles: &[VehicleId],
        count: usize,
    ) -> Result<Vec<Quote>, Rejection> {
        let among = self.engine.candidates(vehicles);
        quotes::quotes(&mut self.engine, request, among.as_deref(), count.max(1))
    }

    /// What each request would cost in each vehicle, if it alone were booked. Each row has only the offers of its
    /// `count` best vehicles, which are found much faster than all.
    pub fn quote_matrix(
        &mut self,
        requests: &[Request],
        vehicles: &[VehicleId],
        count: usize,
    ) -> QuoteMatrix {
        let among = self.engine.candidates(vehicles);
        let mut matrix = QuoteMatrix::default();
        for request in requests {
            let offers = quotes::quotes(&mut self.engine, request, among.as_deref(), count.max(1));
            matrix.push_row(vehicles, offers.unwrap_or_default());
        }
        matrix
    }

    /// Turns a request away, so that it counts in the results. The reason is `NoVehicle`, unless the request has a
    /// fault of its own.
    pub fn reject(&mut self, request: &Request) -> Result<Rejection> {
        self.check_decidable(request)?;
        self.journal();
        let rejection = match admit(&mut self.engine, request) {
            Ok(admitted) => quotes::why_unplaced(&mut self.engine, &admitted.booking),
            Err(rejection) => rejection,
        };
        self.record_answer(self.now(), request, Decision::Rejected(rejection));
        Ok(rejection)
    }

    /// The requests that a [`Simulation`](crate::Simulation) has handed over and that have no answer yet, the oldest
    /// first. Their limits count from when they were made, and one is rejected when its latest pickup passes.
    pub fn undecided(&self) -> Vec<Request> {
        self.engine.undecided.list(|_| true).iter().map(|asked| asked.request).collect()
    }

    /// Sends an idle vehicle to a node, where it stays. It takes bookings on the way, and one that is due ends the
    /// drive. The drive counts as empty distance.
    ///
    /// Returns false, and changes nothing, if the vehicle is not [idle](VehicleStatus::idle), no road leads there, or
    /// the drive would delay a later stop, a break or the end of its shift.
    pub fn reposition(&mut self, id: VehicleId, node: NodeId) -> Result<bool> {
        let engine = &mut self.engine;
        let number = engine.fleet.number(id)?;
        engine.context.network().check(node)?;
        let is_idle =
            engine.fleet.motions[number].status(engine.solution.schedule(number), engine.now()).idle;
        Ok(is_idle && rebalance::send(engine, number, node))
    }

    /// Moves a booking to its best place in a vehicle, under the same promise, also if it is pinned.
    ///
    /// Returns false, and changes nothing, if a promise would break in either vehicle or the pickup is fixed, as it
    /// is once the riders are on board.
    pub fn reassign(&mut self, id: RequestId, vehicle: VehicleId) -> Result<bool> {
        self.engine.fleet.number(vehicle)?;
        change::reassign(&mut self.engine, id, vehicle)
    }

    /// Reworks the plans around each of these bookings now, as [`Rules::improve`](crate::Rules::improve) does for a
    /// new one. It works without that rule too, and heeds `effort`, `freeze` and pins.
    pub fn improve_around(&mut self, bookings: &[RequestId]) -> Result<()> {
        bookings.iter().try_for_each(|&id| self.engine.schedule_of(id).map(drop))?;
        improvement::around(&mut self.engine, bookings);
        Ok(())
    }

    /// The bookings whose riders have yet to board, by vehicle and then in the order of their pickups.
    pub fn waiting(&self) -> impl Iterator<Item = RequestId> {
        self.engine.fleet.in_service(&self.engine.solution).flat_map(|(_, schedule)| schedule.waiting())
    }

    /// Each vehicle in brief, by id. That is much less work than a [`Self::plan`] for each.
    pub fn fleet(&self) -> impl Iterator<Item = VehicleStatus> {
        let engine = &self.engine;
        let status = |&number: &usize| {
            engine.fleet.motions[number].status(engine.solution.schedule(number), engine.now())
        };
        engine.fleet.numbers.values().map(status)
    }
}
