//! Reads what happens to the fleet under way.

use std::collections::HashSet;

use jitney::{FleetChange, NodeId, Time, VehicleId};

use super::fields::{ANY_TIME, DATE_HINT, EVENT, NAMED_VEHICLE, POSITION};
use super::period::Period;
use super::place::PlaceColumns;
use super::reader::Reader;
use super::time_column::TimeColumn;
use super::timeline::Timeline;
use super::vehicles::{self, VehicleColumns};
use crate::ids::Ids;
use crate::table::{Role, Source};
use crate::{Error, Result};

enum Event {
    Join(Box<vehicles::Draft>),
    Leave,
    Position(NodeId),
}

/// Every vehicle so far, with its number and whether it is in the fleet.
struct Roster<'a> {
    ids: &'a mut Ids<VehicleId>,
    present: HashSet<VehicleId>,
}

impl Reader<'_> {
    /// Vehicles that join are added to `ids`.
    pub(super) fn changes(
        &mut self,
        source: &Source,
        ids: &mut Ids<VehicleId>,
        period: Option<Period>,
    ) -> Result<Vec<(Time, FleetChange)>> {
        let fields = [ANY_TIME, NAMED_VEHICLE, EVENT].into_iter().chain(VehicleColumns::fields());
        let table = self.open(source, Role::FleetChanges, fields)?;
        let time = TimeColumn::leading(&table, table.require(ANY_TIME)?)?;
        let vehicle = table.require(NAMED_VEHICLE)?;
        let event = table.require(EVENT)?;
        let position = PlaceColumns::find(&table, &POSITION, false)?;
        let columns = VehicleColumns::find(&table, self)?;
        self.report_unused(
            &table,
            columns.hints(&table).chain(time.lacks_dates(&table).then_some(DATE_HINT)),
        );
        let present = ids.iter().map(|(number, _)| number).collect();
        let mut roster = Roster { ids, present };

        let mut drafts = Vec::new();
        let mut tally = table.for_each(|row| {
            let node = || match &position {
                Some(position) => position.read_node(row, &self.places),
                None => Err(row
                    .error(event, "this event needs a place")
                    .with_remedy("Add a column node, or lon and lat")),
            };
            let change = match row.text(event).to_lowercase().as_str() {
                "join" => Event::Join(columns.read(row, node()?, self)?.into()),
                "leave" => Event::Leave,
                "position" => Event::Position(node()?),
                _ => {
                    return Err(row
                        .error(event, "this is no event")
                        .with_remedy("Write join, leave or position"));
                }
            };
            let listed = row.lookup(vehicle, |id| roster.ids.number(id).map(|_| id.to_owned()))?;
            let id = listed.unwrap_or(row.id(vehicle)?.into());
            drafts.push((time.read(row, &mut self.times)?, row.line(), id, change));
            Ok(())
        })?;
        self.settle_times()?;
        let times = drafts.iter().map(|(time, ..)| *time);
        if let Some(warning) = period.and_then(|period| period.undated(times, "change")) {
            self.warn(source, warning);
        }
        drafts.sort_by(|one, other| {
            self.times.time(one.0).seconds().total_cmp(&self.times.time(other.0).seconds())
        });
        let mut changes = Vec::new();
        for (time, line, id, event) in drafts {
            let time = Timeline::clamp(self.times.time(time));
            match roster.apply(&id, event, time, self) {
                Ok(change) => changes.push((time, change)),
                Err(error) => tally.refuse(line, error)?,
            }
        }
        self.finish(tally);
        Ok(changes)
    }
}

impl Roster<'_> {
    fn apply(&mut self, id: &str, event: Event, time: Time, reader: &mut Reader<'_>) -> Result<FleetChange> {
        let number = self.ids.number(id).unwrap_or(self.ids.next_number());
        let refuse =
            |problem, remedy| Err(Error::input(problem).in_column("vehicle", id).with_remedy(remedy));
        let change = match (event, self.present.contains(&number)) {
            (Event::Join(draft), false) => FleetChange::Join(reader.enlist(*draft, number, time)?),
            (Event::Leave, true) => FleetChange::Leave(number),
            (Event::Position(node), true) => FleetChange::Position(number, node),
            (_, true) => {
                return refuse(
                    "this vehicle is in the fleet already",
                    "Take it out of the vehicles file, or let it leave first",
                );
            }
            (_, false) => {
                return refuse(
                    "this vehicle is not in the fleet at that time",
                    "Check its id, or let it join first",
                );
            }
        };
        self.ids.assign(id);
        match change {
            FleetChange::Leave(_) => self.present.remove(&number),
            _ => self.present.insert(number),
        };
        Ok(change)
    }
}
