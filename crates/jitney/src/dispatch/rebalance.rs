//! Sends idle vehicles toward recent demand.

use super::{Dispatcher, Quote, Rejection};
use crate::fleet::Route;
use crate::routing::Anchor;
use crate::{Duration, Reason, Request, Time};

/// A request that waits longer than this shows a shortage of vehicles around its origin.
const LONG_WAIT: Duration = Duration(240.0);
/// A vehicle that is nearer than this is there already, and one that is farther would come too late to help.
const NEAR: f64 = 120.0;
const FAR: f64 = 1800.0;

impl Dispatcher {
    /// Where a request was rejected or has to wait long, sends the nearest parked vehicle.
    pub(super) fn rebalance(&mut self, request: &Request, answer: &Result<Quote, Rejection>) {
        let shortage = match answer {
            Ok(quote) => quote.pickup_time - quote.promise.earliest > LONG_WAIT,
            Err(rejection) => rejection.reason == Reason::NoVehicle,
        };
        if !shortage {
            return;
        }
        let (now, outlook) = (self.now, &self.navigator.outlook);
        let (labels, mut origin) = (outlook.labels(now, now + Duration(FAR / 2.0)), Anchor::default());
        labels.aim_at(&outlook.roads, request.origin, &mut origin);
        let parked = self.fleet.in_service().filter(|(_, route)| route.is_parked(now));
        let bound = |route: &Route| labels.node_to(&outlook.roads, route.node, &origin);
        let mut bounds: Vec<_> = parked.map(|(number, route)| (bound(route), number, route.node)).collect();
        // Labels say nothing about two places on one road.
        for (distance, _, node) in bounds.iter_mut().filter(|entry| entry.0 == 0.0) {
            *distance = self
                .navigator
                .arrival(*node, request.origin, now, Time::NEVER)
                .map_or(FAR, |time| (time - now).0);
        }
        let nearest = bounds.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((_, number, _)) = nearest.filter(|(distance, ..)| (NEAR..FAR).contains(distance))
            && self.fleet.routes[number].send(&mut self.navigator, request.origin, now)
        {
            self.publish(number);
        }
    }
}
