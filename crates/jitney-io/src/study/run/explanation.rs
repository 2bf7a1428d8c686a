//! Why a request was decided as it was.

use jitney::{
    Dispatcher, Duration, Limit, Promise, Quote, Rejection, Request, RequestId, Shift, Time, VehicleId,
    Verdict, Violation,
};

use crate::study::Inputs;
use crate::table::write::{Layout, Table};

/// How many vehicles an explanation looks at, besides the chosen one.
const NEAREST: usize = 5;

/// A decision, and how the vehicles nearest to the request fared in it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The request.
    pub request: RequestId,
    /// When it was decided.
    pub time: Time,
    /// What it was told.
    pub answer: Result<Quote, Rejection>,
    /// The nearest vehicles, nearest first. There are none if no vehicle could have mattered.
    pub verdicts: Vec<Verdict>,
    /// Those of them that are on no shift at the earliest pickup.
    off_shift: Vec<VehicleId>,
}

/// One vehicle in one explanation.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    request: RequestId,
    vehicle: VehicleId,
    approach: Option<Duration>,
    chosen: bool,
    result: Result<&'a Quote, &'a Violation>,
}

impl Explanation {
    pub(super) fn new(dispatcher: &mut Dispatcher, request: &Request) -> Self {
        let verdicts = dispatcher.explain(request, NEAREST).unwrap_or_default();
        let answer = dispatcher.quote(request);
        let earliest = promise(&answer).map_or(dispatcher.now(), |promise| promise.earliest);
        let vehicles = verdicts.iter().map(|verdict| verdict.vehicle);
        let off_shift = vehicles.filter(|&vehicle| !is_on_shift(dispatcher, vehicle, earliest)).collect();
        Self { request: request.id, time: dispatcher.now(), answer, verdicts, off_shift }
    }

    /// The nearest vehicles, and then the chosen one if it is not among them.
    fn candidates(&self) -> impl Iterator<Item = Candidate<'_>> + Clone {
        let request = self.request;
        let taken = self.answer.as_ref().ok();
        let near = self.verdicts.iter().map(move |verdict| Candidate {
            request,
            vehicle: verdict.vehicle,
            approach: Some(verdict.approach),
            chosen: taken.is_some_and(|quote| quote.vehicle == verdict.vehicle),
            result: verdict.result.as_ref(),
        });
        let far = taken.filter(|_| !near.clone().any(|candidate| candidate.chosen));
        near.chain(far.map(|quote| Candidate {
            request,
            vehicle: quote.vehicle,
            approach: None,
            chosen: true,
            result: Ok(quote),
        }))
    }

    /// A few lines of plain words, with the ids that `inputs` has.
    pub fn describe(&self, inputs: &Inputs) -> String {
        let decision = match &self.answer {
            Ok(quote) => format!("went to vehicle {:?}", inputs.vehicle_id(quote.vehicle)),
            Err(rejection) => format!("was rejected: {}", rejection.reason),
        };
        let id = inputs.request_id(self.request);
        let mut text = format!("Request {id:?}, made at {}, {decision}.", spelled(self.time, inputs));
        text.extend(self.limits(inputs));
        for candidate in self.candidates() {
            let distance = match candidate.approach {
                Some(approach) if approach.is_finite() => format!("{:.0} s away", approach.seconds()),
                Some(_) => "cut off".into(),
                None => "farther away".into(),
            };
            let shift = if self.off_shift.contains(&candidate.vehicle) { " and off shift" } else { "" };
            let verdict = match candidate.result {
                Ok(quote) => format!(
                    "{} {:.1} s, with a wait of {:.0} s",
                    if candidate.chosen { "chosen, at a cost of" } else { "would have cost" },
                    quote.cost,
                    (quote.pickup_time - quote.promise.earliest).seconds()
                ),
                Err(violation) => self.obstacle(violation, inputs),
            };
            text += &format!(
                "\n  Vehicle {:?}, {distance}{shift}: {verdict}.",
                inputs.vehicle_id(candidate.vehicle)
            );
        }
        text
    }

    /// A line on what the request was told, or what it needed.
    fn limits(&self, inputs: &Inputs) -> Option<String> {
        let promise = promise(&self.answer)?;
        let limit = |time: Time| time.is_finite().then(|| spelled(time, inputs));
        let earliest = spelled(promise.earliest, inputs);
        let latest = limit(promise.latest_pickup).map_or("on".into(), |latest| format!("to {latest}"));
        let dropoff =
            limit(promise.deadline).map_or("at any time".into(), |deadline| format!("until {deadline}"));
        let told =
            self.answer.as_ref().map(|quote| format!(" It was told {}.", spelled(quote.pickup_time, inputs)));
        Some(format!(
            "\n  Its pickup may start from {earliest} {latest}, and its drop-off {dropoff}.{}",
            told.unwrap_or_default()
        ))
    }

    fn obstacle(&self, violation: &Violation, inputs: &Inputs) -> String {
        let whose = match violation.request {
            Some(other) if other != self.request => format!(" of request {:?}", inputs.request_id(other)),
            _ => String::new(),
        };
        let excess = violation.excess;
        match violation.limit {
            Limit::Capacity(kind) => {
                format!("would be {excess} short of {}", inputs.load_name(kind, "seats"))
            }
            Limit::Unreachable => "has no road to its next stop".into(),
            Limit::Break => format!("would start its driver's break {excess:.1} s too late"),
            Limit::RideTime => format!("would exceed the ride time{whose} by {excess:.1} s"),
            limit => format!("would miss the {}{whose} by {excess:.1} s", limit.as_str().replace('-', " ")),
        }
    }
}

