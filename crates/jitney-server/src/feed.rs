//! The recent events, which all subscribers read from.
//!
//! A subscriber holds only the number of the last event that it was sent. However slow it is, it costs no
//! memory and holds nobody up. One that falls behind the oldest event kept is told to start afresh.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

use serde::Deserialize;
use serde_json::value::RawValue;
use tokio::sync::watch;

use crate::storage::KEPT_EVENTS;

pub(crate) type Numbered = (u64, Arc<RawValue>);

/// The most events that go into one write to a subscriber.
const BATCH: usize = 256;

/// Committed events with consecutive numbers.
#[derive(Default)]
pub(crate) struct Recent(VecDeque<Numbered>);

#[derive(Debug)]
pub(crate) enum Next {
    Nothing,
    Events(Vec<Numbered>),
    /// The events after that one are not kept. Go on from this one.
    Reset(u64),
}

impl Recent {
    pub(crate) fn last(&self) -> u64 {
        self.0.back().map_or(0, |event| event.0)
    }

    pub(crate) fn after(&self, seen: u64) -> Next {
        match self.last().checked_sub(seen).and_then(|behind| usize::try_from(behind).ok()) {
            Some(0) => Next::Nothing,
            Some(behind) if behind <= self.0.len() => {
                Next::Events(self.0.range(self.0.len() - behind..).take(BATCH).cloned().collect())
            }
            _ => Next::Reset(self.last()),
        }
    }
}

#[derive(Default)]
pub(crate) struct Feed(watch::Sender<Recent>);

impl Feed {
    pub(crate) fn subscribe(&self) -> watch::Receiver<Recent> {
        self.0.subscribe()
    }

    pub(crate) fn restore(&self, events: Vec<Numbered>) {
        self.0.send_replace(Recent(events.into()));
    }

    /// The numbers of the kept and the `pending` events that name an erased request, in order.
    pub(crate) fn naming(&self, erased: &HashMap<Arc<str>, u64>, pending: &[Numbered]) -> Vec<u64> {
        #[derive(Deserialize)]
        struct Subject {
            request: String,
        }
        let names_one = |(number, event): &&Numbered| {
            let subject = serde_json::from_str::<Subject>(event.get());
            subject
                .is_ok_and(|subject| erased.get(subject.request.as_str()).is_some_and(|last| number <= last))
        };
        self.0.borrow().0.iter().chain(pending).filter(names_one).map(|event| event.0).collect()
    }

    /// Adds events, and puts `blank` in place of those with these numbers, which are in order.
    pub(crate) fn publish_blanking(&self, mut events: Vec<Numbered>, numbers: &[u64], blank: &Arc<RawValue>) {
        self.0.send_modify(|Recent(recent)| {
            for (number, event) in recent.iter_mut().chain(&mut events) {
                if numbers.binary_search(number).is_ok() {
                    *event = blank.clone();
                }
            }
        });
        self.publish(events);
    }

    pub(crate) fn publish(&self, events: Vec<Numbered>) {
        if !events.is_empty() {
            self.0.send_modify(|Recent(recent)| {
                recent.extend(events);
                recent.drain(..recent.len().saturating_sub(KEPT_EVENTS as usize));
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_subscriber_resumes_within_the_kept_events_and_is_reset_outside_them() {
        let feed = Feed::default();
        let data: Arc<RawValue> = Box::<RawValue>::default().into();
        let last = KEPT_EVENTS + 10;
        feed.publish((1..=last).map(|number| (number, data.clone())).collect());
        let recent = feed.subscribe();
        let recent = recent.borrow();
        assert!(
            matches!(recent.after(10), Next::Events(events) if events[0].0 == 11 && events.len() == BATCH)
        );
        assert!(matches!(recent.after(last - 1), Next::Events(events) if events.len() == 1));
        assert!(matches!(recent.after(last), Next::Nothing));
        for lost in [0, 9, last + 1] {
            assert!(matches!(recent.after(lost), Next::Reset(number) if number == last));
        }
    }
}
