//! A simulated day that stops for a policy.

use jitney::{Duration, NodeId, Simulation, Turn};
use jitney_io::internal::Run;
use pyo3::prelude::*;
use pyo3::types::PyFloat;

use super::given::Locator;
use super::{Dispatcher, Engine};
use crate::background;
use crate::calendar::Calendar;
use crate::errors::{Failure, Result};
use crate::names::Names;
use crate::network::Network;
use crate::results::Results;
use crate::settings::Settings;
use crate::simulation::{Day, Recording, Tables};

#[pyclass(frozen, module = "jitney._native")]
pub(crate) struct Turns {
    /// It holds the simulation until the day is over.
    #[pyo3(get)]
    dispatcher: Py<Dispatcher>,
    /// The day's calendar, or else the network's.
    #[pyo3(get)]
    calendar: Calendar,
}

fn simulation(dispatcher: &mut Dispatcher) -> Result<&mut Simulation> {
    match dispatcher.holder() {
        Engine::Lent(simulation) => Ok(simulation),
        Engine::Own(_) => Err(Failure::other("the simulated day is over")),
    }
}

#[pymethods]
impl Turns {
    #[new]
    fn new(
        py: Python<'_>,
        network: Network,
        tables: Tables,
        settings: Settings,
        recording: Recording,
        interval: Option<f64>,
        threads: Option<i64>,
    ) -> Result<Self> {
        let locator = Locator::new(network.clone(), settings.options.max_snap);
        let day = Day::new(tables, settings)?;
        let dispatcher = background::run(py, threads, None, move |_| {
            let run = day.read(&locator.network, recording)?;
            let prepared = locator.network.prepared(run.first_day())?.clone();
            let mut simulation = run.start(&prepared)?;
            interval.map_or(Ok(()), |seconds| simulation.set_interval(Duration::from_seconds(seconds)))?;
            let names = Names::of(&run.inputs().day);
            Ok(Dispatcher {
                engine: Engine::Lent(simulation.into()).into(),
                prepared,
                names,
                locator,
                run: run.into(),
            })
        })?;
        let calendar =
            dispatcher.run.inputs().day.calendar.clone().map_or_else(|| network.calendar(), Calendar);
        Ok(Self { dispatcher: Py::new(py, dispatcher)?, calendar })
    }

    /// The next request, or the time of the interval's turn, or `None` at the end of the day.
    fn next_turn<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let mut dispatcher = self.dispatcher.try_borrow_mut(py)?;
        let simulation = simulation(&mut dispatcher)?;
        match py.detach(|| simulation.next_turn()) {
            Some(Turn::Request(request)) => dispatcher.records(py).request(&request).map(Some),
            Some(_) => Ok(Some(PyFloat::new(py, dispatcher.now()).into_any())),
            None => Ok(None),
        }
    }

    /// How many requests have been made, and of how many.
    fn progress(&self, py: Python<'_>) -> PyResult<(usize, usize)> {
        let mut dispatcher = self.dispatcher.try_borrow_mut(py)?;
        let made = simulation(&mut dispatcher)?.requests_made();
        Ok((made, dispatcher.run.inputs().day.scenario.trips.len()))
    }

    /// The origin of each of the day's requests that starts on the network.
    fn origins(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        let dispatcher = self.dispatcher.try_borrow(py)?;
        let origins = dispatcher.run.inputs().day.scenario.trips.iter().map(|trip| trip.request.origin);
        let known = origins.filter(|&node| node != NodeId::NOWHERE);
        Ok(known.map(|node| dispatcher.locator.network.name(node).into()).collect())
    }

    /// Plays the day to its end. A policy that has kept the dispatcher is left with a copy as of its last turn.
    fn finish(&self, py: Python<'_>) -> PyResult<Results> {
        let mut dispatcher = self.dispatcher.try_borrow_mut(py)?;
        let last = Engine::Own(simulation(&mut dispatcher)?.dispatcher().clone().into());
        let Engine::Lent(simulation) = std::mem::replace(dispatcher.holder(), last) else {
            unreachable!("it held a simulation a moment ago");
        };
        let Dispatcher { run, prepared, locator, .. } = &*dispatcher;
        let results = py.detach(|| Run::clone(run).decided_by_policy(simulation.finish(), prepared));
        Ok(Results::new(results, &locator.network))
    }
}
