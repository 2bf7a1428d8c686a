//! Finds out whether the plain numbers among a table's times may count something other than seconds.
//!
//! It never chooses a unit. Where seconds make no sense, the run stops. Where they are merely odd, as in a
//! small example, it goes on with a warning.

use super::days::is_serial_date;
use super::unit::TimeUnit;

/// A night's shift may end at hour 30.
const LAST_HOUR: f64 = 30.0;
/// Two days in minutes, which also covers `HHMM`.
const LAST_MINUTE: f64 = 2880.0;
/// So many different values have no pattern in common by chance.
const MANY: usize = 20;

/// The least and the most of some numbers, and how many there are.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    count: u64,
    least: f64,
    most: f64,
}

impl Extent {
    pub(crate) fn add(&mut self, number: f64) {
        self.merge(Self { count: 1, least: number, most: number });
    }

    pub(crate) fn merge(&mut self, other: Self) {
        if self.count == 0 {
            *self = other;
        } else if other.count > 0 {
            self.count += other.count;
            self.least = self.least.min(other.least);
            self.most = self.most.max(other.most);
        }
    }

    pub(crate) fn is_empty(self) -> bool {
        self.count == 0
    }
}

/// What else is known about the times that a table's numbers go with.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Context {
    /// The seconds of the run's other times.
    pub(crate) others: Extent,
    /// Whether an earlier table gave its times in plain seconds.
    pub(crate) counts_seconds: bool,
    /// Whether the table describes a whole day, as traffic does.
    pub(crate) is_whole_day: bool,
}

/// Other units that the numbers may have.
#[derive(Debug, PartialEq)]
pub(crate) struct Doubt {
    pub(crate) units: Vec<TimeUnit>,
    /// Whether seconds are too unlikely to go on with.
    pub(crate) stops: bool,
}

/// What the numbers above zero have in common.
#[derive(Debug, Default)]
pub(crate) struct Survey {
    all: Extent,
    has_zero: bool,
    fractional: u64,
    /// Those that a spreadsheet would show as dates.
    serial: Extent,
    /// How many of those are a whole minute in seconds, but for their fraction.
    round_as_seconds: u64,
    /// How many are a whole minute in days, with more decimals than seconds are given with.
    round_as_days: u64,
    /// The first different values, up to [`MANY`].
    distinct: Vec<f64>,
    is_not_hhmm: bool,
    is_not_dotted: bool,
}

impl Survey {
    pub(crate) fn add(&mut self, number: f64) {
        let is_near_whole = |number: f64, within: f64| (number - number.round()).abs() < within;
        if number <= 0.0 {
            self.has_zero = true;
            return;
        }
        self.all.add(number);
        self.fractional += u64::from(number.fract() != 0.0);
        if is_serial_date(number) {
            self.serial.add(number);
            self.round_as_seconds += u64::from(number.floor() % 60.0 == 0.0);
            self.round_as_days +=
                u64::from(is_near_whole(number * 1440.0, 2e-3) && !is_near_whole(number * 1e3, 1e-4));
        }
        if self.distinct.len() < MANY && !self.distinct.contains(&number) {
            self.distinct.push(number);
        }
        self.is_not_hhmm = self.is_not_hhmm || TimeUnit::Hhmm.seconds(number).is_none();
        self.is_not_dotted = self.is_not_dotted || TimeUnit::HhDotMm.seconds(number).is_none();
    }

    pub(crate) fn extent(&self) -> Extent {
        self.all
    }

    pub(crate) fn doubt(&self, context: Context) -> Option<Doubt> {
        match self.all.most {
            _ if self.all.is_empty() => None,
            ..=LAST_HOUR => self.as_hours(context),
            ..=LAST_MINUTE => self.as_minutes(context),
            // A few mistyped dates must not hide the others.
            _ if self.serial.count * 5 >= self.all.count * 4 && !context.counts_seconds => {
                self.as_dates(context)
            }
            _ => None,
        }
    }

    /// Whether a unit that was given for all tables can be meant for this one.
    pub(crate) fn allows(&self, unit: TimeUnit) -> bool {
        const YEAR: f64 = 366.0;
        match unit {
            TimeUnit::Hours => self.all.most <= 24.0 * YEAR,
            TimeUnit::Days => self.all.most < YEAR || self.serial.count * 2 > self.all.count,
            _ => true,
        }
    }

    /// As seconds, they all lie in the first half minute of the day.
    fn as_hours(&self, context: Context) -> Option<Doubt> {
        let Extent { count, least, most } = self.all;
        let has_fractions = self.fractional > 0;
        let is_beside_a_day = context.others.most >= 3600.0;
        // A small example counts a few seconds from zero.
        let starts_at_zero = self.has_zero && self.distinct.len() < MANY;
        if (starts_at_zero || context.counts_seconds) && !is_beside_a_day && !context.is_whole_day {
            return None;
        } else if most <= 1.0 && has_fractions {
            return Some(Doubt { units: vec![TimeUnit::Days], stops: is_beside_a_day || most > 1.0 / 24.0 });
        } else if most <= 1.0 && !is_beside_a_day {
            return None;
        }
        let mut units = vec![TimeUnit::Hours];
        units.extend((has_fractions && !self.is_not_dotted).then_some(TimeUnit::HhDotMm));
        units.extend((has_fractions && most < 8.0).then_some(TimeUnit::Days));
        let is_timetable = has_fractions && least >= 4.0 && count > 1;
        let has_every_hour = context.is_whole_day && self.distinct.len() >= 12;
        Some(Doubt {
            units,
            stops: (is_beside_a_day && !context.counts_seconds) || is_timetable || has_every_hour,
        })
    }

    /// As seconds, they all lie in the first hour of the day.
    fn as_minutes(&self, context: Context) -> Option<Doubt> {
        let Extent { count, least, most } = self.all;
        let fits_a_clock = !self.is_not_hhmm && (400.0..=2400.0).contains(&most);
        let is_varied = self.distinct.len() == MANY && self.distinct.iter().any(|time| time % 10.0 != 0.0);
        let is_clock = fits_a_clock && (is_varied || (least >= 500.0 && count > 1));
        let is_apart = context.is_whole_day || context.others.least > most.max(3600.0);
        let mut units = Vec::from_iter(fits_a_clock.then_some(TimeUnit::Hhmm));
        units.extend(is_apart.then_some(TimeUnit::Minutes));
        (is_clock || is_apart).then_some(Doubt { units, stops: fits_a_clock && is_varied })
    }

    /// As seconds, they lie around noon.
    fn as_dates(&self, context: Context) -> Option<Doubt> {
        let Extent { count, least, most } = self.serial;
        let days = most - least;
        let doubt = |stops| Some(Doubt { units: vec![TimeUnit::Days], stops });
        if self.fractional * 3 < count {
            // Only beside other times do dates with no time of day make sense.
            let are_dates = !context.others.is_empty() && days <= 400.0 && self.round_as_seconds * 10 < count;
            return doubt(false).filter(|_| are_dates);
        }
        if self.round_as_days * 3 >= count || (days <= 400.0 && self.round_as_seconds < count) {
            return doubt(true);
        }
        doubt(false).filter(|_| days <= 3660.0)
    }
}
