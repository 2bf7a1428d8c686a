//! Each rule's name, help and spelling, from which flags and keyword arguments are made.

use super::Rules;
use super::choices::Choice;
use crate::{Duration, Error, Result};

/// What kind of value a [`Rule`] takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RuleKind {
    /// `90`, `90s`, `15m` or `1h`, and `none` where it is a limit.
    Duration,
    /// A number, zero or more.
    Number,
    /// `on` or `off`.
    Switch,
    /// One of the words in [`Rule::syntax`].
    Choice,
}

/// Describes one field of [`Rules`], for programs that offer them all.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Rule {
    /// Its name as a flag, such as `max-wait`.
    pub name: &'static str,
    /// The kind of its value.
    pub kind: RuleKind,
    /// A placeholder for its value, such as `DURATION` or `next-node|never`.
    pub syntax: &'static str,
    /// One line on what it does.
    pub help: &'static str,
    show: fn(&Rules) -> Option<String>,
    /// On failure, says what was expected.
    read: fn(&mut Rules, &str) -> Result<(), String>,
}

macro_rules! rule {
    ($name:literal, $field:ident, $read:expr, $kind:ident, $syntax:literal, $help:literal) => {
        Rule {
            name: $name,
            kind: RuleKind::$kind,
            syntax: $syntax,
            help: $help,
            show: |rules| rules.$field.show(),
            read: |rules, text| $read(text).map(|value| rules.$field = value.into()),
        }
    };
}

impl Rule {
    /// Every rule.
    #[rustfmt::skip]
    pub const ALL: &'static [Self] = &[
        rule!("max-wait", max_wait, limit, Duration, "DURATION", "The longest wait for a pickup"),
        rule!("max-trip-time", max_trip_time, limit, Duration, "DURATION",
            "The most time from the earliest pickup to the drop-off; replaces the detour rule"),
        rule!("detour-factor", detour_factor, number, Number, "NUMBER",
            "A trip may take this times the direct ride, plus the detour slack"),
        rule!("detour-slack", detour_slack, limit, Duration, "DURATION", "Time allowed on top of the detour factor"),
        rule!("max-ride-time", max_ride_time, limit, Duration, "DURATION",
            "The most time from the actual pickup to the drop-off"),
        rule!("max-ride-factor", max_ride_factor, optional_number, Number, "NUMBER",
            "A ride may take this times the direct ride, plus the ride slack"),
        rule!("max-ride-slack", max_ride_slack, limit, Duration, "DURATION", "Time allowed on top of the ride factor"),
        rule!("pickup-window", pickup_window, limit, Duration, "DURATION",
            "How long after the told time a pickup may start"),
        rule!("arrive-early", arrive_early, limit, Duration, "DURATION",
            "How long before a booked pickup a vehicle may arrive; none sets off at once"),
        rule!("shared-dwell", shared_dwell, choice::<bool>, Switch, "on|off", "Riders at one stop share its dwell"),
        rule!("live-direct", live_direct, choice::<bool>, Switch, "on|off",
            "Time the direct ride, from which deadlines follow, with the incidents of the moment"),
        rule!("least-lateness", least_lateness, choice::<bool>, Switch, "on|off",
            "Move a waiting rider whose promise cannot be kept to where it is missed by least"),
        rule!("dwell", dwell, dwell, Duration, "DURATION", "How long every stop takes"),
        rule!("dwell-per-rider", dwell_per_rider, dwell, Duration, "DURATION",
            "Extra dwell for each passenger who boards or alights"),
        rule!("objective", objective, choice::<super::Objective>, Choice,
            "vehicle-time|added-time|finish-time|weighted|weighted-added-time",
            "What the cost of an insertion is"),
        rule!("vehicle-weight", vehicle_weight, number, Number, "NUMBER",
            "Weighted objective: the cost of a second added to the route"),
        rule!("wait-weight", wait_weight, number, Number, "NUMBER",
            "Weighted objective: the cost of a second that the new request waits"),
        rule!("ride-weight", ride_weight, number, Number, "NUMBER",
            "Weighted objective: the cost of a second that the new request rides"),
        rule!("delay-weight", delay_weight, number, Number, "NUMBER",
            "Weighted objective: the cost of a second's delay to each other request's drop-off"),
        rule!("max-walk", max_walk, metres, Number, "METRES", "With stops: the longest walk at each end"),
        rule!("walk-speed", walk_speed, speed, Number, "NUMBER", "With stops: how fast riders walk, in metres a second"),
        rule!("walk-weight", walk_weight, number, Number, "NUMBER", "With stops: the cost of a second of walking"),
        rule!("divert", divert, choice::<super::Divert>, Choice, "next-node|never",
            "When a moving vehicle may change its course"),
        rule!("rebalance", rebalance, choice::<bool>, Switch, "on|off", "Send idle vehicles toward recent demand"),
        rule!("improve", improve, choice::<bool>, Switch, "on|off",
            "Rework accepted bookings to serve more riders; every promise holds"),
        rule!("effort", effort, number, Number, "NUMBER", "Scales the work of improving"),
        rule!("freeze", freeze, limit, Duration, "DURATION", "Riders whose pickup is this near keep their vehicle"),
        rule!("algorithm", algorithm, choice::<super::Algorithm>, Choice, "cubic|quadratic|linear",
            "The insertion operator; all decide alike"),
        rule!("prune", prune, choice::<bool>, Switch, "on|off", "Rule out candidates by bounds; decides alike either way"),
        rule!("plan-with", plan_with, choice::<super::PlanWith>, Choice, "traffic|free-flow|snapshot",
            "The travel times that the dispatcher plans with; vehicles drive in the real traffic"),
    ];

    /// The rule with this name. An underscore counts as a hyphen.
    pub fn named(name: &str) -> Result<&'static Self> {
        let flag = name.replace('_', "-");
        Self::ALL.iter().find(|rule| rule.name == flag).ok_or_else(|| Error::UnknownRule(name.into()))
    }

    /// Its value in `rules`, spelled as [`Rules::set`] reads it, or `None` if it is unset.
    pub fn value(&self, rules: &Rules) -> Option<String> {
        (self.show)(rules)
    }

    pub(super) fn write(&self, rules: &mut Rules, text: &str) -> Result<()> {
        (self.read)(rules, text.trim())
            .map_err(|expected| Error::invalid(self.name, format!("{text:?}"), expected))
    }
}

