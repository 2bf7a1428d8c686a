//! The dispatcher, step by step.
//!
//! Its methods release the GIL. The Python class around it has a lock, so that calls never overlap.

mod fleet;
mod given;
mod turns;

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use jitney::{
    Coverage, Duration, Error, History, Incident, Request, RequestId, Shift, StopKind, Time, VehicleId,
};
use jitney_io::internal::{Inputs, Prepared, Run, read_fleet};
use pyo3::prelude::*;

use self::given::{GivenRequest, GivenVehicle, Locator, Place};
pub(crate) use self::turns::Turns;
use crate::background;
use crate::calendar::Calendar;
use crate::errors::{Failure, Result};
use crate::names::Names;
use crate::network::Network;
use crate::records::{EngineQuote, Record, Records};
use crate::results::Results;
use crate::settings::Settings;
use crate::simulation::coverage;
use crate::table::{Columns, Table, array};

enum Engine {
    Own(Box<jitney::Dispatcher>),
    /// A simulation lends its dispatcher to a policy.
    Lent(Box<jitney::Simulation>),
}

#[pyclass(module = "jitney._native")]
pub(crate) struct Dispatcher {
    /// Python classes must be `Sync`, and the engine is only `Send`. It is never locked.
    engine: Mutex<Engine>,
    prepared: Prepared,
    names: Names,
    locator: Locator,
    /// The rules, the stops, the areas, and all else that its results need.
    run: Arc<Run>,
}

/// Each vehicle's list of shifts, as it was read.
#[pyclass(frozen, module = "jitney._native")]
pub(crate) struct EngineShifts(BTreeMap<String, Vec<Shift>>);

/// The vehicles of a table, their shifts, the calendar by which those count, and the reader's warnings.
type ReadFleet = (Vec<GivenVehicle<String>>, EngineShifts, Calendar, Vec<String>);

impl Dispatcher {
    fn holder(&mut self) -> &mut Engine {
        self.engine.get_mut().unwrap_or_else(PoisonError::into_inner)
    }

    fn engine(&mut self) -> &mut jitney::Dispatcher {
        match self.holder() {
            Engine::Own(dispatcher) => dispatcher,
            Engine::Lent(simulation) => simulation.dispatcher(),
        }
    }

    fn coverage(&self) -> &Coverage {
        &self.run.rules().coverage
    }

    fn ask<T: Send>(&mut self, py: Python<'_>, call: impl FnOnce(&mut jitney::Dispatcher) -> T + Send) -> T {
        let engine = self.engine();
        py.detach(|| call(engine))
    }

    fn change<T: Send>(
        &mut self,
        py: Python<'_>,
        call: impl FnOnce(&mut jitney::Dispatcher) -> jitney::Result<T> + Send,
    ) -> Result<T> {
        self.ask(py, |engine| call(engine)).map_err(|error| self.names.failure(error))
    }

    /// Adds all of them or none.
    fn add_all(&mut self, py: Python<'_>, vehicles: Vec<GivenVehicle<Place>>) -> Result<()> {
        let coverage = &self.run.rules().coverage;
        let resolved =
            vehicles.iter().map(|vehicle| vehicle.resolve(&self.locator, coverage, &mut self.names));
        let vehicles = resolved.collect::<Result<Vec<_>>>()?;
        let router = self.prepared.router().clone();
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
        Records { py, names: &self.names, network: &self.locator.network, coverage: self.coverage() }
    }

    fn request_id(&mut self, name: &str) -> RequestId {
        self.names.requests.assign(name)
    }

    /// A vehicle that was never added gets no number, because the order of the numbers settles ties.
    fn vehicle_id(&self, name: &str) -> Result<VehicleId> {
        let unknown = || Failure::Named("UnknownIdError", format!("vehicle {name:?} is not in the fleet"));
        self.names.vehicles.number(name).ok_or_else(unknown)
    }

    fn vehicle_ids(&self, names: &[String]) -> Result<Vec<VehicleId>> {
        names.iter().map(|name| self.vehicle_id(name)).collect()
    }

