//! Reads what happens to the fleet under way.

use std::collections::HashMap;

use jitney::{FleetChange, NodeId, Time, VehicleId};

use super::fields::{CHANGE_TIME, CHANGED_VEHICLE, EVENT, POSITION};
use super::place::PlaceColumns;
use super::reader::{Reader, require};
use super::timeline::Timeline;
use super::vehicles::{self, VehicleColumns};
use crate::table::Source;
use crate::{Error, Result};

enum Event {
    Join(Box<vehicles::Draft>),
    Leave,
    Position(NodeId),
}

/// Every vehicle so far, with its number and whether it is in the fleet.
struct Roster<'a> {
    ids: &'a mut Vec<String>,
    known: HashMap<String, (usize, bool)>,
}

impl Reader<'_> {
    /// Vehicles that join are added to `ids`.
    pub(super) fn changes(
        &mut self,
        source: &Source,
        ids: &mut Vec<String>,
    ) -> Result<Vec<(Time, FleetChange)>> {
        let fields = [CHANGE_TIME, CHANGED_VEHICLE, EVENT];
        let table = self.open(source, "fleet-changes", fields.into_iter().chain(VehicleColumns::fields()))?;
        let [time, vehicle, event] = fields.map(|field| require(&table, field, "fleet-changes."));
        let (time, vehicle, event) = (time?, vehicle?, event?);
        let (position, columns) =
            (PlaceColumns::find(&table, &POSITION, false)?, VehicleColumns::find(&table, self)?);
        let known = ids.iter().enumerate().map(|(index, id)| (id.clone(), (index, true))).collect();
        let mut roster = Roster { ids, known };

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
            let listed = row.lookup(vehicle, |id| roster.known.contains_key(id).then(|| id.to_owned()))?;
            let id = listed.unwrap_or(row.id(vehicle)?.into());
            drafts.push((self.times.read(row, time)?, row.line(), id, change));
            Ok(())
        })?;
        self.times.settle()?;
        drafts.sort_by(|one, other| {
            self.times.time(one.0).seconds().total_cmp(&self.times.time(other.0).seconds())
        });
        let mut changes = Vec::new();
        for (time, line, id, event) in drafts {
            let time = Timeline::clamp(self.times.time(time));
            match roster.apply(&id, event, time, &self.times) {
                Ok(change) => changes.push((time, change)),
                Err(error) => tally.refuse(line, error)?,
            }
        }
        self.finish(tally);
        Ok(changes)
    }
}

impl Roster<'_> {
    fn apply(&mut self, id: &str, event: Event, time: Time, times: &Timeline) -> Result<FleetChange> {
        let (index, present) = self.known.get(id).copied().unwrap_or((self.ids.len(), false));
        let refuse =
            |problem, remedy| Err(Error::input(problem).in_column("vehicle", id).with_remedy(remedy));
        let change = match (event, present) {
            (Event::Join(draft), false) => FleetChange::Join(draft.finish(index, time, times)?),
            (Event::Leave, true) => FleetChange::Leave(VehicleId(index as u64)),
            (Event::Position(node), true) => FleetChange::Position(VehicleId(index as u64), node),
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
        if index == self.ids.len() {
            self.ids.push(id.into());
        }
        self.known.insert(id.into(), (index, !matches!(change, FleetChange::Leave(_))));
        Ok(change)
    }
}
