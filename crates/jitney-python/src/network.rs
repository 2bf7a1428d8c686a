//! A road network, its index, and route queries.

use std::path::PathBuf;
use std::sync::Arc;

use jiff::civil::Date;
use jitney::{Coordinates, Edge, NodeId, Time, Visit};
use jitney_io::internal::{self, Column, InputOptions, Prepared, PreparedByDay, read_queries};
use jitney_io::{City, NetworkOptions};
use pyo3::prelude::*;

use crate::background;
use crate::calendar::Calendar;
use crate::errors::{Failure, Result};
use crate::settings::Settings;
use crate::table::{Columns, Table, array, export};

/// Queries that are answered between two looks at whether the caller has given up.
const BATCH: usize = 1 << 14;

/// Clones share the city and its index.
#[pyclass(frozen, from_py_object, module = "jitney._native")]
#[derive(Clone)]
pub(crate) struct Network {
    pub(crate) city: Arc<City>,
    prepared: Arc<PreparedByDay>,
}

/// The speed files, whether to assume rush hours, the CRS, the credit, and how to read tables.
#[derive(FromPyObject)]
struct Reading(Vec<PathBuf>, bool, Option<String>, Option<String>, Settings);

impl From<Reading> for NetworkOptions {
    fn from(Reading(speeds, rush_hour, crs, credit, settings): Reading) -> Self {
        let mut options = settings.network;
        options.speeds = speeds;
        options.rush_hour = rush_hour;
        options.crs = crs;
        options.credit = credit;
        options.time_zone = settings.options.time_zone;
        options.mode = settings.options.mode;
        options.tables = settings.options.table;
        options
    }
}

impl Network {
    /// The index for times that count from this day, which the first caller builds on its own thread pool.
    pub(crate) fn prepared(&self, first_day: Option<Date>) -> Result<&Prepared> {
        Ok(self.prepared.starting_on(first_day)?)
    }

    pub(crate) fn node(&self, name: &str) -> Result<NodeId> {
        let unknown = || Failure::Named("UnknownIdError", format!("the network has no node {name:?}"));
        self.city.network().node(name).ok_or_else(unknown)
    }

    pub(crate) fn name(&self, node: NodeId) -> &str {
        self.city.network().name(node)
    }

    fn read(py: Python<'_>, read: impl FnOnce() -> jitney_io::Result<City> + Send + 'static) -> Result<Self> {
        let city = background::run(py, None, None, |_| Ok(read()?))?;
        Ok(Self { prepared: PreparedByDay::new(city.network()).into(), city: Arc::new(city) })
    }

    pub(crate) fn names(&self, nodes: impl Iterator<Item = NodeId>) -> Column {
        Column::Text(nodes.map(|node| Some(self.name(node).into())).collect())
    }

    /// The columns `lon, lat` or `x, y` of these nodes.
    pub(crate) fn positions(&self, nodes: &[NodeId]) -> [(String, Column); 2] {
        let network = self.city.network();
        let axes = if network.coordinates() == Coordinates::LonLat { ["lon", "lat"] } else { ["x", "y"] };
        [0, 1].map(|axis| {
            let along = |&node| network.position(node).map_or(f64::NAN, |position| position[axis]);
            (axes[axis].into(), Column::Number(nodes.iter().map(along).collect()))
        })
    }
}

