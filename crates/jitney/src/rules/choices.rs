//! The rules that are a choice between named options.

use std::fmt;

/// A value that is written as one of a few words.
pub(super) trait Choice: Copy + 'static {
    const OPTIONS: &'static [(&'static str, Self)];
}

macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $word:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)+
        }

        impl Choice for $name {
            const OPTIONS: &'static [(&'static str, Self)] = &[$(($word, Self::$variant),)+];
        }

        impl fmt::Display for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str(match self { $(Self::$variant => $word,)+ })
            }
        }
    };
}

choice! {
    /// What the cost of an insertion is.
    Objective {
        /// The route's new finish less its old one.
        AddedTime = "added-time",
        /// The route's new finish, as in the paper.
        FinishTime = "finish-time",
        /// A weighted sum of the vehicle time, the new rider's wait and ride, and the delay to other riders.
        Weighted = "weighted",
        /// The time added to the route's driving and dwelling. Waiting costs nothing.
        VehicleTime = "vehicle-time",
        /// The same sum as `Weighted`, with the added time in place of the vehicle time.
        WeightedAddedTime = "weighted-added-time",
    }
}

choice! {
    /// When a vehicle may change its course.
    Divert {
        /// A moving vehicle replans from the next node, and a waiting one from where it stands.
        NextNode = "next-node",
        /// The stop that a vehicle has set off for is fixed.
        Never = "never",
    }
}

choice! {
    /// How the insertions into one route are searched. All find the same one.
    Algorithm {
        /// Drives every candidate route with queries.
        Cubic = "cubic",
        /// Tries every pair of positions, with compound functions between all pairs of stops.
        Quadratic = "quadratic",
        /// Tries every drop-off position with the best pickup before it.
        Linear = "linear",
    }
}

choice! {
    /// The travel times that the dispatcher plans with. Vehicles always drive in the real traffic.
    PlanWith {
        /// The real, changing traffic.
        Traffic = "traffic",
        /// Each edge's least travel time of the day.
        FreeFlow = "free-flow",
        /// The traffic at the time of the request, as if it stayed so.
        Snapshot = "snapshot",
    }
}

impl Choice for bool {
    const OPTIONS: &'static [(&'static str, Self)] = &[("on", true), ("off", false)];
}
