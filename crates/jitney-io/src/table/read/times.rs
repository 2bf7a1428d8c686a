//! The one reader of the cells that hold times, in any table.

use jiff::tz::TimeZone;
use jitney::{Duration, Time};

use super::header::{Column, key};
use super::role::{Role, TimeUnitFlag};
use super::row::Row;
use super::source::TableOptions;
use crate::time::survey::{Context, Doubt, Survey};
use crate::time::text::Day;
use crate::time::{Stamp, TimeUnit, is_serial_date, zone};
use crate::{Error, Result};

const FORMS: &str = "Write seconds from midnight, HH:MM[:SS], or a date and time such as 2016-03-10 07:30";

/// Makes an error that names the cell or the flag at fault.
pub(crate) type Complain<'a> = &'a dyn Fn(&str) -> Error;

/// Reads the times of one table. Call [`TimeCells::check`] when all are read.
pub(crate) struct TimeCells {
    role: Role,
    given: Option<TimeUnitFlag>,
    zone: Option<TimeZone>,
    context: Context,
    numbers: Survey,
    /// Names the cell of the first of `numbers`.
    example: Option<Error>,
    /// What each column's name says of its numbers.
    named: Vec<(Column, Option<TimeUnit>)>,
}

impl TimeCells {
    pub(crate) fn new(role: Role, options: &TableOptions, zone: Option<&TimeZone>) -> Self {
        let last_for = |table| options.time_units.iter().rfind(|flag| flag.table == table).copied();
        let is_traffic = role == Role::Traffic;
        Self {
            role,
            given: last_for(Some(role)).or(last_for(None).filter(|_| !is_traffic)),
            zone: zone.cloned(),
            context: Context { is_whole_day: is_traffic, ..Context::default() },
            numbers: Survey::default(),
            example: None,
            named: Vec::new(),
        }
    }

    /// The reader for the run's next table, which knows what this one has read.
    pub(crate) fn next(&self, role: Role, options: &TableOptions) -> Self {
        let mut next = Self::new(role, options, self.zone.as_ref());
        next.context = self.context;
        if self.unit() == TimeUnit::Seconds && !self.numbers.extent().is_empty() {
            next.context.others.merge(self.numbers.extent());
            next.context.counts_seconds = true;
        }
        next
    }

    fn unit(&self) -> TimeUnit {
        self.given.map_or(TimeUnit::Seconds, |flag| flag.unit)
    }

    /// A time that may be out of range.
    pub(crate) fn read_any(&mut self, row: &Row<'_>, column: Column) -> Result<Stamp> {
        let text = row.required(column)?;
        let complain = |problem: &str| row.error(column, problem);
        let number = if text.contains(':') { None } else { row.number_if_any(column)? };
        let Some(number) = number else {
            let stamp = self.text(text, &complain)?;
            self.context.others.add(stamp.written.seconds);
            return Ok(stamp);
        };
        if let Some(stamp) = Stamp::from_unix(number) {
            self.context.others.add(stamp.written.seconds);
            return Ok(stamp);
        }
        match self.named_unit(row, column).filter(|_| self.given.is_none() && number != 0.0) {
            Some(TimeUnit::Days) if is_serial_date(number) => {
                return number_in(TimeUnit::Days, number, &complain);
            }
            Some(TimeUnit::Seconds) => return number_in(TimeUnit::Seconds, number, &complain),
            Some(TimeUnit::Days) | None => {}
            Some(unit) => return Err(self.ambiguous(&complain, "the column's name", &[unit])),
        }
        let stamp = self.number(text, number, &complain)?;
        if number > 0.0 && self.example.is_none() {
            self.example = Some(complain(""));
        }
        self.numbers.add(number);
        Ok(stamp)
    }

    pub(crate) fn read(&mut self, row: &Row<'_>, column: Column) -> Result<Stamp> {
        let stamp = self.read_any(row, column)?;
        if (0.0..=Time::MAX.seconds()).contains(&stamp.written.seconds) {
            return Ok(stamp);
        }
        Err(row
            .error(column, "this time is out of range")
            .with_remedy(format_args!("Write one from 0 to {}", Time::MAX)))
    }

    /// A time that is written as in this table, but stands elsewhere.
    pub(crate) fn read_alike(&self, text: &str, complain: Complain<'_>) -> Result<Stamp> {
        match text.parse::<f64>().ok().filter(|number| number.is_finite()) {
            Some(number) => Stamp::from_unix(number).map_or_else(|| self.number(text, number, complain), Ok),
            None => self.text(text, complain),
        }
    }

    fn named_unit(&mut self, row: &Row<'_>, column: Column) -> Option<TimeUnit> {
        if let Some(&(_, unit)) = self.named.iter().find(|(known, _)| *known == column) {
            return unit;
        }
        let name = row.name(column);
        // A column that calls itself a date does not hold seconds from midnight.
        let unit = key(name).contains("datetime").then_some(TimeUnit::Days).or(TimeUnit::named_in(name));
        self.named.push((column, unit));
        unit
    }

