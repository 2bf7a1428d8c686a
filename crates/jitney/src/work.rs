//! Counts of the work done, which are the same on every machine.

/// Counted work. Unlike a timing, it is the same on every machine and in every run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Work {
    /// Exact earliest-arrival searches.
    pub exact_queries: u64,
    /// Junctions that those searches settled.
    pub settled_nodes: u64,
    /// Legs whose lower bound was read while scanning the fleet.
    pub legs_scanned: u64,
    /// Insertions examined: pairs (i, j), or drop-off positions j for the linear operator.
    pub insertions: u64,
    /// Leg functions built, each by one profile search.
    pub leg_functions: u64,
    /// Junctions that the profile searches settled.
    pub profile_nodes: u64,
    /// Compound functions composed from leg functions.
    pub compound_functions: u64,
    /// Time windows for which lower bounds were worked out.
    pub bound_refreshes: u64,
    /// Decisions for which a rule broke the linear operator's argument, so that pairs were searched.
    pub pair_searches: u64,
    /// The most memory that the fleet's routes and their functions held at once, in bytes.
    pub route_memory_bytes: u64,
}