trait Show {
    fn show(&self) -> Option<String>;
}

macro_rules! show_as_displayed {
    ($($kind:ty),+) => {$(
        impl Show for $kind {
            fn show(&self) -> Option<String> {
                Some(self.to_string())
            }
        }
    )+};
}

show_as_displayed!(f64, Duration, super::Objective, super::Divert, super::Algorithm, super::PlanWith);

impl Show for bool {
    fn show(&self) -> Option<String> {
        Some(if *self { "on" } else { "off" }.into())
    }
}

impl<T: Show> Show for Option<T> {
    fn show(&self) -> Option<String> {
        self.as_ref()?.show()
    }
}

fn limit(text: &str) -> Result<Duration, String> {
    text.parse().map_err(|_| "a duration such as 90, 90s, 15m, 1h or none".into())
}

fn dwell(text: &str) -> Result<Duration, String> {
    let within_a_day = |dwell: &Duration| dwell.0 <= crate::units::DAY;
    text.parse().ok().filter(within_a_day).ok_or_else(|| "a duration such as 0, 30s or 2m, up to 24h".into())
}

fn number(text: &str) -> Result<f64, String> {
    text.parse()
        .ok()
        .filter(|value| (0.0..=1000.0).contains(value))
        .ok_or_else(|| "a number from 0 to 1000".into())
}

fn metres(text: &str) -> Result<f64, String> {
    let metres = text.strip_suffix('m').unwrap_or(text).trim().parse().ok();
    metres
        .filter(|metres| (0.0..=1e6).contains(metres))
        .ok_or_else(|| "a distance in metres, such as 400".into())
}

fn speed(text: &str) -> Result<f64, String> {
    let speed = number(text).ok().filter(|&speed| speed >= 0.01);
    speed.ok_or_else(|| "a speed in metres a second from 0.01 to 1000, such as 1.2".into())
}

fn optional_number(text: &str) -> Result<Option<f64>, String> {
    if text.eq_ignore_ascii_case("none") {
        return Ok(None);
    }
    number(text).map(Some).map_err(|expected| expected + ", or none")
}

fn choice<T: Choice>(text: &str) -> Result<T, String> {
    let found = T::OPTIONS.iter().find(|(word, _)| word.eq_ignore_ascii_case(text));
    let words = || T::OPTIONS.iter().map(|(word, _)| *word).collect::<Vec<_>>().join(" or ");
    found.map(|&(_, value)| value).ok_or_else(words)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_rule_reads_what_it_shows() {
        let mut rules = Rules::default();
        for rule in Rule::ALL {
            rules.set(rule.name, &rule.value(&Rules::paper()).unwrap_or("none".into())).unwrap();
        }
        assert_eq!(rules, Rules::paper());
    }

    #[test]
    fn every_listed_word_is_accepted() {
        for rule in Rule::ALL.iter().filter(|rule| rule.syntax.contains('|')) {
            for word in rule.syntax.split('|') {
                let mut rules = Rules::default();
                rules.set(rule.name, word).unwrap();
                assert_eq!(rule.value(&rules).unwrap(), word);
            }
        }
    }

    #[test]
    fn bad_values_name_the_rule_and_the_remedy() {
        let message = Rules::default().set("divert", "always").unwrap_err().to_string();
        assert_eq!(message, "divert is \"always\", but must be next-node or never");
        assert!(Rules::default().set("dwell", "none").is_err());
        assert!(Rules { detour_factor: f64::NAN, ..Rules::default() }.check().is_err());
        assert!(Rules { max_wait: Duration(-1.0), ..Rules::default() }.check().is_err());
    }
}
