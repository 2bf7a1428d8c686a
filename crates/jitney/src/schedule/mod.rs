//! One vehicle's activities, with their times, their slack and their cost. It knows no paths and no motion.

mod activity;
mod cost;
mod postponement;
mod rests;
mod sequence;
mod slack;
mod timing;
mod waits;

pub(crate) use activity::Activity;
pub(crate) use cost::{CostChange, ScheduleCost};
pub(crate) use rests::{append_duty, break_moves, place_rests};
pub(crate) use sequence::{Gaps, Schedule};
pub(crate) use timing::{Kind, Leg, Position, Task, Times};
pub(crate) use waits::shorten_waits_on_board;
