//! The figures of `summary.json`.

use std::collections::BTreeMap;

use jitney::{Duration, Error, Objective, Odometer, Outcome, Reason, Rule, Rules, Status, Trip, Work};
use serde::Serialize;

use super::costs::Costs;
use super::distribution::{Bin, Distribution, histogram, rounded};
use super::duty::Duties;
use super::outcome::{RequestOutcome, Ride, request_outcomes};
use super::settings::{GivenSettings, Run};
use crate::study::Inputs;
use crate::study::planning::PlanSearch;

/// How many of the engine's warnings are spelled out.
const MOST_WARNINGS: usize = 10;

/// A run in figures. Shares lie from 0 to 1, and are 0 where there is nothing to take a share of.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The version of jitney.
    pub version: &'static str,
    /// All requests: served, rejected and cancelled.
    pub requests: usize,
    /// Requests that were driven to their destination.
    pub served: usize,
    /// Requests that were rejected or stranded.
    pub rejected: usize,
    /// Requests that were cancelled, no-shows included.
    pub cancelled: usize,
    /// Requests whose riders did not appear.
    pub no_shows: usize,
    /// Requests that lost their vehicle and found no other.
    pub stranded: usize,
    /// Served requests whose promise was missed.
    pub late: usize,
    /// Served requests that shared the vehicle for part of the ride.
    pub pooled: usize,
    /// `served` of `requests`.
    pub served_share: f64,
    /// `pooled` of `served`.
    pub pooled_share: f64,
    /// The riders of the served requests.
    pub passengers_served: u64,
    /// All vehicles, with those that joined.
    pub vehicles: usize,
    /// Vehicles that made a stop.
    pub vehicles_used: usize,
    /// The rejected requests by their reason.
    pub rejected_by_reason: BTreeMap<String, usize>,
    /// From the earliest pickup to the pickup.
    pub wait_s: Distribution,
    /// From the pickup to the drop-off.
    pub ride_s: Distribution,
    /// The ride, less boarding and the direct travel time.
    pub detour_s: Distribution,
    /// By how much the late requests were late.
    pub late_s: Distribution,
    /// How far the fleet drove.
    pub distance_m: Distances,
    /// The empty distance of the total.
    pub empty_share: f64,
    /// Vehicle hours, and what they cost.
    #[serde(flatten)]
    pub costs: Costs,
    /// What reworking plans did. All is zero without it.
    pub improve: Improving,
    /// The search, if the day was planned in advance.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub plan: Option<PlanSearch>,
    /// Whether the day really took place, so that no decision was timed.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub recorded: bool,
    /// When the first request was made.
    pub first_request_time: Option<f64>,
    /// When the last stop was left.
    pub last_stop_time: Option<f64>,
    /// Exact earliest-arrival searches.
    pub exact_queries: u64,
    /// The most memory that routes and their functions held at once.
    pub route_memory_bytes: u64,

    /// The wall time of the work on the network alone.
    pub prepare_seconds: f64,
    /// The wall time of everything after it, but for files.
    pub dispatch_seconds: f64,
    /// The wall time of a decision.
    pub response_us: Distribution,
    /// The most memory that the process has held up to the end of the day, on Linux.
    pub peak_memory_bytes: Option<u64>,
    /// Each rule as [`Rules::set`] reads it, with underscores in its name.
    pub rules: BTreeMap<String, Option<String>>,
    /// The flags that repeat the run: those that were given, and every rule.
    pub settings: GivenSettings,
    /// The files that were read, as their paths were given.
    pub inputs: Vec<String>,
    /// The credit that the network's source asks for.
    pub credit: Option<String>,
    /// The date from whose midnight times count, if the inputs had dates.
    pub first_day: Option<String>,
    /// Unreadable rows that were skipped.
    pub skipped_rows: u64,
    /// Requests that the time range or the sample left out.
    pub unselected_rows: u64,
    /// What is worth knowing about the run.
    pub notes: Vec<String>,
    /// What may be wrong with the inputs, and what could not be done.
    pub warnings: Vec<String>,
    /// The decisions by their wall time.
    pub response_histogram: Vec<Bin>,
}

/// Metres driven.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Distances {
    /// All of them.
    pub total: f64,
    /// Those with no rider on board.
    pub empty: f64,
    /// Those of the empty ones that led to no stop: rebalancing, and the drive to the depot.
    pub repositioning: f64,
}

