//! Reads the table of shifts.

use jitney::{Time, VehicleId};

use super::fields::{DATE_HINT, END_OF_SHIFT, NAMED_VEHICLE, START_OF_SHIFT};
use super::reader::Reader;
use super::shift::{self, ListedShift, ShiftColumns, ShiftDraft};
use crate::ids::Ids;
use crate::table::{Role, Source};
use crate::words::count;
use crate::{Error, Result};

impl Reader<'_> {
    pub(super) fn shifts(&mut self, source: &Source, ids: &Ids<VehicleId>) -> Result<()> {
        let span = [START_OF_SHIFT, END_OF_SHIFT];
        let table =
            self.open(source, Role::Shifts, [NAMED_VEHICLE].into_iter().chain(span).chain(shift::FIELDS))?;
        let vehicle = table.require(NAMED_VEHICLE)?;
        let required = [table.require(span[0])?, table.require(span[1])?];
        let columns = ShiftColumns::find(&table, span)?;
        let date_hint = columns.lacks_dates(&table).then_some(DATE_HINT);
        self.report_unused(&table, shift::HINTS.into_iter().chain(date_hint));

        let mut drafts = Vec::new();
        let mut tally = table.for_each(|row| {
            let number = row.lookup(vehicle, |id| ids.number(id))?.ok_or_else(|| {
                row.error(vehicle, "the fleet has no such vehicle")
                    .with_remedy("Correct the id, or add the vehicle")
            })?;
            if let Some(&empty) = required.iter().find(|&&column| row.filled(Some(column)).is_none()) {
                return Err(row.error(empty, "a shift needs a start and an end").with_remedy("Fill it in"));
            }
            drafts.push((row.line(), number, columns.read(row, &mut self.times)?));
            Ok(())
        })?;
        self.settle_times()?;
        for (line, number, draft) in drafts {
            match self.finish_shift(draft, Time::ZERO) {
                Ok(shift) => self.rota.list(number, shift),
                Err(error) => tally.refuse(line, error)?,
            }
        }
        if tally.rows == 0 {
            self.warn(source, "it lists no shifts");
        }
        self.finish(tally);
        self.note_unlisted(source, ids);
        Ok(())
    }

    /// The shift of a vehicle that enters the fleet at `joins`.
    pub(super) fn finish_shift(&mut self, draft: ShiftDraft, joins: Time) -> Result<ListedShift> {
        let shift = draft.finish(joins, self.options.shifts_once, &self.times)?;
        if self.has_requests {
            shift.starting(self.times.first_day()).map_err(Error::fatal)?;
        }
        let warning = draft.doubtful_break().map(|duration| {
            let seconds = duration.seconds();
            format!(
                "a break lasts {seconds} seconds. If break_duration is in minutes, write it as {seconds}m"
            )
        });
        self.warnings.extend(warning.filter(|warning| !self.warnings.contains(warning)));
        Ok(shift)
    }

    /// A vehicle that was left off the table by mistake would work around the clock.
    fn note_unlisted(&mut self, source: &Source, ids: &Ids<VehicleId>) {
        let mut unlisted = self.rota.always_on_duty();
        if let Some(first) = unlisted.next() {
            let vehicles = count(1 + unlisted.count() as u64, "vehicle");
            let first = ids.text(first);
            let file = source.name().display();
            self.notes
                .push(format!("{file}: {vehicles} with no row, such as {first:?}, will never go off duty"));
        }
    }
}
