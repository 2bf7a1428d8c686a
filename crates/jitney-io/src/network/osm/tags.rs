//! What OpenStreetMap's tags mean for a car.

/// An element's keys and values.
#[derive(Clone, Copy)]
pub(super) struct Tags<'a>(pub(super) &'a [(&'a str, &'a str)]);

/// The values of `highway` that are roads, with the speed in km/h where no limit is tagged.
const CLASSES: [(&str, f64); 15] = [
    ("motorway", 100.0),
    ("motorway_link", 60.0),
    ("trunk", 80.0),
    ("trunk_link", 50.0),
    ("primary", 55.0),
    ("primary_link", 40.0),
    ("secondary", 50.0),
    ("secondary_link", 40.0),
    ("tertiary", 40.0),
    ("tertiary_link", 30.0),
    ("unclassified", 30.0),
    ("residential", 30.0),
    ("road", 30.0),
    ("service", 15.0),
    ("living_street", 10.0),
];

/// Ways that cars may use only where a tag says so.
const CLASSES_BY_PERMISSION: [(&str, f64); 2] = [("track", 15.0), ("pedestrian", 10.0)];

/// The modes that include a car, the most specific first.
const MODES: [&str; 3] = ["motorcar", "motor_vehicle", "vehicle"];

const OPEN: [&str; 6] = ["yes", "permissive", "designated", "destination", "customers", "discouraged"];
const CLOSED: [&str; 13] = [
    "no",
    "private",
    "restricted",
    "permit",
    "agricultural",
    "forestry",
    "delivery",
    "emergency",
    "military",
    "psv",
    "bus",
    "taxi",
    "residents",
];

/// Barriers that a car passes unless an access tag forbids it. Every other kind stops it.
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

const KMH_PER_MPH: f64 = 1.609_344;

/// A way that cars may use.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Driving {
    pub(super) class: &'static str,
    /// The speed along the way's nodes and against them, where that direction is open.
    pub(super) kmh: [Option<f64>; 2],
    pub(super) has_limit: bool,
}

/// Why a way with a `highway` tag is left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Unfit {
    NotForCars,
    Closed,
    Reversible,
}

/// What a turn restriction asks of a car.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Order {
    No,
    Only,
    /// It holds at some hours only.
    Conditional,
}

