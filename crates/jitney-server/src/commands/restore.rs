//! Builds the state from storage. It reads the vehicles and the requests that they refer to, and no history.

use std::collections::BTreeSet;
use std::sync::Arc;

use jitney::{Dispatcher, Duration, Router, Time, VehicleState};

use super::seed::{self, Seed};
use crate::area::Area;
use crate::state::clock::ServiceClock;
use crate::state::fleet::{Fleet, Member};
use crate::state::incidents::ActiveIncidents;
use crate::state::recorder::Recorder;
use crate::state::request_cache::RequestCache;
use crate::state::{ServiceState, convert};
use crate::storage::records::{Counters, NetworkRecord, RulesRecord, Setting, VehicleRecord};
use crate::storage::{Archive, Table};
use crate::{Error, Result};

/// Restores the state and starts its clock. A new database is filled from `seed`.
pub(crate) fn restore(area: &Arc<Area>, archive: &mut Archive, seed: Option<&Seed>) -> Result<ServiceState> {
    let counters: Counters = archive.setting()?.unwrap_or_default();
    let is_new = counters.vehicles + counters.accepted + counters.rejected == 0;
    let first_shift = seed.and_then(Seed::first_day).filter(|_| is_new);
    let mut recorder = Recorder::new(counters);
    let mut clock = ServiceClock::restore(area, archive)?;
    clock.start(Time::from_seconds(counters.time), first_shift, &mut recorder.changes)?;
    let mut state = read_state(area, archive, clock, recorder)?;
    state.tick();
    review_if_changed(&mut state, archive)?;
    match seed {
        Some(seed) if is_new => seed::apply(&mut state, seed)?,
        Some(_) => tracing::info!("the database is in use, so it keeps its own vehicles"),
        None => {}
    }
    Ok(state)
}

fn read_state(
    area: &Arc<Area>,
    archive: &mut Archive,
    clock: ServiceClock,
    mut recorder: Recorder,
) -> Result<ServiceState> {
    let router = area.router(clock.calendar()).map_err(Error::input)?.clone();

    let mut records: Vec<(_, VehicleRecord)> = archive.records(Table::Vehicles, None)?;
    records.sort_by_key(|(_, record)| record.number);
    let mut requests = read_requests(archive, &records)?;
    let mut fleet = Fleet::default();
    let mut vehicles = Vec::new();
    for (id, record) in records {
        let restored = convert::vehicle_state(&record, area, &requests)?;
        let bookings = restored.bookings.iter().map(|booking| booking.request.id).collect();
        let break_until = record.break_until.map(Time::from_seconds);
        let track = record.track;
        fleet.add(
            restored.vehicle.id,
            id,
            Member { bookings, break_until, track, ..Member::new(restored.vehicle.node) },
        );
        vehicles.push(restored);
    }

    requests.release_all_but(&vehicles);

    let incidents = ActiveIncidents::restore(archive, area, &mut recorder.changes)?;
    let dispatcher =
        dispatcher(area, &router, Time::from_seconds(recorder.counters.time), &incidents, &vehicles)
            .map_err(|error| Error::input(error).within("its plans cannot be restored"))?;
    Ok(ServiceState {
        area: area.clone(),
        router,
        dispatcher,
        clock,
        load_kinds: archive.setting()?.unwrap_or_default(),
        requests,
        fleet,
        incidents,
        recorder,
        next_sweep: Time::ZERO,
    })
}

fn dispatcher(
    area: &Area,
    router: &Router,
    now: Time,
    incidents: &ActiveIncidents,
    vehicles: &[VehicleState],
) -> jitney::Result<Dispatcher> {
    let mut dispatcher = Dispatcher::new(router, area.rules.clone())?;
    if area.confirm_stops {
        dispatcher.confirm_stops();
    }
    dispatcher.keep_tracks();
    dispatcher.advance(now)?;
    dispatcher.set_incidents(&incidents.counted(area, now))?;
    dispatcher.restore_vehicles(vehicles)?;
    Ok(dispatcher)
}

/// Other roads or rules give the plans other times, so they are repaired and told as after an incident.
fn review_if_changed(state: &mut ServiceState, archive: &mut Archive) -> Result<()> {
    let rules = RulesRecord(state.area.named_rules());
    let network = archive.setting::<NetworkRecord>()?.map(|stored| stored.fingerprint);
    if archive.setting()?.as_ref() == Some(&rules)
        && network.as_ref() == Some(&state.area.identity.fingerprint)
    {
        return Ok(());
    }
    state.record_events();
    let requests = &state.requests;
    let told =
        |number| Duration::from_seconds(requests.get(requests.id(number)).map_or(0.0, |record| record.late));
    state.dispatcher.review(told);
    state.traffic_changed();
    rules.store(&mut state.recorder.changes);
    Ok(())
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
