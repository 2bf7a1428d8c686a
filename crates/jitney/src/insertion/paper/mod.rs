//! The insertion operators of Gong, Zeng and Chen: the best places in one schedule for a pickup and a drop-off.
//!
//! Each is in a file of its own, with the corrections noted there. The pickup goes into gap `i` and the drop-off
//! into gap `j`, with `i <= j`. Gap `k` lies before stop `k`.

mod compounds;
mod cubic;
mod linear;
mod operator;
mod quadratic;
mod steps;

pub(crate) use operator::Operator;
