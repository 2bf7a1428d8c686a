//! The rows of stops that every format has, and the checks that they share.

use jitney::{Duration, Instance, InstanceRequest, InstanceStop, Time};

use super::lines::{Field, Line};
use crate::{Error, Result};

/// The matrix of travel times then takes 800 MB.
const MOST_STOPS: usize = 10_001;

/// A stop as its file has it. Stop 0 is the depot.
#[derive(Clone, Copy)]
pub(super) struct StopRow {
    pub(super) id: Field,
    pub(super) position: [f64; 2],
    pub(super) load: Field,
    pub(super) earliest: Field,
    pub(super) latest: Field,
    pub(super) service: Field,
    /// For a drop-off, its pickup. Else 0.
    pub(super) pickup: usize,
    /// For a pickup, its drop-off. Else 0.
    pub(super) dropoff: usize,
}

impl StopRow {
    /// A row that names its other stop, as those of Li and Lim and of Sartori and Buriol do.
    pub(super) fn paired(line: Line<'_>) -> Result<Self> {
        let [id, x, y, load, earliest, latest, service, pickup, dropoff] =
            line.fields(["id", "x", "y", "load", "earliest", "latest", "service", "pickup", "delivery"])?;
        let position = [x.value, y.value];
        Ok(Self {
            id,
            position,
            load,
            earliest,
            latest,
            service,
            pickup: pickup.count()?,
            dropoff: dropoff.count()?,
        })
    }

    fn stop(&self) -> Result<InstanceStop> {
        if self.latest.value < self.earliest.amount()? {
            return Err(self.latest.error("this window ends before it starts"));
        }
        let time = |field: Field| Time::from_seconds(field.value);
        Ok(InstanceStop::new(
            time(self.earliest),
            time(self.latest),
            Duration::from_seconds(self.service.amount()?),
        ))
    }
}

pub(super) fn check_size(stops: usize) -> Result<()> {
    match stops {
        0 => {
            Err(Error::input("it lists no stops, not even the depot")
                .with_remedy("Check that the file is whole"))
        }
        1..=MOST_STOPS => Ok(()),
        _ => Err(Error::input(format_args!("it has {stops} stops, and at most {MOST_STOPS} can be planned"))),
    }
}

/// Euclidean distances, not rounded.
pub(super) fn distances(rows: &[StopRow]) -> Vec<Duration> {
    let between = |from: &StopRow, to: &StopRow| {
        (from.position[0] - to.position[0]).hypot(from.position[1] - to.position[1])
    };
    rows.iter()
        .flat_map(|from| rows.iter().map(move |to| Duration::from_seconds(between(from, to))))
        .collect()
}

pub(super) fn instance(rows: &[StopRow], travel_times: Vec<Duration>) -> Result<Instance> {
    if let Some((number, row)) = rows.iter().enumerate().find(|(number, row)| row.id.value != *number as f64)
    {
        return Err(row
            .id
            .error(format_args!("stop {number} should stand here"))
            .with_remedy("Number the stops from 0, in order"));
    }
    let requests = (1..rows.len()).map(|number| request(rows, number)).collect::<Result<Vec<_>>>()?;
    let stops = rows.iter().map(StopRow::stop).collect::<Result<_>>()?;
    Ok(Instance::new(stops, travel_times, requests.into_iter().flatten().collect()))
}

/// Checks a stop against its other one, and gives their request if this is the pickup.
fn request(rows: &[StopRow], number: usize) -> Result<Option<InstanceRequest>> {
    let row = &rows[number];
    let (mate, expected) = match (row.pickup, row.dropoff) {
        (0, dropoff @ 1..) => (dropoff, (number, 0)),
        (pickup @ 1.., 0) => (pickup, (0, number)),
        _ => return Err(row.id.error("this stop must name either its pickup or its delivery")),
    };
    let other = rows.get(mate).ok_or_else(|| {
        row.id
            .error(format_args!("its other stop, {mate}, is not in the file"))
            .with_remedy("Check that the file is whole")
    })?;
    if (other.pickup, other.dropoff) != expected {
        return Err(row.id.error(format_args!("its other stop, {mate}, does not name this one")));
    }
    if other.load.value != -row.load.value {
        return Err(row
            .load
            .error(format_args!("stop {mate} must have the opposite load, but has {}", other.load.value)));
    }
    if row.dropoff == 0 {
        return Ok(None);
    }
    Ok(Some(InstanceRequest::new(number, mate, row.load.count()? as u32)))
}
