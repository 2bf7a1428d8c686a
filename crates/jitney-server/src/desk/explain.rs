//! Why a request gets the answer that it does.

use jitney::{Limit, RequestId};

use super::{Desk, finite};
use crate::api::{Answer, Explanation, RequestBody, Verdict};

impl Desk {
    pub(crate) fn explain(&mut self, body: &RequestBody, count: usize) -> Answer<Explanation> {
        let request = self.receive(body)?;
        let verdicts = self.dispatcher.explain(&request, count).unwrap_or_default();
        let vehicles = verdicts.iter().map(|verdict| self.verdict(verdict, request.id)).collect();
        Ok(Explanation { answer: self.offer(body, &request), vehicles })
    }

    fn verdict(&self, verdict: &jitney::Verdict, asking: RequestId) -> Verdict {
        let about = Verdict {
            vehicle: self.fleet.id(verdict.vehicle).to_string(),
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
                limit: Some(violation.limit.as_str()),
                kind: match violation.limit {
                    Limit::Capacity(kind) => Some(self.kinds.name(kind).into()),
                    _ => None,
                },
                request: violation
                    .request
                    .filter(|&other| other != asking)
                    .map(|other| self.ledger.id(other).to_string()),
                excess: finite(violation.excess),
                ..about
            },
        }
    }
}
