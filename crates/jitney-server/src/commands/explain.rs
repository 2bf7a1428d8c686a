//! Why a request gets the answer that it does.

use jitney::{Limit, RequestId};

use super::requests::{offer, receive};
use crate::api::{Answer, Explanation, RequestBody, Verdict, finite};
use crate::state::ServiceState;

pub(crate) fn explain(state: &mut ServiceState, body: &RequestBody, count: usize) -> Answer<Explanation> {
    let request = receive(state, body)?;
    let verdicts = state.dispatcher.explain(&request, count).unwrap_or_default();
    let vehicles = verdicts.iter().map(|verdict| describe(state, verdict, request.id, body)).collect();
    Ok(Explanation { answer: offer(state, body, &request), vehicles })
}

fn describe(
    state: &ServiceState,
    verdict: &jitney::Verdict,
    asking: RequestId,
    body: &RequestBody,
) -> Verdict {
    let about = Verdict {
        vehicle: state.fleet.id(verdict.vehicle).to_string(),
        approach_s: finite(verdict.approach.seconds()),
        ..Verdict::default()
    };
    match &verdict.result {
        Ok(quote) => Verdict {
            cost: Some(quote.cost),
            pickup_time: Some(quote.pickup_time.seconds()),
            dropoff_time: Some(quote.dropoff_time.seconds()),
            ..about
        },
        Err(violation) => Verdict {
            limit: Some(match violation.limit {
                Limit::Capacity(kind @ 1..) => state.load_kinds.0[kind - 1].clone(),
                limit => limit.as_str().into(),
            }),
            limit_of: violation.request.and_then(|request| {
                let id = if request == asking { &body.id.as_ref()?.0 } else { state.requests.id(request) };
                Some(id.to_string())
            }),
            excess: finite(violation.excess),
            ..about
        },
    }
}
