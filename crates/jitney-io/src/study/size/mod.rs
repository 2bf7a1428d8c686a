//! Finds the smallest fleet that serves enough of a day's requests.

mod findings;
mod local;
mod search;
mod sizing;

pub use findings::SizeFigures;
pub use local::SizedDay;
pub use sizing::Sizing;