#[pymethods]
impl Network {
    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf, reading: Reading) -> Result<Self> {
        Self::read(py, move || City::load(path, &reading.into()))
    }

    #[staticmethod]
    fn from_tables(
        py: Python<'_>,
        nodes: Table,
        edges: Table,
        traffic: Option<Table>,
        reading: Reading,
    ) -> Result<Self> {
        let traffic = traffic.map(|table| table.0);
        Self::read(py, move || City::from_tables(&nodes.0, &edges.0, traffic.as_ref(), &reading.into()))
    }

    fn write(&self, py: Python<'_>, folder: PathBuf) -> Result<()> {
        Ok(py.detach(|| self.city.write(folder))?)
    }

    fn prepare(&self, py: Python<'_>, threads: Option<i64>) -> Result<f64> {
        let this = self.clone();
        background::run(py, threads, None, move |_| {
            Ok(this.prepared.starting_on_monday().elapsed().as_secs_f64())
        })
    }

    fn size(&self) -> (usize, usize) {
        (self.city.network().nodes().len(), self.city.network().edges().len())
    }

    fn time_zone(&self) -> Option<&str> {
        self.city.time_zone()?.iana_name()
    }

    /// A calendar in the network's zone, with no first day yet.
    pub(crate) fn calendar(&self) -> Calendar {
        Calendar(internal::Calendar::undated(self.city.time_zone().cloned()))
    }

    pub(crate) fn crs(&self) -> Option<String> {
        self.city.crs().map(ToString::to_string)
    }

    fn notes(&self) -> Vec<String> {
        self.city.notes().to_vec()
    }

    fn warnings(&self) -> Vec<String> {
        self.city.warnings().to_vec()
    }

    pub(crate) fn nodes<'py>(&self, py: Python<'py>) -> PyResult<Columns<'py>> {
        let nodes = Vec::from_iter(self.city.network().nodes());
        let mut columns = vec![("id".into(), self.names(nodes.iter().copied()))];
        columns.extend(self.positions(&nodes));
        export(py, columns)
    }

    fn edges<'py>(&self, py: Python<'py>) -> PyResult<Columns<'py>> {
        let edges = self.city.network().edges();
        let numbers = |get: fn(&Edge) -> f64| Column::Number(edges.iter().map(get).collect());
        let columns = vec![
            ("from".into(), self.names(edges.iter().map(|edge| edge.from))),
            ("to".into(), self.names(edges.iter().map(|edge| edge.to))),
            ("length_m".into(), numbers(|edge| edge.length_m)),
            ("travel_time_s".into(), numbers(|edge| edge.travel_time.free_flow().seconds())),
        ];
        export(py, columns)
    }

    /// The departures and arrivals of a table of queries, as arrays, and the reader's warnings.
    fn arrivals<'py>(
        &self,
        py: Python<'py>,
        queries: Table,
        threads: Option<i64>,
    ) -> Result<(Bound<'py, PyAny>, Bound<'py, PyAny>, Vec<String>)> {
        let this = self.clone();
        let (asked, arrivals) = background::run(py, threads, None, move |shared| {
            let asked = read_queries(queries.0, &this.city, &InputOptions::default())?;
            let mut arrivals = Vec::with_capacity(asked.queries.len());
            for batch in asked.queries.chunks(BATCH).take_while(|_| shared.report(0, 0).is_continue()) {
                arrivals.extend(this.prepared(asked.first_day())?.router().arrivals(batch)?);
            }
            Ok((asked, arrivals))
        })?;
        let bytes = |time: Option<Time>| time.map_or(f64::NAN, Time::seconds).to_ne_bytes();
        let departures = array(py, asked.queries.iter().map(|query| bytes(Some(query.2))));
        Ok((departures, array(py, arrivals.into_iter().map(bytes)), asked.warnings))
    }

    fn path<'py>(
        &self,
        py: Python<'py>,
        origin: &str,
        destination: &str,
        depart: f64,
        calendar: Calendar,
    ) -> Result<Columns<'py>> {
        let this = self.clone();
        let from = self.node(origin)?;
        let to = self.node(destination)?;
        let visits = background::run(py, None, None, move |_| {
            let router = this.prepared(calendar.0.first_day())?.router();
            Ok(router.path(from, to, Time::from_seconds(depart))?.unwrap_or_default())
        })?;
        let seconds = |time: Time| if time.is_finite() { time.seconds() } else { f64::NAN };
        let times = |get: fn(&Visit) -> Time| Column::Number(visits.iter().map(get).map(seconds).collect());
        let columns = vec![
            ("node".into(), self.names(visits.iter().map(|visit| visit.node))),
            ("arrival".into(), times(|visit| visit.arrival)),
            ("departure".into(), times(|visit| visit.departure)),
        ];
        Ok(export(py, columns)?)
    }

    fn profile<'py>(
        &self,
        py: Python<'py>,
        origin: &str,
        destination: &str,
        window: [f64; 2],
        calendar: Calendar,
    ) -> Result<Columns<'py>> {
        let this = self.clone();
        let from = self.node(origin)?;
        let to = self.node(destination)?;
        let [first, last] = window.map(Time::from_seconds);
        let corners = background::run(py, None, None, move |_| {
            let router = this.prepared(calendar.0.first_day())?.router();
            Ok(router.profile(from, to, first, last)?.unwrap_or_default())
        })?;
        let (times, durations) =
            corners.iter().map(|corner| (corner.0.seconds(), corner.1.seconds())).unzip();
        let columns = [("depart", times), ("travel_time_s", durations)];
        Ok(export(py, columns.map(|(name, values)| (name.into(), Column::Number(values))).into())?)
    }
}
