//! The rules of a service. They are defined here once, for every interface.

mod choices;
mod table;

pub use choices::{Algorithm, Divert, Objective, PlanWith};
pub use table::{Rule, RuleKind};

use crate::{Coverage, Duration, Error, Load, Promise, Request, Result};

/// The rules of a service. Start from [`Rules::default`] or [`Rules::paper`], then set fields, or set them
/// by name with [`Rules::set`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rules {
    /// The longest wait for a pickup.
    pub max_wait: Duration,
    /// The most time from the earliest pickup to the drop-off. If set, it replaces the detour rule.
    pub max_trip_time: Option<Duration>,
    /// The deadline is the earliest pickup, plus this times the direct ride, plus `detour_slack`.
    pub detour_factor: f64,
    /// See `detour_factor`.
    pub detour_slack: Duration,
    /// The most time from the start of the pickup to the start of the drop-off.
    pub max_ride_time: Duration,
    /// If set, a ride takes at most this times the direct ride, plus `max_ride_slack`.
    pub max_ride_factor: Option<f64>,
    /// See `max_ride_factor`.
    pub max_ride_slack: Duration,
    /// Once a ride is booked, its pickup starts at most this long after the time that was told.
    pub pickup_window: Duration,
    /// A vehicle stays where it is until it must leave to reach a pickup this long before the earliest time.
    pub arrive_early: Duration,
    /// Whether stops at one node share their dwell.
    pub shared_dwell: bool,
    /// Whether the direct ride, from which deadlines follow, is timed with the incidents of the moment.
    pub live_direct: bool,
    /// Whether a waiting rider whose promise cannot be kept moves to where it is missed by least.
    pub least_lateness: bool,
    /// How long every stop takes.
    pub dwell: Duration,
    /// How much longer a stop takes for each passenger who boards or alights.
    pub dwell_per_rider: Duration,
    /// What the cost of an insertion is.
    pub objective: Objective,
    /// Under [`Objective::Weighted`], the cost of a second added to the route.
    pub vehicle_weight: f64,
    /// Under [`Objective::Weighted`], the cost of a second that the new request waits.
    pub wait_weight: f64,
    /// Under [`Objective::Weighted`], the cost of a second that the new request rides.
    pub ride_weight: f64,
    /// Under [`Objective::Weighted`], the cost of a second's delay to each other request's drop-off.
    pub delay_weight: f64,
    /// When a vehicle may change its course.
    pub divert: Divert,
    /// Whether idle vehicles drive toward recent demand.
    pub rebalance: bool,
    /// Whether accepted bookings are reworked while the day runs. See [`Dispatcher::improve`](crate::Dispatcher::improve).
    pub improve: bool,
    /// Scales the work that `improve` does.
    pub effort: f64,
    /// Under `improve`, riders whose pickup is this near keep their vehicle.
    pub freeze: Duration,
    /// How the insertions into one route are searched.
    pub algorithm: Algorithm,
    /// Whether bounds rule out candidates. The decisions are the same either way.
    pub prune: bool,
    /// The travel times that the dispatcher plans with.
    pub plan_with: PlanWith,
    /// In a service with stops, the longest walk at each end, in metres.
    pub max_walk: f64,
    /// How fast riders walk, in metres a second.
    pub walk_speed: f64,
    /// The cost of a second of walking, under every objective.
    pub walk_weight: f64,
    /// The stops and the areas.
    #[doc(hidden)]
    pub coverage: Coverage,
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            max_wait: Duration::from_minutes(10.0),
            max_trip_time: None,
            detour_factor: 1.5,
            detour_slack: Duration::from_minutes(10.0),
            max_ride_time: Duration::UNLIMITED,
            max_ride_factor: None,
            max_ride_slack: Duration::from_minutes(5.0),
            pickup_window: Duration::UNLIMITED,
            arrive_early: Duration::from_minutes(2.0),
            shared_dwell: false,
            live_direct: false,
            least_lateness: true,
            dwell: Duration(30.0),
            dwell_per_rider: Duration::ZERO,
            objective: Objective::VehicleTime,
            vehicle_weight: 1.0,
            wait_weight: 1.0,
            ride_weight: 1.0,
            delay_weight: 1.0,
            divert: Divert::NextNode,
            rebalance: false,
            improve: false,
            effort: 1.0,
            freeze: Duration::from_minutes(3.0),
            algorithm: Algorithm::Linear,
            prune: true,
            plan_with: PlanWith::Traffic,
            max_walk: 400.0,
            walk_speed: 1.2,
            walk_weight: 1.0,
            coverage: Coverage::default(),
        }
    }
}

impl Rules {
    /// The rules in Gong, Zeng and Chen's paper: 15 minutes for the whole trip, no dwell and no diverting.
    pub fn paper() -> Self {
        Self {
            max_wait: Duration::UNLIMITED,
            max_trip_time: Some(Duration::from_minutes(15.0)),
            dwell: Duration::ZERO,
            objective: Objective::FinishTime,
            divert: Divert::Never,
            least_lateness: false,
            arrive_early: Duration::UNLIMITED,
            ..Self::default()
        }
    }

    /// The rules that serve riders best. A later release may tune them.
    pub fn recommended() -> Self {
        Self {
            objective: Objective::Weighted,
            rebalance: true,
            shared_dwell: true,
            pickup_window: Duration::from_minutes(5.0),
            improve: true,
            ..Self::default()
        }
    }

    /// The preset called `default`, `recommended` or `paper`.
    pub fn preset(name: &str) -> Result<Self> {
        match name {
            "default" => Ok(Self::default()),
            "recommended" => Ok(Self::recommended()),
            "paper" => Ok(Self::paper()),
            _ => Err(Error::invalid("preset", format!("{name:?}"), "default, recommended or paper")),
        }
    }

    /// Sets a rule from its name and value as the command line has them, such as `max-wait` and `5m`.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        Rule::named(name)?.write(self, value)
    }

    /// Checks that every value is in range.
    pub fn check(&self) -> Result<()> {
        if self.improve && self.plan_with != PlanWith::Traffic {
            let expected = "traffic while improve is on; turn improve off to plan with other times";
            return Err(Error::invalid("plan-with", self.plan_with, expected));
        }
        let mut copy = self.clone();
        Rule::ALL
            .iter()
            .try_for_each(|rule| rule.value(self).map_or(Ok(()), |value| rule.write(&mut copy, &value)))
    }

    /// How long a stop takes at which `load` boards or alights.
    #[doc(hidden)]
    pub fn dwell_for(&self, load: &Load) -> Duration {
        self.dwell + self.dwell_per_rider * f64::from(load.get(0))
    }

    /// What the walks of a booking add to its cost.
    pub(crate) fn walk_cost(&self, promise: &Promise) -> f64 {
        promise.walking().0 * self.walk_weight
    }

    /// The part of each of a request's stops that is its own, and is never shared.
    pub(crate) fn boarding_time(&self, request: &Request) -> Duration {
        self.dwell_per_rider * f64::from(request.load.get(0)) + request.boarding_time
    }
}
