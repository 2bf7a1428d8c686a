//! The dispatcher, step by step.
//!
//! Its methods release the GIL. The Python class around it has a lock, so that calls never overlap.

mod given;

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use jitney::{Coverage, Duration, Error, Incident, RequestId, Shift, StopKind, Time, VehicleId};
use jitney_io::internal::read_fleet;
use pyo3::prelude::*;

use self::given::{GivenRequest, GivenVehicle, Locator, Place};
use crate::background;
use crate::calendar::Calendar;
use crate::errors::{Failure, Result};
use crate::names::Names;
use crate::network::Network;
use crate::records::{EngineQuote, Records};
use crate::settings::Settings;
use crate::simulation::coverage;
use crate::table::Table;

#[pyclass(module = "jitney._native")]
pub(crate) struct Dispatcher {
    /// Python classes must be `Sync`, and the engine is only `Send`. It is never locked.
    engine: Mutex<jitney::Dispatcher>,
    router: jitney::Router,
    names: Names,
    locator: Locator,
    coverage: Coverage,
    /// What may be wrong with the stops and the area.
    warnings: Vec<String>,
}

/// Each vehicle's list of shifts, as it was read.
#[pyclass(frozen, module = "jitney._native")]
pub(crate) struct EngineShifts(BTreeMap<String, Vec<Shift>>);

/// The vehicles of a table, their shifts, the calendar by which those count, and the reader's warnings.
type ReadFleet = (Vec<GivenVehicle<String>>, EngineShifts, Calendar, Vec<String>);

impl Dispatcher {
    fn engine(&mut self) -> &mut jitney::Dispatcher {
        self.engine.get_mut().unwrap_or_else(PoisonError::into_inner)
    }

    fn ask<T: Send>(&mut self, py: Python<'_>, call: impl FnOnce(&mut jitney::Dispatcher) -> T + Send) -> T {
        let engine = self.engine();
        py.detach(|| call(engine))
    }

    fn change(
        &mut self,
        py: Python<'_>,
        call: impl FnOnce(&mut jitney::Dispatcher) -> jitney::Result<()> + Send,
    ) -> Result<()> {
        self.ask(py, |engine| call(engine)).map_err(|error| self.names.failure(error))
    }

    /// Adds all of them or none.
    fn add_all(&mut self, py: Python<'_>, vehicles: Vec<GivenVehicle<Place>>) -> Result<()> {
        let resolved =
            vehicles.iter().map(|vehicle| vehicle.resolve(&self.locator, &self.coverage, &mut self.names));
        let vehicles = resolved.collect::<Result<Vec<_>>>()?;
        let router = self.router.clone();
        self.change(py, |engine| {
            // The engine may refuse the last of many, so a dispatcher of their own tries them first.
            if vehicles.len() > 1 {
                let mut trial = jitney::Dispatcher::new(&router, engine.rules().clone())?;
                trial.advance(engine.now())?;
                vehicles.iter().try_for_each(|&vehicle| match engine.state(vehicle.id) {
                    Some(_) => Err(Error::RepeatedVehicle(vehicle.id)),
                    None => trial.add_vehicle(vehicle),
                })?;
            }
            vehicles.into_iter().try_for_each(|vehicle| engine.add_vehicle(vehicle))
        })
    }

    fn records<'py>(&self, py: Python<'py>) -> Records<'_, 'py> {
        Records { py, names: &self.names, network: &self.locator.network, coverage: &self.coverage }
    }

    fn request_id(&mut self, name: &str) -> RequestId {
        self.names.requests.assign(name)
    }

    /// A vehicle that was never added gets no number, because the order of the numbers settles ties.
    fn vehicle_id(&self, name: &str) -> Result<VehicleId> {
        let unknown = || Failure::Named("UnknownIdError", format!("vehicle {name:?} is not in the fleet"));
        self.names.vehicles.number(name).ok_or_else(unknown)
    }
}

/// Reworks plans for as long as the rule `improve` has work pending, as a simulation does.
fn improve(engine: &mut jitney::Dispatcher) {
    while engine.improve() {}
}

