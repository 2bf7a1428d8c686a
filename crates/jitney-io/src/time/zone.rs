//! Time zones by name.

use jiff::tz::TimeZone;

use crate::error::shorten;
use crate::{Error, Result};

pub(crate) fn time_zone(name: &str) -> Result<TimeZone> {
    TimeZone::get(name.trim()).ok().filter(|zone| zone.iana_name().is_some()).ok_or_else(|| {
        Error::input(format_args!("the time zone {:?} is unknown", shorten(name)))
            .with_remedy("Give --time-zone a name such as America/New_York or UTC")
    })
}
