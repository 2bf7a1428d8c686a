//! Turns MATSim's plans and fleets into tables, so that they get the checks that any table gets.

mod fleet;
mod open;
mod plan;
mod population;