/// A clock time if the inputs had those, and else whole seconds.
fn spelled(time: Time, inputs: &Inputs) -> String {
    inputs
        .day
        .calendar
        .as_ref()
        .map_or_else(|| format!("{:.0} s", time.seconds()), |calendar| calendar.format(time))
}

fn promise(answer: &Result<Quote, Rejection>) -> Option<Promise> {
    answer.as_ref().map_or_else(|rejection| rejection.promise, |quote| Some(quote.promise))
}

fn is_on_shift(dispatcher: &Dispatcher, vehicle: VehicleId, time: Time) -> bool {
    let own =
        dispatcher.plan(vehicle).map(|plan| Shift::once(plan.vehicle.shift_start, plan.vehicle.shift_end));
    let listed = dispatcher.shifts(vehicle).filter(|shifts| !shifts.is_empty());
    Shift::periods(listed.unwrap_or(own.as_slice()), time).next().is_some_and(|(start, _)| start <= time)
}

/// A row for each vehicle in each explanation.
pub(super) fn verdicts_table<'a>(explanations: &'a [Explanation], inputs: &'a Inputs) -> Table<'a> {
    Layout::<Candidate<'_>>::new()
        .text("request", |row| inputs.request_id(row.request))
        .text("vehicle", |row| inputs.vehicle_id(row.vehicle))
        .number("approach_s", |row| row.approach)
        .text("verdict", |row| match row.result {
            Ok(_) if row.chosen => "chosen",
            Ok(_) => "feasible",
            Err(_) => "ruled-out",
        })
        .number("cost", |row| row.result.ok().map(|quote| quote.cost))
        .number("pickup_time", |row| row.result.ok().map(|quote| quote.pickup_time))
        .number("dropoff_time", |row| row.result.ok().map(|quote| quote.dropoff_time))
        .text("limit", |row| {
            row.result.err().map(|violation| match violation.limit {
                Limit::Capacity(kind) => inputs.load_name(kind, "capacity"),
                limit => limit.as_str(),
            })
        })
        .text("limit_of", |row| row.result.err()?.request.map(|id| inputs.request_id(id)))
        .number("excess", |row| row.result.err().map(|violation| violation.excess))
        .of(explanations.iter().flat_map(Explanation::candidates))
}
