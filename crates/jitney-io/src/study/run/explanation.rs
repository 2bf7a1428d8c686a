//! Why a request was decided as it was.

use jitney::{
    Dispatcher, Duration, Limit, Quote, Rejection, Request, RequestId, Time, VehicleId, Verdict, Violation,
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
        Self { request: request.id, time: dispatcher.now(), answer: dispatcher.quote(request), verdicts }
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
        let mut text =
            format!("Request {:?}, made at {} s, {decision}.", inputs.request_id(self.request), self.time);
        for candidate in self.candidates() {
            let distance = match candidate.approach {
                Some(approach) if approach.is_finite() => format!("{:.0} s away", approach.seconds()),
                Some(_) => "cut off".into(),
                None => "farther away".into(),
            };
            let verdict = match candidate.result {
                Ok(quote) => format!(
                    "{} {:.1} s, with a wait of {:.0} s",
                    if candidate.chosen { "chosen, at a cost of" } else { "would have cost" },
                    quote.cost,
                    (quote.pickup_time - quote.promise.earliest).seconds()
                ),
                Err(violation) => self.obstacle(violation, inputs),
            };
            text +=
                &format!("\n  Vehicle {:?}, {distance}: {verdict}.", inputs.vehicle_id(candidate.vehicle));
        }
        text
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
            Limit::RideTime => format!("would exceed the ride time{whose} by {excess:.1} s"),
            limit => format!("would miss the {}{whose} by {excess:.1} s", limit.as_str().replace('-', " ")),
        }
    }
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