/// The work of `--improve`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Improving {
    /// How often a request was tried against the fleet.
    pub searches: u64,
    /// How often a booking went to another vehicle.
    pub moved: u64,
    /// Requests that had no place until others were moved.
    pub rescued: u64,
}

impl Summary {
    pub(super) fn new(
        run: &Run,
        outcome: &Outcome,
        served_rides: &[Option<Ride>],
        duties: &Duties,
        preparation: std::time::Duration,
    ) -> Self {
        let inputs = &run.inputs;
        let day = &run.inputs.day;
        let rows = || request_outcomes(&day.scenario, outcome, served_rides);
        let rides = || rows().filter_map(|row| row.ride);
        let late = || rides().map(|ride| ride.lateness.seconds()).filter(|&seconds| seconds > 0.0);
        let spread = |get: fn(Ride) -> Duration| Distribution::of(rides().map(|ride| get(ride).seconds()));
        let ended = |status| outcome.trips.iter().filter(|trip| trip.status == status).count();
        let responses = || outcome.trips.iter().map(|trip| trip.response.as_secs_f64() * 1e6);
        let driven =
            |get: fn(Odometer) -> f64| rounded(outcome.vehicles.iter().map(|day| get(day.odometer)).sum());
        let share = |part: f64, whole: f64| if whole > 0.0 { rounded(part / whole) } else { 0.0 };
        let passengers = |row: RequestOutcome<'_>| row.ride.map(|_| u64::from(row.trip.request.load.get(0)));
        let last_stops = outcome.vehicles.iter().filter_map(|vehicle| vehicle.stops.last());

        let mut rejected_by_reason = BTreeMap::new();
        for reason in rows().filter(|row| row.status() == "rejected").filter_map(|row| row.reason()) {
            *rejected_by_reason.entry(reason.to_string()).or_default() += 1;
        }
        let requests = outcome.trips.len();
        let hint = preset_hint(&run.rules, &rejected_by_reason, requests).filter(|_| !run.is_planned);
        let served = rides().count();
        let pooled = rides().filter(|ride| ride.pooled).count();
        let distance_m = Distances {
            total: driven(|odometer| odometer.total_m),
            empty: driven(|odometer| odometer.empty_m),
            repositioning: driven(|odometer| odometer.repositioning_m),
        };
        Self {
            version: env!("CARGO_PKG_VERSION"),
            requests,
            served,
            rejected: rejected_by_reason.values().sum(),
            cancelled: ended(Status::Cancelled) + ended(Status::NoShow),
            no_shows: ended(Status::NoShow),
            stranded: ended(Status::Stranded),
            late: late().count(),
            pooled,
            served_share: share(served as f64, requests as f64),
            pooled_share: share(pooled as f64, served as f64),
            passengers_served: rows().filter_map(passengers).sum(),
            vehicles: outcome.vehicles.len(),
            vehicles_used: last_stops.clone().count(),
            rejected_by_reason,
            wait_s: spread(|ride| ride.wait),
            ride_s: spread(|ride| ride.dropoff - ride.pickup),
            detour_s: spread(|ride| ride.detour),
            late_s: Distribution::of(late()),
            distance_m,
            empty_share: share(distance_m.empty, distance_m.total),
            costs: Costs::new(outcome, duties, served, run.rates),
            improve: Improving {
                searches: outcome.improvement.searches,
                moved: outcome.improvement.moved,
                rescued: outcome.improvement.rescued,
            },
            plan: None,
            recorded: false,
            first_request_time: day.scenario.trips.iter().map(|trip| trip.time.seconds()).reduce(f64::min),
            last_stop_time: last_stops.map(|stop| rounded(stop.departure.seconds())).reduce(f64::max),
            exact_queries: outcome.work.exact_queries,
            route_memory_bytes: outcome.work.route_memory_bytes,

            prepare_seconds: preparation.as_secs_f64(),
            dispatch_seconds: outcome.elapsed.as_secs_f64(),
            response_us: Distribution::of(responses()),
            peak_memory_bytes: peak_memory(),
            rules: spelled(&run.rules),
            settings: settings(run),
            inputs: inputs.files().iter().map(|file| file.display().to_string()).collect(),
            credit: inputs.credit.clone(),
            first_day: day
                .calendar
                .as_ref()
                .and_then(|calendar| calendar.first_day())
                .map(|day| day.to_string()),
            skipped_rows: day.skipped_rows(),
            unselected_rows: day.unselected,
            notes: day
                .notes
                .iter()
                .cloned()
                .chain(operator_note(&run.rules, &outcome.work).filter(|_| !run.is_planned))
                .chain(hint)
                .collect(),
            warnings: inputs
                .warnings()
                .cloned()
                .chain(super::advice::warnings(run, outcome))
                .chain(unused_zones(inputs))
                .chain(refusals(inputs, outcome))
                .collect(),
            response_histogram: histogram(responses()),
        }
    }