    fn resolve(&mut self, request: &GivenRequest) -> Result<Request> {
        request.resolve(&self.locator, &mut self.names)
    }

    /// Makes a booking, and then the reworks that are due. A simulation makes those when the policy's turn ends.
    fn book_with<T: Send>(
        &mut self,
        py: Python<'_>,
        call: impl FnOnce(&mut jitney::Dispatcher) -> jitney::Result<T> + Send,
    ) -> Result<T> {
        let is_own = matches!(self.holder(), Engine::Own(_));
        self.change(py, |engine| {
            let answer = call(engine)?;
            if is_own {
                improve(engine);
            }
            Ok(answer)
        })
    }
}

/// Reworks plans for as long as the rule `improve` has work pending, as a simulation does.
fn improve(engine: &mut jitney::Dispatcher) {
    while engine.improve() {}
}

#[pymethods]
impl Dispatcher {
    /// `places` are the stops, the area and the zones.
    #[new]
    fn new(
        py: Python<'_>,
        network: Network,
        mut settings: Settings,
        places: [Option<Table>; 3],
        record: bool,
    ) -> Result<Self> {
        let first_day = settings.options.first_date()?;
        let roads = network.clone();
        let prepared = background::run(py, None, None, move |_| roads.prepared(first_day).cloned())?;
        let [stops, area, zones] = places;
        settings.options.zones = zones.map(|table| table.0);
        let inputs = Inputs::read_places(&network.city, &coverage(stops, area)?, &settings.options)?;
        let run = Run::new(inputs, settings.rules).rates(settings.rates);
        let make = if record { jitney::Dispatcher::recording } else { jitney::Dispatcher::new };
        let engine = Engine::Own(make(prepared.router(), run.rules().clone())?.into());
        let locator = Locator::new(network, settings.options.max_snap);
        Ok(Self { engine: engine.into(), prepared, names: Names::default(), locator, run: run.into() })
    }

    fn copy(&mut self, py: Python<'_>) -> Self {
        Self {
            engine: Engine::Own(self.ask(py, |engine| engine.clone().into())).into(),
            prepared: self.prepared.clone(),
            names: self.names.clone(),
            locator: self.locator.clone(),
            run: self.run.clone(),
        }
    }

    fn result(
        &mut self,
        py: Python<'_>,
        calendar: Calendar,
        tracks: bool,
        title: Option<String>,
    ) -> Result<Results> {
        let unrecorded = || Failure::input("this dispatcher keeps no records. Make it with record=True.");
        let History { scenario, outcome, request_ids } =
            self.ask(py, |engine| engine.history()).ok_or_else(unrecorded)?;
        let usual = self.run.inputs();
        let mut day = usual.day.emptied();
        day.scenario = scenario;
        day.calendar = calendar.0.first_day().map(|_| calendar.0).or_else(|| usual.day.calendar.clone());
        self.names.label(&mut day, &request_ids);
        let mut inputs = usual.with_day(day);
        inputs.title = title.unwrap_or(inputs.title);
        let run = self.run.with_inputs(inputs).tracks(tracks);
        let prepared = &self.prepared;
        Ok(Results::new(py.detach(|| run.decided_by_policy(outcome, prepared)), &self.locator.network))
    }

