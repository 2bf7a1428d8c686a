//! How many trips buildings, land and places of interest give rise to.
//!
//! The figures are round assumptions, in the trips of one house. They only say where demand is likelier.

use super::tags::Tags;

/// Trips from homes, and trips to work, school or shops.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Activity {
    pub(super) homes: f64,
    pub(super) visits: f64,
}

const fn homes(homes: f64) -> Option<Activity> {
    Some(Activity { homes, visits: 0.0 })
}

const fn visits(visits: f64) -> Option<Activity> {
    Some(Activity { homes: 0.0, visits })
}

impl Tags<'_> {
    /// For a building or a place of interest.
    pub(super) fn activity(self) -> Option<Activity> {
        self.place_of_interest().or_else(|| self.building())
    }

    /// For a hectare of this land.
    pub(super) fn activity_per_hectare(self) -> Option<Activity> {
        match self.get("landuse")? {
            "residential" => homes(5.0),
            "retail" | "commercial" => visits(15.0),
            "industrial" => visits(3.0),
            _ => None,
        }
    }

    fn place_of_interest(self) -> Option<Activity> {
        let weigh = |&(key, value): &(&str, &str)| match (key, value) {
            ("amenity", "hospital" | "university") | ("shop", "mall") | ("aeroway", "terminal") => {
                visits(100.0)
            }
            ("amenity", "college" | "bus_station" | "ferry_terminal") | ("railway", "station") => {
                visits(50.0)
            }
            ("amenity", "school" | "clinic" | "townhall") | ("shop", "supermarket" | "department_store") => {
                visits(25.0)
            }
            (
                "amenity",
                "doctors" | "dentist" | "pharmacy" | "kindergarten" | "library" | "cinema" | "theatre",
            )
            | ("leisure", "sports_centre" | "stadium")
            | ("railway", "halt")
            | ("tourism", "hotel" | "museum") => visits(10.0),
            (
                "amenity",
                "restaurant" | "cafe" | "fast_food" | "bar" | "pub" | "bank" | "post_office"
                | "place_of_worship",
            )
            | ("shop" | "office", _) => visits(4.0),
            _ => None,
        };
        self.0.iter().filter_map(weigh).max_by(|a, b| a.visits.total_cmp(&b.visits))
    }

    fn building(self) -> Option<Activity> {
        match self.get("building")? {
            "apartments" | "dormitory" => homes(8.0),
            "residential" | "terrace" => homes(2.0),
            "house" | "detached" | "semidetached_house" | "bungalow" | "farm" => homes(1.0),
            "office" | "commercial" | "retail" | "school" | "university" | "hospital" | "public" => {
                visits(10.0)
            }
            "industrial" | "warehouse" => visits(4.0),
            // Most mapped buildings say no more than this, and most of those are homes.
            "yes" => Some(Activity { homes: 1.0, visits: 0.1 }),
            _ => None,
        }
    }
}
