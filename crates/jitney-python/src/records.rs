//! The dispatcher's answers, as the data classes of `jitney.records`. Fields go by position.

use jitney::{Event, EventKind, Limit, Plan, Promise, Quote, Rejection, Ride, Stop, Verdict};
use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::dispatcher::Ticket;
use crate::names::Names;
use crate::network::Network;

pub(crate) type Record<'py> = PyResult<Bound<'py, PyAny>>;

pub(crate) struct Records<'a, 'py> {
    pub(crate) py: Python<'py>,
    pub(crate) names: &'a Names,
    pub(crate) network: &'a Network,
}

impl<'py> Records<'_, 'py> {
    fn make(&self, class: &str, fields: impl PyCallArgs<'py>) -> Record<'py> {
        self.py.import("jitney.records")?.getattr(class)?.call1(fields)
    }

    fn promise(&self, promise: &Promise) -> Record<'py> {
        let Promise { earliest, latest_pickup, deadline, max_ride_time, direct, .. } = promise;
        let fields = (
            earliest.seconds(),
            latest_pickup.seconds(),
            deadline.seconds(),
            max_ride_time.seconds(),
            direct.seconds(),
        );
        self.make("Promise", fields)
    }

    pub(crate) fn quote(&self, quote: &Quote) -> Record<'py> {
        let fields = (
            self.names.request(quote.request.id),
            self.names.vehicle(quote.vehicle),
            quote.pickup_time.seconds(),
            quote.dropoff_time.seconds(),
            quote.cost,
            quote.pickup_position,
            quote.dropoff_position,
            self.promise(&quote.promise)?,
            Ticket(quote.clone()),
        );
        self.make("Quote", fields)
    }

    pub(crate) fn answer(&self, request: &str, answer: &Result<Quote, Rejection>) -> Record<'py> {
        match answer {
            Ok(quote) => self.quote(quote),
            Err(rejection) => self.make("Rejection", (request, rejection.reason.as_str())),
        }
    }

    pub(crate) fn verdict(&self, verdict: &Verdict) -> Record<'py> {
        let violation = verdict.result.as_ref().err();
        let limit = violation.map(|violation| match violation.limit {
            Limit::Capacity(kind) => self.names.kind(kind).unwrap_or(violation.limit.as_str()),
            limit => limit.as_str(),
        });
        let fields = (
            self.names.vehicle(verdict.vehicle),
            verdict.approach.seconds(),
            verdict.result.as_ref().ok().map(|quote| self.quote(quote)).transpose()?,
            limit,
            violation.and_then(|violation| violation.request).map(|id| self.names.request(id)),
            violation.map(|violation| violation.excess),
        );
        self.make("Verdict", fields)
    }

    fn stop(&self, stop: &Stop) -> Record<'py> {
        let (request, node) = (self.names.request(stop.request), self.network.name(stop.node));
        let [arrival, start, departure] = [stop.arrival, stop.start, stop.departure].map(|at| at.seconds());
        self.make("Stop", (request, stop.kind.as_str(), node, arrival, start, departure))
    }

    pub(crate) fn plan(&self, plan: &Plan) -> Record<'py> {
        let stops = plan.stops.iter().map(|stop| self.stop(stop)).collect::<PyResult<Vec<_>>>()?;
        let fields = (
            self.names.vehicle(plan.vehicle.id),
            self.network.name(plan.node),
            plan.ready.seconds(),
            plan.load.get(0),
            plan.vehicle.capacity.get(0),
            PyTuple::new(self.py, stops)?,
            PyTuple::new(self.py, plan.path.iter().map(|visit| self.network.name(visit.node)))?,
            plan.leaving,
        );
        self.make("Plan", fields)
    }

    pub(crate) fn ride(&self, ride: &Ride) -> Record<'py> {
        let fields = (
            self.names.request(ride.booking.request.id),
            self.names.vehicle(ride.vehicle),
            ride.pickup_time.seconds(),
            ride.dropoff_time.seconds(),
            ride.booking.picked_up.is_some(),
            ride.lateness.seconds(),
            self.promise(&ride.booking.promise)?,
        );
        self.make("Ride", fields)
    }

    pub(crate) fn event(&self, event: &Event) -> Record<'py> {
        let (kind, request, stop, late) = match event.kind {
            EventKind::Stopped(stop) => (stop.kind.as_str(), Some(stop.request), Some(stop), None),
            EventKind::StopUndone(stop) => ("stop-undone", Some(stop.request), Some(stop), None),
            EventKind::TookOver(id) => ("took-over", Some(id), None, None),
            EventKind::Late(id, by) => ("late", Some(id), None, Some(by.seconds())),
            EventKind::Stranded(id) => ("stranded", Some(id), None, None),
            EventKind::Cancelled(id) => ("cancelled", Some(id), None, None),
            EventKind::NoShow(id) => ("no-show", Some(id), None, None),
            EventKind::Left(_) => ("left", None, None, None),
            _ => ("replanned", None, None, None),
        };
        let (vehicle, request) =
            (self.names.vehicle(event.vehicle), request.map(|id| self.names.request(id)));
        let stop = stop.map(|stop| self.stop(&stop)).transpose()?;
        self.make("Event", (event.time.seconds(), kind, vehicle, request, stop, late))
    }
}