    /// What may be wrong with the tables that it has read.
    fn warnings(&self) -> Vec<String> {
        self.run.inputs().day.warnings.clone()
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
            engine.check_not_simulated("advance")?;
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
        settings.options.coverage = self.coverage().clone();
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

    fn dispatch<'py>(&mut self, py: Python<'py>, request: GivenRequest) -> Record<'py> {
        let asked = self.resolve(&request)?;
        let answer =
            self.book_with(py, |engine| engine.check_decidable(&asked).map(|()| engine.dispatch(&asked)))?;
        self.records(py).answer(&asked, &answer)
    }

    fn reject<'py>(&mut self, py: Python<'py>, request: GivenRequest) -> Record<'py> {
        let asked = self.resolve(&request)?;
        let rejection = self.change(py, |engine| engine.reject(&asked))?;
        self.records(py).answer(&asked, &Err(rejection))
    }

    /// The offers, or else one rejection.
    fn quotes<'py>(
        &mut self,
        py: Python<'py>,
        request: GivenRequest,
        count: usize,
        vehicles: Option<Vec<String>>,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let asked = self.resolve(&request)?;
        let among = vehicles.map(|names| self.vehicle_ids(&names)).transpose()?;
        let found = self.ask(py, |engine| match among {
            Some(vehicles) => engine.quotes_among(&asked, &vehicles, count),
            None => engine.quotes(&asked, count),
        });
        let records = self.records(py);
        match found {
            Ok(quotes) => quotes.iter().map(|quote| records.quote(quote)).collect(),
            Err(rejection) => Ok(vec![records.answer(&asked, &Err(rejection))?]),
        }
    }

    /// The costs, the pickups and the drop-offs, row by row.
    fn quote_matrix<'py>(
        &mut self,
        py: Python<'py>,
        requests: Vec<GivenRequest>,
        vehicles: Vec<String>,
        count: usize,
    ) -> Result<[Bound<'py, PyAny>; 3]> {
        let asked = requests.iter().map(|request| self.resolve(request)).collect::<Result<Vec<_>>>()?;
        let vehicles = self.vehicle_ids(&vehicles)?;
        let matrix = self.ask(py, |engine| engine.quote_matrix(&asked, &vehicles, count));
        let times = |times: Vec<Time>| array(py, times.into_iter().map(|time| time.seconds().to_ne_bytes()));
        let costs = array(py, matrix.cost.into_iter().map(f64::to_ne_bytes));
        Ok([costs, times(matrix.pickup_time), times(matrix.dropoff_time)])
    }

    fn undecided<'py>(&mut self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let requests = self.engine().undecided();
        requests.iter().map(|request| self.records(py).request(request)).collect()
    }

    fn waiting(&mut self) -> Vec<String> {
        let ids: Vec<_> = self.engine().waiting().collect();
        ids.into_iter().map(|id| self.names.request(id).into()).collect()
    }

    fn fleet<'py>(&mut self, py: Python<'py>) -> PyResult<Columns<'py>> {
        let fleet: Vec<_> = self.engine().fleet().collect();
        fleet::columns(&self.records(py), &fleet)
    }

    fn reposition(&mut self, py: Python<'_>, vehicle: &str, place: Place) -> Result<bool> {
        let id = self.vehicle_id(vehicle)?;
        let node = self.locator.require(&place)?;
        self.change(py, |engine| engine.reposition(id, node))
    }

    fn reassign(&mut self, py: Python<'_>, request: &str, vehicle: &str) -> Result<bool> {
        let vehicle = self.vehicle_id(vehicle)?;
        let id = self.request_id(request);
        self.change(py, |engine| engine.reassign(id, vehicle))
    }

    /// Returns how often a booking went to another vehicle.
    fn improve(&mut self, py: Python<'_>, requests: Vec<String>) -> Result<u64> {
        let ids: Vec<_> = requests.iter().map(|name| self.request_id(name)).collect();
        self.change(py, |engine| {
            let before = engine.improvement().moved;
            engine.improve_around(&ids)?;
            Ok(engine.improvement().moved - before)
        })
    }

    fn explain<'py>(
        &mut self,
        py: Python<'py>,
        request: GivenRequest,
        count: usize,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let asked = self.resolve(&request)?;
        let verdicts = self.ask(py, |engine| engine.explain(&asked, count)).unwrap_or_default();
        verdicts.iter().map(|verdict| self.records(py).verdict(verdict)).collect()
    }

    fn book(&mut self, py: Python<'_>, quote: &EngineQuote) -> Result<()> {
        self.book_with(py, |engine| engine.book(&quote.0))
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
