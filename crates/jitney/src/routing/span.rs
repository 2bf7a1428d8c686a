//! The stretches of time into which overlapping incidents divide an edge's day.

use crate::Incident;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Span {
    pub(super) start: f64,
    pub(super) end: f64,
    /// `None` while the edge is closed.
    pub(super) travel_time: Option<f64>,
}

impl Span {
    pub(super) fn of(incident: &Incident) -> Self {
        Self {
            start: incident.start.0,
            end: incident.end.0,
            travel_time: incident.travel_time.map(|time| time.0),
        }
    }

    /// Its part from `time` on, if it has one.
    pub(super) fn from(self, time: f64) -> Option<Self> {
        Some(Self { start: self.start.max(time), ..self }).filter(|part| part.start < part.end)
    }

    /// Its part before `time`, if it has one.
    fn until(self, time: f64) -> Option<Self> {
        Some(Self { end: self.end.min(time), ..self }).filter(|part| part.start < part.end)
    }

    /// Puts it among spans that are in order and do not overlap, in place of what it covers.
    pub(super) fn lay_over(self, spans: &mut Vec<Self>) {
        if self.start < self.end {
            let before = spans.iter().filter_map(|span| span.until(self.start));
            let after = spans.iter().filter_map(|span| span.from(self.end));
            *spans = before.chain([self]).chain(after).collect();
        }
    }
}
