//! A share, as a user writes it.

use crate::{Error, Result};

/// Reads `95%` or `0.95`, from 0 to 1.
pub fn parse_share(text: &str) -> Result<f64> {
    let text = text.trim();
    let share = match text.strip_suffix('%') {
        Some(percent) => percent.trim().parse().map(|percent: f64| percent / 100.0),
        None => text.parse(),
    };
    let share = share.ok().filter(|share| (0.0..=1.0).contains(share));
    share.ok_or_else(|| Error::input("a share must be from 0% to 100%, or from 0 to 1, such as 95% or 0.95"))
}
