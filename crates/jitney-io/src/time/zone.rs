//! Time zones by name, and by the abbreviations that follow a time.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::days::DAY;
use crate::error::shorten;
use crate::{Error, Result};

/// Hours east of UTC. Abbreviations that name several zones, such as CST and IST, are left out.
const ABBREVIATIONS: [(&str, i32); 13] = [
    ("EST", -5),
    ("EDT", -4),
    ("MST", -7),
    ("MDT", -6),
    ("PST", -8),
    ("PDT", -7),
    ("CET", 1),
    ("CEST", 2),
    ("MEZ", 1),
    ("MESZ", 2),
    ("EET", 2),
    ("EEST", 3),
    ("JST", 9),
];

pub(crate) fn time_zone(name: &str) -> Result<TimeZone> {
    TimeZone::get(name.trim()).ok().filter(|zone| zone.iana_name().is_some()).ok_or_else(|| {
        Error::input(format_args!("the time zone {:?} is unknown", shorten(name)))
            .with_remedy("Give --time-zone a name such as America/New_York or UTC")
    })
}

/// A time, and the letters at its end that may stand for a zone.
pub(crate) fn split_abbreviation(text: &str) -> Option<(&str, &str)> {
    let time = text.trim_end_matches(|letter: char| letter.is_ascii_alphabetic());
    let letters = &text[time.len()..];
    (2..=5).contains(&letters.len()).then(|| (time.trim_end(), letters))
}

/// The seconds east of UTC that an abbreviation means around a day. The local zone's own meaning comes first.
pub(crate) fn offset_of(abbreviation: &str, local: Option<&TimeZone>, day: i32) -> Option<i32> {
    // A zone has one name in summer and one in winter, and a file may use either all year.
    let own = [0, -120, 120, -240].into_iter().find_map(|days| {
        let instant = Timestamp::from_second(i64::from(day + days) * DAY as i64).ok()?;
        let info = local?.to_offset_info(instant);
        info.abbreviation().eq_ignore_ascii_case(abbreviation).then(|| info.offset().seconds())
    });
    let usual = ABBREVIATIONS.iter().find(|(name, _)| name.eq_ignore_ascii_case(abbreviation));
    own.or(usual.map(|(_, hours)| hours * 3600))
}