    /// The text of `summary.json`.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("every key is text") + "\n"
    }
}

fn spelled(rules: &Rules) -> BTreeMap<String, Option<String>> {
    Rule::ALL.iter().map(|rule| (rule.name.replace('-', "_"), rule.value(rules))).collect()
}

/// Every rule is spelled out, so that a later release's presets do not change the run.
fn settings(run: &Run) -> GivenSettings {
    let rules = spelled(&run.rules).into_iter().filter_map(|(name, value)| Some((name, value?.into())));
    let mut settings = run.given.clone();
    settings.remove("preset");
    settings.extend(rules);
    settings
}

/// Points to the preset where more than one request in twenty found no vehicle. The paper's rules are chosen on purpose.
fn preset_hint(
    rules: &Rules,
    rejected_by_reason: &BTreeMap<String, usize>,
    requests: usize,
) -> Option<String> {
    let turned_away = *rejected_by_reason.get(Reason::NoVehicle.as_str())?;
    let is_many = turned_away >= 5 && 20 * turned_away > requests;
    (is_many && !rules.improve && rules.objective != Objective::FinishTime).then(|| {
        format!("{turned_away} requests found no vehicle. The same fleet may serve more of them with --preset recommended")
    })
}

fn unused_zones(inputs: &Inputs) -> Option<String> {
    let trips = &inputs.day.scenario.trips;
    let is_in_a_zone = |trip: &Trip| inputs.zoning().of(trip.request.origin).is_some();
    let are_unused = !inputs.day.zones.is_empty() && !trips.is_empty() && !trips.iter().any(is_in_a_zone);
    are_unused
        .then(|| "no request starts in any of the zones. Check that --zones was made for this map".into())
}

/// For those who compare the operators. Under the defaults, it is no news how a decision was found.
fn operator_note(rules: &Rules, work: &Work) -> Option<String> {
    let usual = Rules::default();
    let is_chosen = rules.algorithm != usual.algorithm || rules.prune != usual.prune;
    (is_chosen && work.pair_searches > 0).then(|| {
        format!(
            "{} decisions tried each place for the pickup with each place for the drop-off, because the linear \
             and quadratic operators are not exact under these rules. The results are still exact",
            work.pair_searches
        )
    })
}

/// What the engine could not do, told with the user's own ids.
fn refusals(inputs: &Inputs, outcome: &Outcome) -> Vec<String> {
    let told = outcome.warnings.iter().take(MOST_WARNINGS).map(|(time, error)| {
        let vehicle =
            |id, what| format!("vehicle {:?} {what}, so the change was ignored", inputs.vehicle_id(id));
        let what = match *error {
            Error::OnBoard(id) => {
                format!(
                    "request {:?} is already on board, so its cancellation was ignored",
                    inputs.request_id(id)
                )
            }
            Error::UnknownVehicle(id) => vehicle(id, "is not in the fleet"),
            Error::RepeatedVehicle(id) => vehicle(id, "is already in the fleet"),
            Error::Overloaded(id) => vehicle(id, "would carry more than its capacity"),
            Error::CutOff(id) => vehicle(id, "could not reach its stops from there"),
            _ => error.to_string(),
        };
        let when = inputs
            .day
            .calendar
            .as_ref()
            .map_or_else(|| format!("{time} s"), |calendar| calendar.format(*time));
        format!("at {when}, {what}")
    });
    let untold = outcome.warnings.len().saturating_sub(MOST_WARNINGS);
    told.chain((untold > 0).then(|| format!("{untold} more cancellations or changes were ignored"))).collect()
}

fn peak_memory() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.strip_suffix("kB")?;
    Some(1024 * kibibytes.trim().parse::<u64>().ok()?)
}
