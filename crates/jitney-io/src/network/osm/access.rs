//! Who may use a way or pass a node.

use super::conditional::Conditional;
use super::tags::Tags;
use crate::network::reading::{Profile, Reading};

/// In order of how much is allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Access {
    Closed,
    /// Open to destination traffic only.
    Local,
    Open,
}

const OPEN: [&str; 4] = ["yes", "permissive", "designated", "discouraged"];
const LOCAL: [&str; 2] = ["destination", "customers"];
/// These close a road, but on a node that is no barrier they are about what stands beside it.
const PRIVATE: [&str; 4] = ["private", "permit", "delivery", "residents"];
const CLOSED: [&str; 9] =
    ["no", "restricted", "agricultural", "forestry", "emergency", "military", "psv", "bus", "taxi"];

/// Barriers that a vehicle passes unless an access tag forbids it. Every other kind stops it.
const PASSABLE: [&str; 13] = [
    "no",
    "gate",
    "lift_gate",
    "swing_gate",
    "sliding_gate",
    "toll_booth",
    "border_control",
    "cattle_grid",
    "bump_gate",
    "entrance",
    "sally_port",
    "height_restrictor",
    "arch",
];

/// The transport modes that include the vehicle, the most specific first.
pub(super) fn modes(profile: Profile) -> &'static [&'static str] {
    match profile {
        Profile::Car => &["motorcar", "motor_vehicle", "vehicle"],
        Profile::Taxi => &["taxi", "psv", "motorcar", "motor_vehicle", "vehicle"],
        Profile::Bus => &["bus", "psv", "motor_vehicle", "vehicle"],
    }
}

impl Access {
    /// What the value of an access tag means, if it is known. Of several, the most open counts.
    pub(super) fn of(value: &str, reading: Reading) -> Option<Self> {
        let one = |value: &str| match value {
            _ if OPEN.contains(&value) => Some(Self::Open),
            _ if LOCAL.contains(&value) => Some(if reading.is_legacy() { Self::Open } else { Self::Local }),
            _ if !reading.is_legacy() && modes(reading.profile).contains(&value) => Some(Self::Open),
            _ => (CLOSED.contains(&value) || PRIVATE.contains(&value)).then_some(Self::Closed),
        };
        value.split(';').filter_map(|part| one(part.trim())).max()
    }
}

/// Reads an element's tags as they hold at one time of day.
#[derive(Clone, Copy)]
pub(super) struct TagsAt<'a> {
    pub(super) tags: Tags<'a>,
    pub(super) reading: Reading,
    /// `None` passes over conditional tags.
    pub(super) time: Option<f64>,
}

impl<'a> TagsAt<'a> {
    /// The value of the key that has these parts, such as `bus:forward`, or the one that overrides it now.
    pub(super) fn get(self, parts: &[&str]) -> Option<&'a str> {
        let conditional = self.time.and_then(|time| {
            Conditional::parse(self.tags.get_joined(&[parts, &["conditional"]].concat())?).at(time)
        });
        conditional.or_else(|| self.tags.get_joined(parts))
    }

    /// The value of the most specific access tag that is understood. `side` is `forward` or `backward`.
    fn access_value(self, side: Option<&str>) -> Option<&'a str> {
        let keys = modes(self.reading.profile).iter().copied().chain(["access"]);
        let values = keys.flat_map(|key| [side.and_then(|side| self.get(&[key, side])), self.get(&[key])]);
        values.flatten().find(|value| Access::of(value, self.reading).is_some())
    }

    pub(super) fn access(self, side: Option<&str>) -> Option<Access> {
        Access::of(self.access_value(side)?, self.reading)
    }

    /// Whether a node lets the vehicle pass.
    pub(super) fn lets_pass(self) -> bool {
        let Some(barrier) = self.tags.get("barrier").filter(|&barrier| barrier != "no") else {
            let is_shut = self.access_value(None).is_some_and(|value| !PRIVATE.contains(&value));
            return self.reading.is_legacy() || !(is_shut && self.access(None) == Some(Access::Closed));
        };
        let is_low_kerb = barrier == "kerb" && self.tags.get("kerb") != Some("raised");
        let is_lowered = self.tags.get("bollard") == Some("rising") && !self.reading.is_legacy();
        let is_for_buses =
            matches!(barrier, "bus_trap" | "sump_buster") && self.reading.profile == Profile::Bus;
        let can_open = PASSABLE.contains(&barrier) || is_low_kerb || is_lowered || is_for_buses;
        let usual = can_open && self.tags.get("locked") != Some("yes");
        self.access(None).map_or(usual, |access| access != Access::Closed)
    }
}

