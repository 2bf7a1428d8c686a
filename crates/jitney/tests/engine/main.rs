//! The engine through its public API, on cases small enough to work out by hand.

mod budget;
mod changes;
mod copies;
mod faults;
mod paper;
mod plans;
mod policies;
mod rules;
mod street;
