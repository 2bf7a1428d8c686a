//! How a vehicle may drive a way, by its tags.

use super::access::{Access, AccessByHour, Conditions, TagsAt, modes};
use super::size::is_too_small;
use super::speed::{self, Class};
use super::tags::Tags;
use crate::network::reading::{Profile, Reading};

const SIDES: [&str; 2] = ["forward", "backward"];

/// A way that the vehicle may use.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Driving {
    pub(super) class: &'static str,
    /// Along the way's nodes and against them, where that direction is ever open.
    pub(super) directions: [Option<Direction>; 2],
    pub(super) has_limit: bool,
    /// Whether it is in a tunnel, or is built as a motorway though its class is another.
    pub(super) bans_stops: bool,
    /// Whether it has a conditional tag that is not applied.
    pub(super) has_other_conditions: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Direction {
    pub(super) kmh: f64,
    pub(super) access: AccessByHour,
}

/// Why a way is left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Unfit {
    NoRoad,
    Closed,
    UnderConstruction,
    TooSmall,
    Reversible,
    Ferry,
}

impl Unfit {
    pub(super) fn describe(self) -> &'static str {
        match self {
            Self::NoRoad => "  paths, tracks and others that are not for cars",
            Self::Closed => "  private or closed to the vehicle",
            Self::UnderConstruction => "  under construction",
            Self::TooSmall => "  too low, narrow or weak for the vehicle",
            Self::Reversible => "  one-way in a direction that changes",
            Self::Ferry => "  ferries and car shuttle trains",
        }
    }
}

impl Driving {
    /// It is `None` for a way that is neither a highway nor a ferry.
    pub(super) fn of(tags: Tags<'_>, reading: Reading) -> Option<Result<Self, Unfit>> {
        let Some(highway) = tags.get("highway") else {
            return matches!(tags.get("route"), Some("ferry" | "shuttle_train")).then_some(Err(Unfit::Ferry));
        };
        let class = class(tags, reading, highway).filter(|_| tags.get("area") != Some("yes"));
        Some(class.ok_or(Unfit::NoRoad).and_then(|class| Self::of_road(tags, reading, class)))
    }

    fn of_road(tags: Tags<'_>, reading: Reading, class: Class) -> Result<Self, Unfit> {
        let is_shut = tags.get("service") == Some("emergency_access")
            || tags.get("impassable") == Some("yes")
            || tags.get("smoothness") == Some("impassable");
        if is_shut {
            return Err(Unfit::Closed);
        }
        let has_works =
            tags.get("construction").is_some_and(|works| !["no", "minor", "widening"].contains(&works));
        if has_works && !reading.is_legacy() {
            return Err(Unfit::UnderConstruction);
        }
        let conditions = Conditions::of(tags, reading);
        let is_underground =
            tags.get("tunnel").is_some_and(|tunnel| !["no", "building_passage"].contains(&tunnel));
        let mut driving = Self {
            class: class.name,
            directions: [None, None],
            has_limit: false,
            bans_stops: !reading.is_legacy() && (is_underground || tags.get("motorroad") == Some("yes")),
            has_other_conditions: conditions.has_others,
        };
        let is_reversible = oneway(TagsAt { tags, reading, time: None }) == Some("reversible");
        let mut cause = if is_reversible { Unfit::Reversible } else { Unfit::Closed };
        for (index, side) in SIDES.into_iter().enumerate() {
            let access = conditions.day(tags, reading, |tags| match open_directions(tags, class)[index] {
                true => tags.access(Some(side)).unwrap_or(Access::Open),
                false => Access::Closed,
            });
            if access.is_shut() {
                continue;
            } else if is_too_small(tags, reading, Some(side)) {
                cause = Unfit::TooSmall;
                continue;
            }
            let limit = speed::limit(tags, reading, side);
            driving.has_limit |= limit.is_some();
            driving.directions[index] =
                Some(Direction { kmh: speed::driven(tags, reading, class, limit), access });
        }
        if driving.directions == [None, None] { Err(cause) } else { Ok(driving) }
    }

    pub(super) fn has_access(&self, test: impl Fn(&AccessByHour) -> bool) -> bool {
        self.directions.iter().flatten().any(|direction| test(&direction.access))
    }
}

fn class(tags: Tags<'_>, reading: Reading, highway: &str) -> Option<Class> {
    let value = modes(reading.profile).iter().find_map(|mode| tags.get(mode));
    let value = value.filter(|value| !(reading.is_legacy() && value.contains(';')));
    let is_invited = value.and_then(|value| Access::of(value, reading)) > Some(Access::Closed);
    let may_use_busways = reading.profile == Profile::Bus || (is_invited && !reading.is_legacy());
    let by_permission = speed::BY_PERMISSION.into_iter().filter(|_| is_invited);
    let mut classes =
        speed::ROADS.into_iter().chain(by_permission).chain(may_use_busways.then_some(speed::BUSWAY));
    classes.find(|class| class.name == highway)
}

fn oneway(tags: TagsAt<'_>) -> Option<&str> {
    modes(tags.reading.profile).iter().find_map(|mode| tags.get(&["oneway", mode])).or(tags.get(&["oneway"]))
}

/// Whether traffic flows along the way's nodes, and against them.
fn open_directions(tags: TagsAt<'_>, class: Class) -> [bool; 2] {
    let has_contraflow = ["busway", "busway:left", "busway:right"]
        .into_iter()
        .any(|key| tags.reading.profile == Profile::Bus && tags.tags.get(key) == Some("opposite_lane"));
    let is_implied =
        class.name == "motorway" || matches!(tags.tags.get("junction"), Some("roundabout" | "circular"));
    match oneway(tags) {
        _ if has_contraflow => [true, true],
        Some("yes" | "true" | "1") => [true, false],
        Some("-1" | "reverse") => [false, true],
        Some("no" | "false" | "0" | "alternating") => [true, true],
        Some("reversible") => [false, false],
        _ => [true, !is_implied],
    }
}