/// The conditional tags of an element that concern the vehicle.
pub(super) struct Conditions {
    /// Midnight, and the times of day at which a value may change, in order. It is empty if none ever does.
    pub(super) changes: Vec<f64>,
    /// Whether some condition is not applied.
    pub(super) has_others: bool,
}

impl Conditions {
    pub(super) fn of(tags: Tags<'_>, reading: Reading) -> Self {
        let mut conditions = Self { changes: Vec::new(), has_others: false };
        for (key, value) in
            tags.0.iter().filter(|(key, _)| key.ends_with(":conditional") && !reading.is_legacy())
        {
            let subject = key.split(':').next().unwrap_or_default();
            if ["access", "oneway"].contains(&subject) || modes(reading.profile).contains(&subject) {
                let conditional = Conditional::parse(value);
                conditions.changes.extend(conditional.changes().chain([0.0]));
                conditions.has_others |= conditional.has_others;
            } else {
                conditions.has_others |= ["maxspeed", "maxweight"].contains(&subject);
            }
        }
        conditions.changes.sort_by(f64::total_cmp);
        conditions.changes.dedup();
        conditions
    }

    /// What `access` gives from each change on.
    pub(super) fn day(
        &self,
        tags: Tags<'_>,
        reading: Reading,
        access: impl Fn(TagsAt<'_>) -> Access,
    ) -> AccessByHour {
        let at = |time| access(TagsAt { tags, reading, time });
        let mut steps: Vec<_> = self.changes.iter().map(|&time| (time, at(Some(time)))).collect();
        steps.dedup_by_key(|(_, access)| *access);
        match steps[..] {
            [] => AccessByHour::Always(at(None)),
            [(_, access)] => AccessByHour::Always(access),
            _ => AccessByHour::Steps(steps),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum AccessByHour {
    Always(Access),
    /// Each holds from its time of day on. The first is at midnight.
    Steps(Vec<(f64, Access)>),
}

impl AccessByHour {
    pub(super) fn is_ever(&self, wanted: Access) -> bool {
        match self {
            Self::Always(access) => *access == wanted,
            Self::Steps(steps) => steps.iter().any(|(_, access)| *access == wanted),
        }
    }

    pub(super) fn is_shut(&self) -> bool {
        *self == Self::Always(Access::Closed)
    }

    pub(super) fn varies(&self) -> bool {
        matches!(self, Self::Steps(_))
    }

    fn at(&self, time: f64) -> Access {
        match self {
            Self::Always(access) => *access,
            Self::Steps(steps) => steps[steps.partition_point(|(from, _)| *from <= time) - 1].1,
        }
    }

    /// From each time of day on, whether both allow at least `needed`.
    pub(super) fn both_allow(both: [&Self; 2], needed: Access) -> Vec<(f64, bool)> {
        let steps =
            both.into_iter().filter_map(|day| if let Self::Steps(steps) = day { Some(steps) } else { None });
        let mut times: Vec<f64> = steps.flatten().map(|(time, _)| *time).chain([0.0]).collect();
        times.sort_by(f64::total_cmp);
        times.into_iter().map(|time| (time, both.iter().all(|day| day.at(time) >= needed))).collect()
    }
}