#[pymethods]
impl Dispatcher {
    #[new]
    fn new(
        py: Python<'_>,
        network: Network,
        mut settings: Settings,
        stops: Option<Table>,
        area: Option<Table>,
    ) -> Result<Self> {
        let first_day = settings.options.first_date()?;
        let roads = network.clone();
        let router =
            background::run(py, None, None, move |_| Ok(roads.prepared(first_day)?.router().clone()))?;
        let (coverage, warnings) = coverage(stops, area)?.read(&network.city, &settings.options)?;
        settings.rules.coverage = coverage.clone();
        let engine = jitney::Dispatcher::new(&router, settings.rules)?;
        let locator = Locator::new(network, settings.options.max_snap);
        Ok(Self { engine: engine.into(), router, names: Names::default(), locator, coverage, warnings })
    }

    fn warnings(&self) -> Vec<String> {
        self.warnings.clone()
    }

    fn now(&mut self) -> f64 {
        self.engine().now().seconds()
    }

    fn next_stop_time(&mut self) -> Option<f64> {
        self.engine().next_stop_time().map(Time::seconds)
    }

    fn advance(&mut self, py: Python<'_>, to: f64) -> Result<()> {
        let to = Time::from_seconds(to);
        self.change(py, |engine| {
            // A time that the engine refuses must leave the clock where it is.
            while let Some(due) =
                engine.next_improvement().filter(|&due| due < to && to <= Time::MAX && engine.now() <= to)
            {
                engine.advance(due.max(engine.now()))?;
                improve(engine);
            }
            engine.advance(to)
        })
    }

    /// A calendar with no first day takes the table's.
    fn read_vehicles(
        &self,
        py: Python<'_>,
        table: Table,
        shifts: Option<Table>,
        mut settings: Settings,
        mut calendar: Calendar,
    ) -> Result<ReadFleet> {
        settings.options.coverage = self.coverage.clone();
        let network = self.locator.network.clone();
        background::run(py, Some(1), None, move |_| {
            let fleet =
                read_fleet(table.0, shifts.as_ref().map(|table| &table.0), &network.city, &settings.options)?;
            if let Some(day) = fleet.first_day() {
                calendar.0.start_on(day);
            }
            let given = |vehicle| GivenVehicle::of(vehicle, &fleet, &network, &settings.options.coverage);
            let vehicles = fleet.vehicles_on(&calendar.0).iter().map(given).collect();
            let mut lists = BTreeMap::<String, Vec<Shift>>::new();
            for (vehicle, shift) in fleet.shifts_on(&calendar.0)? {
                lists.entry(fleet.ids.text(vehicle).to_string()).or_default().push(shift);
            }
            Ok((vehicles, EngineShifts(lists), calendar, fleet.warnings))
        })
    }

    /// A vehicle that is refused must not keep its number, which would win it ties once it is added.
    fn add_vehicles(&mut self, py: Python<'_>, vehicles: Vec<GivenVehicle<Place>>) -> Result<()> {
        let mark = self.names.mark();
        self.add_all(py, vehicles).inspect_err(|_| self.names.rewind(mark))
    }

    /// Sets all of them or none.
    fn set_shifts(&mut self, py: Python<'_>, shifts: &EngineShifts) -> Result<()> {
        let ids = shifts.0.keys().map(|name| self.vehicle_id(name)).collect::<Result<Vec<_>>>()?;
        self.change(py, |engine| {
            let before: Vec<_> =
                ids.iter().map(|&id| engine.shifts(id).unwrap_or_default().to_vec()).collect();
            for (done, (&id, list)) in ids.iter().zip(shifts.0.values()).enumerate() {
                if let Err(refusal) = engine.set_shifts(id, list) {
                    ids[..done]
                        .iter()
                        .zip(&before)
                        .try_for_each(|(&id, list)| engine.set_shifts(id, list))?;
                    return Err(refusal);
                }
            }
            Ok(())
        })
    }

    fn remove_vehicle(&mut self, py: Python<'_>, vehicle: &str) -> Result<()> {
        let id = self.vehicle_id(vehicle)?;
        self.change(py, |engine| engine.remove_vehicle(id))
    }

    /// `made` lists requests, each with whether its stop is the pickup.
    fn report_progress(
        &mut self,
        py: Python<'_>,
        vehicle: &str,
        place: Place,
        made: Option<Vec<(String, bool)>>,
    ) -> Result<()> {
        let id = self.vehicle_id(vehicle)?;
        let node = self.locator.require(&place)?;
        let stop = |(request, is_pickup): (String, bool)| {
            (self.request_id(&request), if is_pickup { StopKind::Pickup } else { StopKind::Dropoff })
        };
        let made: Option<Vec<_>> = made.map(|stops| stops.into_iter().map(stop).collect());
        self.change(py, |engine| engine.report_progress(id, node, made.as_deref()))
    }

