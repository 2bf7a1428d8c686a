//! Builds the state from storage. It reads the vehicles and the requests that they refer to, and no history.

use std::collections::BTreeSet;
use std::sync::Arc;

use jitney::{Dispatcher, Time};

use super::seed::{self, Seed};
use crate::area::Area;
use crate::state::clock::ServiceClock;
use crate::state::fleet::{Fleet, Member};
use crate::state::incidents::ActiveIncidents;
use crate::state::recorder::Recorder;
use crate::state::request_cache::RequestCache;
use crate::state::{ServiceState, convert};
use crate::storage::records::{Counters, VehicleRecord};
use crate::storage::{Archive, Table};
use crate::{Error, Result};

/// Restores the state and starts its clock. A new database is filled from `seed`.
pub(crate) fn restore(area: &Arc<Area>, archive: &mut Archive, seed: Option<&Seed>) -> Result<ServiceState> {
    let mut state = read_state(area, archive)?;
    let counters = state.recorder.counters;
    let is_new = counters.vehicles + counters.accepted + counters.rejected == 0;
    let first_shift = seed.and_then(Seed::first_day).filter(|_| is_new);
    state.clock.start(state.dispatcher.now(), first_shift, &mut state.recorder.changes)?;
    state.tick();
    match seed {
        Some(seed) if is_new => seed::apply(&mut state, seed)?,
        Some(_) => tracing::info!("the database is in use, so it keeps its own vehicles"),
        None => {}
    }
    Ok(state)
}

fn read_state(area: &Arc<Area>, archive: &mut Archive) -> Result<ServiceState> {
    let counters: Counters = archive.setting()?.unwrap_or_default();
    let clock = ServiceClock::restore(area, archive)?;

    let mut records: Vec<(_, VehicleRecord)> = archive.records(Table::Vehicles, None)?;
    records.sort_by_key(|(_, record)| record.number);
    let mut requests = read_requests(archive, &records)?;
    let mut fleet = Fleet::default();
    let mut vehicles = Vec::new();
    for (id, record) in records {
        let restored = convert::vehicle_state(&record, area, &requests)?;
        let bookings = restored.bookings.iter().map(|booking| booking.request.id).collect();
        let break_until = record.break_until.map(Time::from_seconds);
        fleet.add(
            restored.vehicle.id,
            id,
            Member { bookings, break_until, ..Member::new(restored.vehicle.node) },
        );
        vehicles.push(restored);
    }

    requests.release_all_but(&vehicles);

    let incidents = ActiveIncidents::restore(archive, area)?;
    let now = Time::from_seconds(counters.time);
    let dispatcher =
        Dispatcher::restore(&area.router, area.rules.clone(), now, &incidents.to_vec(), vehicles)
            .map_err(|error| Error::input(error).within("its plans cannot be restored"))?;
    Ok(ServiceState {
        area: area.clone(),
        dispatcher,
        clock,
        load_kinds: archive.setting()?.unwrap_or_default(),
        requests,
        fleet,
        incidents,
        recorder: Recorder::new(counters),
        next_sweep: Time::ZERO,
    })
}

/// The requests that these vehicles have stops for.
fn read_requests(archive: &mut Archive, vehicles: &[(Arc<str>, VehicleRecord)]) -> Result<RequestCache> {
    let mut wanted = BTreeSet::new();
    for (_, record) in vehicles {
        wanted.extend(record.stops.iter().map(|stop| &*stop.0));
        wanted.extend(record.unconfirmed.iter().map(|stop| &*stop.0));
    }
    let mut requests = RequestCache::default();
    for (id, record) in archive.records(Table::Requests, Some(&Vec::from_iter(wanted)))? {
        requests.hold(id, record);
    }
    Ok(requests)
}