impl<'a> Tags<'a> {
    pub(super) fn get(self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|tag| tag.0 == key).map(|tag| tag.1.trim())
    }

    /// The value of `first:second`.
    fn get_joined(self, first: &str, second: &str) -> Option<&'a str> {
        self.0.iter().find(|tag| tag.0.split_once(':') == Some((first, second))).map(|tag| tag.1.trim())
    }

    /// Whether cars are let in, by the most specific tag that says. `side` is `forward` or `backward`.
    fn access(self, side: Option<&str>) -> Option<bool> {
        let keys = MODES.into_iter().chain(["access"]);
        let values = keys.flat_map(|key| [side.and_then(|side| self.get_joined(key, side)), self.get(key)]);
        values.flatten().find_map(|value| {
            let has = |list: &[&str]| value.split(';').any(|part| list.contains(&part.trim()));
            if has(&OPEN) { Some(true) } else { has(&CLOSED).then_some(false) }
        })
    }

    /// How cars use a way, or `None` if it is no highway.
    pub(super) fn driving(self) -> Option<Result<Driving, Unfit>> {
        let highway = self.get("highway")?;
        let invited = MODES.into_iter().find_map(|mode| self.get(mode)).is_some_and(|v| OPEN.contains(&v));
        let classes = CLASSES.iter().chain(CLASSES_BY_PERMISSION.iter().filter(|_| invited));
        Some(match classes.into_iter().find(|class| class.0 == highway) {
            Some(&(class, usual)) if self.get("area") != Some("yes") => self.directions(class, usual),
            _ => Err(Unfit::NotForCars),
        })
    }

    fn directions(self, class: &'static str, usual_kmh: f64) -> Result<Driving, Unfit> {
        if self.get("service") == Some("emergency_access")
            || self.get("impassable") == Some("yes")
            || self.get("smoothness") == Some("impassable")
        {
            return Err(Unfit::Closed);
        }
        let oneway =
            MODES.into_iter().find_map(|mode| self.get_joined("oneway", mode)).or(self.get("oneway"));
        let implied = class == "motorway" || matches!(self.get("junction"), Some("roundabout" | "circular"));
        let open = match oneway {
            Some("yes" | "true" | "1") => [true, false],
            Some("-1" | "reverse") => [false, true],
            Some("no" | "false" | "0" | "alternating") => [true, true],
            Some("reversible") => return Err(Unfit::Reversible),
            _ => [true, !implied],
        };
        let mut driving = Driving { class, kmh: [None; 2], has_limit: false };
        for (index, side) in ["forward", "backward"].into_iter().enumerate() {
            if open[index] && self.access(Some(side)) != Some(false) {
                let tagged = [self.get_joined("maxspeed", side), self.get("maxspeed")];
                let limit = tagged.into_iter().flatten().find_map(speed_limit);
                driving.has_limit |= limit.is_some();
                driving.kmh[index] = Some(limit.unwrap_or(usual_kmh));
            }
        }
        if driving.kmh == [None; 2] { Err(Unfit::Closed) } else { Ok(driving) }
    }

    /// Whether a node stops cars.
    pub(super) fn blocks(self) -> bool {
        let Some(barrier) = self.get("barrier") else { return false };
        let low_kerb = barrier == "kerb" && self.get("kerb") != Some("raised");
        let passable = (PASSABLE.contains(&barrier) || low_kerb) && self.get("locked") != Some("yes");
        barrier != "no" && !self.access(None).unwrap_or(passable)
    }

    /// What a relation asks of a car, or `None` if it is no turn restriction for cars.
    pub(super) fn order(self) -> Option<Order> {
        let kind = self.get("type")?.strip_prefix("restriction")?;
        let for_cars = kind.is_empty() || kind.strip_prefix(':').is_some_and(|mode| MODES.contains(&mode));
        let exempt =
            self.get("except").is_some_and(|list| list.split(';').any(|m| MODES.contains(&m.trim())));
        if !for_cars || exempt {
            return None;
        }
        let value = MODES.into_iter().find_map(|mode| self.get_joined("restriction", mode));
        match value.or(self.get("restriction")) {
            Some(_) if self.get("hour_on").or(self.get("day_on")).is_some() => Some(Order::Conditional),
            // This one bans turning at a red light, not the turn.
            Some(value) if value.ends_with("_on_red") => None,
            Some(value) if value.starts_with("no_") => Some(Order::No),
            Some(value) if value.starts_with("only_") => Some(Order::Only),
            _ => self.get_joined("restriction", "conditional").map(|_| Order::Conditional),
        }
    }
}

/// A `maxspeed` in km/h. Of several, the lowest.
fn speed_limit(value: &str) -> Option<f64> {
    value.split([';', '|']).filter_map(|part| one_limit(&part.trim().to_ascii_lowercase())).reduce(f64::min)
}

fn one_limit(value: &str) -> Option<f64> {
    // Implicit limits, such as `DE:urban` and `DE:zone:30`.
    if let Some((country, kind)) = value.split_once(':') {
        let unit = if matches!(country, "gb" | "uk" | "us") { KMH_PER_MPH } else { 1.0 };
        return match kind {
            "nsl_single" => Some(60.0 * KMH_PER_MPH),
            "nsl_dual" => Some(70.0 * KMH_PER_MPH),
            "urban" => Some(50.0),
            "rural" => Some(80.0),
            "walk" | "living_street" => Some(7.0),
            _ => Some(number_with_unit(kind.strip_prefix("zone")?.trim_start_matches(':'))? * unit),
        };
    }
    match value {
        "none" => Some(130.0),
        "walk" => Some(7.0),
        _ => number_with_unit(value),
    }
}

fn number_with_unit(value: &str) -> Option<f64> {
    let (number, unit) = value.split_at(value.find(|c: char| c.is_alphabetic()).unwrap_or(value.len()));
    let kmh = number.trim().parse::<f64>().ok()?
        * match unit {
            "" | "km/h" | "kmh" | "kph" => 1.0,
            "mph" => KMH_PER_MPH,
            "knots" => 1.852,
            _ => return None,
        };
    (1.0..=300.0).contains(&kmh).then_some(kmh)
}
