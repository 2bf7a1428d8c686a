//! Turns MATSim's plans, fleets and stops into tables, so that they get the checks that any table gets.

mod fleet;
mod open;
mod plan;
mod population;
mod stops;

pub(super) use stops::stops;
