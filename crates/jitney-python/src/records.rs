//! The dispatcher's answers, as the package's data classes.

use jitney::{
    Break, Coverage, Event, EventKind, Limit, Plan, Promise, Quote, Rejection, Request, Ride, Stop, Time,
    Verdict,
};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyTuple};

use crate::instance::instance;
use crate::names::Names;
use crate::network::Network;

/// The engine's own form of a quote.
#[pyclass(frozen, module = "jitney._native")]
pub(crate) struct EngineQuote(pub(crate) jitney::Quote);

pub(crate) type Record<'py> = PyResult<Bound<'py, PyAny>>;

pub(crate) struct Records<'a, 'py> {
    pub(crate) py: Python<'py>,
    pub(crate) names: &'a Names,
    pub(crate) network: &'a Network,
    pub(crate) coverage: &'a Coverage,
}

impl<'py> Records<'_, 'py> {
    fn promise(&self, promise: &Promise) -> Record<'py> {
        let stop = |end: usize| {
            let node = promise.walks?.stops[end];
            Some(self.coverage.stop_id(node).unwrap_or(self.network.name(node)))
        };
        instance!(self.py, "Promise" {
            earliest_pickup: promise.earliest.seconds(),
            latest_pickup: promise.latest_pickup.seconds(),
            deadline: promise.deadline.seconds(),
            max_ride_time_s: promise.max_ride_time.seconds(),
            direct_s: promise.direct.seconds(),
            told_pickup: promise.told_pickup.map(Time::seconds),
            pickup_stop: stop(0),
            dropoff_stop: stop(1),
            walk_to_s: promise.walks.map(|walks| walks.to_pickup.seconds()),
            walk_from_s: promise.walks.map(|walks| walks.from_dropoff.seconds()),
        })
    }

    pub(crate) fn quote(&self, quote: &Quote) -> Record<'py> {
        instance!(self.py, "Quote" {
            request: self.names.request(quote.request.id),
            vehicle: self.names.vehicle(quote.vehicle),
            pickup_time: quote.pickup_time.seconds(),
            dropoff_time: quote.dropoff_time.seconds(),
            cost: quote.cost,
            pickup_position: quote.pickup_position,
            dropoff_position: quote.dropoff_position,
            promise: self.promise(&quote.promise)?,
            _engine_quote: EngineQuote(quote.clone()),
        })
    }

    /// A request that is on the network.
    pub(crate) fn request(&self, request: &Request) -> Record<'py> {
        let load = self.names.kinds().map(|(kind, name)| (name, request.load.get(kind)));
        let boarding_time = request.boarding_time.seconds();
        instance!(self.py, "Request" {
            id: self.names.request(request.id),
            origin: self.network.name(request.origin),
            destination: self.network.name(request.destination),
            passengers: request.load.get(0),
            earliest_pickup: request.earliest_pickup.map(Time::seconds),
            latest_pickup: request.latest_pickup.map(Time::seconds),
            deadline: request.deadline.map(Time::seconds),
            max_ride_time_s: request.max_ride_time.map(jitney::Duration::seconds),
            load: load.filter(|&(_, amount)| amount > 0).into_py_dict(self.py)?,
            arrive_by: request.arrive_by.map(Time::seconds),
            boarding_time: (boarding_time > 0.0).then_some(boarding_time),
        })
    }

    pub(crate) fn answer(&self, request: &Request, answer: &Result<Quote, Rejection>) -> Record<'py> {
        match answer {
            Ok(quote) => self.quote(quote),
            Err(rejection) => instance!(self.py, "Rejection" {
                request: self.names.request(request.id),
                reason: rejection.reason.as_str(),
            }),
        }
    }

    pub(crate) fn verdict(&self, verdict: &Verdict) -> Record<'py> {
        let violation = verdict.result.as_ref().err();
        let limit = violation.map(|violation| match violation.limit {
            Limit::Capacity(kind) => self.names.kind(kind).unwrap_or(violation.limit.as_str()),
            limit => limit.as_str(),
        });
        instance!(self.py, "Verdict" {
            vehicle: self.names.vehicle(verdict.vehicle),
            approach_s: verdict.approach.seconds(),
            quote: verdict.result.as_ref().ok().map(|quote| self.quote(quote)).transpose()?,
            limit: limit,
            limit_of: violation.and_then(|violation| violation.request).map(|id| self.names.request(id)),
            excess: violation.map(|violation| violation.excess),
        })
    }

    fn stop(&self, stop: &Stop) -> Record<'py> {
        instance!(self.py, "Stop" {
            request: self.names.request(stop.request),
            kind: stop.kind.as_str(),
            node: self.network.name(stop.node),
            arrival: stop.arrival.seconds(),
            start: stop.start.seconds(),
            departure: stop.departure.seconds(),
        })
    }

    fn taken_break(&self, taken: &Break) -> Record<'py> {
        instance!(self.py, "Break" {
            node: self.network.name(taken.node),
            start: taken.start.seconds(),
            end: taken.end.seconds(),
        })
    }

    pub(crate) fn plan(&self, plan: &Plan) -> Record<'py> {
        let stops = plan.stops.iter().map(|stop| self.stop(stop)).collect::<PyResult<Vec<_>>>()?;
        let breaks = plan.breaks.iter().map(|taken| self.taken_break(taken)).collect::<PyResult<Vec<_>>>()?;
        instance!(self.py, "Plan" {
            vehicle: self.names.vehicle(plan.vehicle.id),
            node: self.network.name(plan.node),
            ready: plan.ready.seconds(),
            passengers: plan.load.get(0),
            capacity: plan.vehicle.capacity.get(0),
            stops: PyTuple::new(self.py, stops)?,
            path: PyTuple::new(self.py, plan.path.iter().map(|visit| self.network.name(visit.node)))?,
            leaving: plan.leaving,
            breaks: PyTuple::new(self.py, breaks)?,
        })
    }

    pub(crate) fn ride(&self, ride: &Ride) -> Record<'py> {
        instance!(self.py, "Ride" {
            request: self.names.request(ride.booking.request.id),
            vehicle: self.names.vehicle(ride.vehicle),
            pickup_time: ride.pickup_time.seconds(),
            dropoff_time: ride.dropoff_time.seconds(),
            on_board: ride.booking.picked_up.is_some(),
            late_s: ride.lateness.seconds(),
            promise: self.promise(&ride.booking.promise)?,
        })
    }

    pub(crate) fn event(&self, event: &Event) -> Record<'py> {
        let (kind, request, stop, late) = match event.kind {
            EventKind::Stopped(stop) => (stop.kind.as_str(), Some(stop.request), Some(stop), None),
            EventKind::StopUndone(stop) => ("stop-undone", Some(stop.request), Some(stop), None),
            EventKind::Reassigned(id) => ("reassigned", Some(id), None, None),
            EventKind::StopsChanged(id, _) => ("stops-changed", Some(id), None, None),
            EventKind::Late(id, by) => ("late", Some(id), None, Some(by.seconds())),
            EventKind::Stranded(id) => ("stranded", Some(id), None, None),
            EventKind::Cancelled(id) => ("cancelled", Some(id), None, None),
            EventKind::NoShow(id) => ("no-show", Some(id), None, None),
            EventKind::Left(_) => ("left", None, None, None),
            EventKind::BreakStarted(_) => ("break-started", None, None, None),
            EventKind::ShiftEnded => ("shift-ended", None, None, None),
            _ => ("replanned", None, None, None),
        };
        instance!(self.py, "Event" {
            time: event.time.seconds(),
            kind: kind,
            vehicle: self.names.vehicle(event.vehicle),
            request: request.map(|id| self.names.request(id)),
            stop: stop.map(|stop| self.stop(&stop)).transpose()?,
            late_s: late,
        })
    }
}