    fn decide<'py>(
        &mut self,
        py: Python<'py>,
        request: GivenRequest,
        book: bool,
    ) -> Result<Bound<'py, PyAny>> {
        let asked = request.resolve(&self.locator, &mut self.names)?;
        if book && self.engine().ride(asked.id).is_some() {
            return Err(self.names.failure(Error::RepeatedRequest(asked.id)));
        }
        let answer = self.ask(py, |engine| {
            if !book {
                return engine.quote(&asked);
            }
            let answer = engine.dispatch(&asked);
            improve(engine);
            answer
        });
        Ok(self.records(py).answer(&request.id, &answer)?)
    }

    fn quotes<'py>(
        &mut self,
        py: Python<'py>,
        request: GivenRequest,
        count: usize,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let asked = request.resolve(&self.locator, &mut self.names)?;
        let quotes = self.ask(py, |engine| engine.quotes(&asked, count)).unwrap_or_default();
        quotes.iter().map(|quote| self.records(py).quote(quote)).collect()
    }

    fn explain<'py>(
        &mut self,
        py: Python<'py>,
        request: GivenRequest,
        count: usize,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let asked = request.resolve(&self.locator, &mut self.names)?;
        let verdicts = self.ask(py, |engine| engine.explain(&asked, count)).unwrap_or_default();
        verdicts.iter().map(|verdict| self.records(py).verdict(verdict)).collect()
    }

    fn book(&mut self, py: Python<'_>, quote: &EngineQuote) -> Result<()> {
        self.change(py, |engine| engine.book(&quote.0).map(|()| improve(engine)))
    }

    fn cancel(&mut self, py: Python<'_>, request: &str) -> Result<()> {
        let id = self.request_id(request);
        self.change(py, |engine| engine.cancel(id))
    }

    fn pin(&mut self, py: Python<'_>, request: &str, pinned: bool) -> Result<()> {
        let id = self.request_id(request);
        self.change(py, |engine| engine.pin(id, pinned))
    }

    fn no_show(&mut self, py: Python<'_>, request: &str) -> Result<()> {
        let id = self.request_id(request);
        self.change(py, |engine| engine.no_show(id))
    }

    fn add_incident(
        &mut self,
        py: Python<'_>,
        road: [String; 2],
        span: [f64; 2],
        travel_time: Option<f64>,
    ) -> Result<()> {
        let network = &self.locator.network;
        let [from, to] = road;
        let pairs = network.city.node_pairs(network.node(&from)?, network.node(&to)?);
        if pairs.is_empty() {
            return Err(Error::UnknownEdge(from, to).into());
        }
        let [start, end] = span.map(Time::from_seconds);
        let incident = |(from, to)| match travel_time {
            Some(seconds) => Incident::new(from, to, start, end, Duration::from_seconds(seconds)),
            None => Incident::closure(from, to, start, end),
        };
        let incidents: Vec<_> = pairs.into_iter().map(incident).collect();
        self.change(py, |engine| engine.add_incidents(&incidents))
    }

    fn vehicles(&mut self) -> Vec<String> {
        let mut ids: Vec<_> = self.engine().vehicles().collect();
        ids.sort_unstable();
        ids.into_iter().map(|id| self.names.vehicle(id).into()).collect()
    }

    fn plan<'py>(&mut self, py: Python<'py>, vehicle: &str) -> Result<Bound<'py, PyAny>> {
        let id = self.vehicle_id(vehicle)?;
        let plan = self.engine().plan(id).ok_or_else(|| self.names.failure(Error::UnknownVehicle(id)))?;
        Ok(self.records(py).plan(&plan)?)
    }

    fn ride<'py>(&mut self, py: Python<'py>, request: &str) -> PyResult<Option<Bound<'py, PyAny>>> {
        let ride = self.names.requests.number(request).and_then(|id| self.engine().ride(id));
        ride.map(|ride| self.records(py).ride(&ride)).transpose()
    }

    fn take_events<'py>(&mut self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let events = self.engine().take_events();
        events.iter().map(|event| self.records(py).event(event)).collect()
    }
}
