//! The figures that a planner reports: vehicle hours, productivity and cost.

use jitney::{Duration, Outcome};
use serde::Serialize;

use super::distribution::rounded;
use super::duty::{self, Duties};
use crate::{Error, Result};

/// What the fleet costs, in any one currency.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Rates {
    /// `--cost-per-hour`: for each hour that a vehicle is in service.
    pub per_hour: Option<f64>,
    /// `--cost-per-km`: for each kilometre driven.
    pub per_km: Option<f64>,
}

impl Rates {
    /// Reads a rate, such as `40` or `0.5`.
    pub fn parse(text: &str) -> Result<f64> {
        let rate = text.trim().parse().ok().filter(|rate| (0.0..=1e12).contains(rate));
        rate.ok_or_else(|| {
            Error::input("a rate must be a number from 0 up, with no currency, such as 40 or 0.5")
        })
    }

    /// `None` if neither rate is given.
    fn cost(self, hours: f64, kilometres: f64) -> Option<f64> {
        let by_time = self.per_hour.map(|rate| rate * hours);
        let by_distance = self.per_km.map(|rate| rate * kilometres);
        by_time.into_iter().chain(by_distance).reduce(|sum, part| sum + part)
    }
}

/// The part of a summary that says what the service took and cost.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Costs {
    /// Summed over the fleet.
    pub vehicle_hours: VehicleHours,
    /// The distance driven, once for each passenger on board.
    pub passenger_km: f64,
    /// Served requests for each hour in service.
    pub rides_per_vehicle_hour: f64,
    /// What `cost` was worked out from.
    pub cost_rates: Rates,
    /// The hours in service and the distance, each times its rate. It is `None` without rates.
    pub cost: Option<f64>,
    /// That for each served request.
    pub cost_per_ride: Option<f64>,
}

/// Hours of vehicles' time.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct VehicleHours {
    /// On shift, breaks included.
    pub in_service: f64,
    /// Driving or at a stop.
    pub busy: f64,
}

impl Costs {
    pub(super) fn new(outcome: &Outcome, duties: &Duties, served: usize, rates: Rates) -> Self {
        let hours = |time: Duration| time.seconds() / 3600.0;
        let in_service: f64 = duties.in_service.iter().map(|periods| hours(duty::total(periods))).sum();
        let busy = outcome.vehicles.iter().map(|day| hours(duty::busy(day))).sum();
        let odometers = || outcome.vehicles.iter().map(|day| day.odometer);
        let cost = rates.cost(in_service, odometers().map(|odometer| odometer.total_m / 1000.0).sum());
        Self {
            vehicle_hours: VehicleHours { in_service: rounded(in_service), busy: rounded(busy) },
            passenger_km: rounded(odometers().map(|odometer| odometer.passenger_m / 1000.0).sum()),
            rides_per_vehicle_hour: if in_service > 0.0 { rounded(served as f64 / in_service) } else { 0.0 },
            cost_rates: rates,
            cost: cost.map(rounded),
            cost_per_ride: cost.filter(|_| served > 0).map(|cost| rounded(cost / served as f64)),
        }
    }
}