    fn number(&self, text: &str, number: f64, complain: Complain<'_>) -> Result<Stamp> {
        let digits = text.bytes().take_while(u8::is_ascii_digit).count();
        let clock = match (digits, text.len()) {
            _ if self.given.is_some() || !text.starts_with('0') || number == 0.0 => None,
            (4, 4) => Some(TimeUnit::Hhmm),
            (6, 6) => Some(TimeUnit::Hhmmss),
            (2, 5) => Some(TimeUnit::HhDotMm),
            _ => None,
        };
        match clock {
            Some(unit) => Err(self.ambiguous(complain, "its leading zero", &[unit])),
            None => number_in(self.unit(), number, complain),
        }
    }

    fn text(&self, text: &str, complain: Complain<'_>) -> Result<Stamp> {
        if let Some(stamp) = Stamp::from_text(text) {
            return Ok(stamp);
        }
        let since_midnight = text.parse::<Duration>().ok().filter(|&span| span != Duration::UNLIMITED);
        if let Some(span) = since_midnight {
            return Ok(Stamp::from_seconds(span.seconds()));
        }
        let zoned =
            zone::split_abbreviation(text).and_then(|(time, zone)| Some((Stamp::from_text(time)?, zone)));
        let (stamp, abbreviation) = zoned.ok_or_else(|| complain("this is not a time").with_remedy(FORMS))?;
        self.in_zone(stamp, abbreviation, complain)
    }

    fn in_zone(&self, mut stamp: Stamp, abbreviation: &str, complain: Complain<'_>) -> Result<Stamp> {
        let Some(day) = stamp.written.day.and_then(Day::any) else {
            return Err(complain("a time with a zone needs a date")
                .with_remedy("Add the date, or leave out the zone if this is the local time"));
        };
        stamp.written.offset =
            stamp.written.offset.or(zone::offset_of(abbreviation, self.zone.as_ref(), day));
        if stamp.written.offset.is_some() {
            return Ok(stamp);
        }
        let (problem, remedy) = match &self.zone {
            Some(_) => ("is no name of the network's zone", "Check --time-zone"),
            None => ("does not tell one zone", "Name the network's zone, as in --time-zone America/Chicago"),
        };
        Err(complain(&format!("{abbreviation} {problem}"))
            .with_remedy(format_args!("{remedy}, or write an offset such as -05:00"))
            .fatal())
    }

    /// Stops if the table's numbers make no sense in their unit, and returns a warning if they are merely odd.
    pub(crate) fn check(&self) -> Result<Option<String>> {
        let Some(example) = &self.example else { return Ok(None) };
        let complain = |problem: &str| example.clone().with_problem(problem);
        match (self.given, self.numbers.doubt(self.context)) {
            (None, None) => Ok(None),
            (None, Some(Doubt { units, stops: true })) => {
                Err(self.ambiguous(&complain, "the range of the table's times", &units))
            }
            (None, Some(Doubt { units, stops: false })) => {
                let problem = format!("the times are read as seconds, but may be {}", meanings(&units));
                Ok(Some(complain(&problem).with_remedy(self.advice(&units)).to_string()))
            }
            (Some(TimeUnitFlag { table: None, unit }), doubt) if unit != TimeUnit::Seconds => {
                let others =
                    doubt.filter(|_| !self.role.is_main()).map(|doubt| doubt.units).unwrap_or_default();
                if self.numbers.allows(unit) && (others.is_empty() || others.contains(&unit)) {
                    return Ok(None);
                }
                let problem = format!("--time-unit {unit} holds for every table, but does not fit this one");
                Err(complain(&problem).with_remedy(self.advice(&others)))
            }
            (Some(_), _) => Ok(None),
        }
    }

    fn ambiguous(&self, complain: Complain<'_>, sign: &str, units: &[TimeUnit]) -> Error {
        complain(&format!("this time is ambiguous: {sign} suggests {}, not seconds", meanings(units)))
            .with_remedy(self.advice(units))
            .fatal()
    }

    fn advice(&self, units: &[TimeUnit]) -> String {
        let flags = units.iter().chain(&[TimeUnit::Seconds]);
        let flags: Vec<String> =
            flags.map(|unit| format!("--time-unit {}.{unit}", self.role.name())).collect();
        format!("Give {}, or write the times as HH:MM", flags.join(" or "))
    }
}

fn number_in(unit: TimeUnit, number: f64, complain: Complain<'_>) -> Result<Stamp> {
    Stamp::from_number(number, unit).ok_or_else(|| {
        complain(&format!("this is no clock time of the form {unit}"))
            .with_remedy("Correct it, or check --time-unit")
    })
}

fn meanings(units: &[TimeUnit]) -> String {
    units.iter().map(|unit| unit.meaning()).collect::<Vec<_>>().join(" or ")
}
