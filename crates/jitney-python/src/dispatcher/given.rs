//! Places, requests and vehicles as Python gives them, and their form in the engine.

use std::sync::{Arc, OnceLock};

use jitney::{Coverage, Duration, NodeId, Request, Time, Vehicle};
use jitney_io::internal::LoadedFleet;
use jitney_io::{Point, Snapper};
use pyo3::prelude::*;

use crate::errors::{Failure, Result};
use crate::names::Names;
use crate::network::Network;

#[derive(FromPyObject)]
pub(super) enum Place {
    Node(String),
    /// Whether it is a longitude and latitude, and its two numbers.
    Point(bool, f64, f64),
}

/// Finds the nodes for places. Clones share their index of the roads.
#[derive(Clone)]
pub(super) struct Locator {
    pub(super) network: Network,
    max_snap: f64,
    /// Built for the first point, since many callers give none.
    snapper: Arc<OnceLock<Snapper>>,
}

impl Locator {
    pub(super) fn new(network: Network, max_snap: f64) -> Self {
        Self { network, max_snap, snapper: Arc::default() }
    }

    fn find(&self, place: &Place) -> Result<Option<NodeId>> {
        match *place {
            Place::Node(ref name) => Ok(self.network.city.network().node(name)),
            Place::Point(lon_lat, x, y) => {
                let snapper = self.snapper.get_or_init(|| Snapper::new(&self.network.city, self.max_snap));
                Ok(snapper.snap(if lon_lat { Point::LonLat([x, y]) } else { Point::Xy([x, y]) })?)
            }
        }
    }

    pub(super) fn require(&self, place: &Place) -> Result<NodeId> {
        match place {
            Place::Node(name) => self.network.node(name),
            Place::Point(_, x, y) => self.find(place)?.ok_or_else(|| {
                Failure::input(format_args!("no node lies within {} m of ({x}, {y})", self.max_snap))
            }),
        }
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(super) struct GivenRequest {
    id: String,
    origin: Place,
    destination: Place,
    passengers: u32,
    load: Vec<(String, u32)>,
    earliest_pickup: Option<f64>,
    latest_pickup: Option<f64>,
    deadline: Option<f64>,
    max_ride_time: Option<f64>,
    arrive_by: Option<f64>,
    boarding_time: Option<f64>,
}

impl GivenRequest {
    pub(super) fn resolve(&self, locator: &Locator, names: &mut Names) -> Result<Request> {
        let id = names.requests.assign(&self.id);
        let mut node = |end: usize, place: &Place| {
            let found = locator.find(place)?;
            if let (None, Place::Node(name)) = (found, place) {
                Arc::make_mut(&mut names.unknown_nodes).insert((id, end), name.as_str().into());
            }
            Result::<_>::Ok(found.unwrap_or(NodeId::NOWHERE))
        };
        let mut request = Request::new(id, node(0, &self.origin)?, node(1, &self.destination)?);
        request.load = names.load(self.passengers, &self.load)?;
        request.earliest_pickup = self.earliest_pickup.map(Time::from_seconds);
        request.latest_pickup = self.latest_pickup.map(Time::from_seconds);
        request.deadline = self.deadline.map(Time::from_seconds);
        request.arrive_by = self.arrive_by.map(Time::from_seconds);
        request.boarding_time = Duration::from_seconds(self.boarding_time.unwrap_or(0.0));
        request.max_ride_time = self.max_ride_time.map(Duration::from_seconds);
        Ok(request)
    }
}

#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
pub(super) struct GivenVehicle<P> {
    id: String,
    node: P,
    capacity: u32,
    load: Vec<(String, u32)>,
    shift_start: f64,
    shift_end: f64,
    depot: Option<P>,
    area: Option<String>,
}

impl GivenVehicle<Place> {
    pub(super) fn resolve(
        &self,
        locator: &Locator,
        coverage: &Coverage,
        names: &mut Names,
    ) -> Result<Vehicle> {
        let node = locator.require(&self.node)?;
        let mut vehicle = Vehicle::new(Arc::make_mut(&mut names.vehicles).assign(&self.id), node, 0);
        vehicle.capacity = names.load(self.capacity, &self.load)?;
        vehicle.shift_start = Time::from_seconds(self.shift_start);
        vehicle.shift_end = Time::from_seconds(self.shift_end);
        vehicle.depot = self.depot.as_ref().map(|depot| locator.require(depot)).transpose()?;
        let area = |id: &String| {
            coverage
                .area_number(id)
                .ok_or_else(|| Failure::input(format!("the dispatcher has no area {id:?}")))
        };
        vehicle.area = self.area.as_ref().map(area).transpose()?;
        Ok(vehicle)
    }
}

impl GivenVehicle<String> {
    /// A vehicle that was read as one of `fleet`.
    pub(super) fn of(vehicle: &Vehicle, fleet: &LoadedFleet, network: &Network, coverage: &Coverage) -> Self {
        Self {
            id: fleet.ids.text(vehicle.id).to_string(),
            node: network.name(vehicle.node).into(),
            capacity: vehicle.capacity.get(0),
            load: fleet
                .load_kinds
                .iter()
                .cloned()
                .zip((1..).map(|kind| vehicle.capacity.get(kind)))
                .collect(),
            shift_start: vehicle.shift_start.seconds(),
            shift_end: vehicle.shift_end.seconds(),
            depot: vehicle.depot.map(|node| network.name(node).into()),
            area: vehicle.area.and_then(|number| coverage.area_id(number)).map(String::from),
        }
    }
}
