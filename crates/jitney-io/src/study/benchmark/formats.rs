//! The three formats of benchmark instances, which their first lines tell apart.

use jitney::{Duration, Instance};

use super::lines::{Line, lines};
use super::stops::{StopRow, check_size, distances, instance};
use crate::{Error, Result};

const WHOLE_FILE: &str = "Check that the file is whole";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Format {
    Cordeau,
    LiLim,
    Sartori,
}

impl Format {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Cordeau => "cordeau",
            Self::LiLim => "li-lim",
            Self::Sartori => "sartori",
        }
    }

    /// Whether its published results rank the number of vehicles before the cost.
    pub(super) fn wants_fewest_vehicles(self) -> bool {
        self != Self::Cordeau
    }
}

pub(super) fn parse(text: &str) -> Result<(Format, Instance)> {
    let lines = lines(text);
    let Some((&head, rows)) = lines.split_first() else {
        return Err(Error::input("it is empty").with_remedy(WHOLE_FILE));
    };
    let is_numeric = head.text.starts_with(|first: char| first.is_ascii_digit());
    match head.word_count() {
        _ if head.text.starts_with("NAME") => Ok((Format::Sartori, sartori(&lines)?)),
        5 if is_numeric => Ok((Format::Cordeau, cordeau(head, rows)?)),
        3 if is_numeric => Ok((Format::LiLim, li_lim(head, rows)?)),
        _ => Err(head.error("this is no benchmark instance that jitney knows").with_remedy(
            "Give one that starts with five numbers (Cordeau), three numbers (Li and Lim) or NAME: (Sartori and Buriol)",
        )),
    }
}

fn li_lim(head: Line<'_>, lines: &[Line<'_>]) -> Result<Instance> {
    let [vehicles, capacity, _] = head.fields(["vehicles", "capacity", "speed"])?;
    check_size(lines.len())?;
    let rows = lines.iter().copied().map(StopRow::paired).collect::<Result<Vec<_>>>()?;
    let mut instance = instance(&rows, distances(&rows))?;
    instance.vehicles = vehicles.count()?;
    instance.capacity = capacity.count()? as u32;
    Ok(instance)
}

fn cordeau(head: Line<'_>, lines: &[Line<'_>]) -> Result<Instance> {
    let [vehicles, size, route, capacity, ride] =
        head.fields(["vehicles", "stops", "longest-route", "capacity", "longest-ride"])?;
    check_size(lines.len())?;
    let requests = (lines.len() - 1) / 2;
    // Some copies count the requests here, and others their stops.
    if size.count()? != 2 * requests && size.count()? != requests {
        return Err(size
            .error(format_args!("{} lines of stops follow, with the depot", lines.len()))
            .with_remedy(WHOLE_FILE));
    }
    let row = |(number, line): (usize, &Line<'_>)| {
        let [id, x, y, service, load, earliest, latest] =
            line.fields(["id", "x", "y", "service", "load", "earliest", "latest"])?;
        let pickup = number.saturating_sub(requests);
        let dropoff = if (1..=requests).contains(&number) { number + requests } else { 0 };
        Ok(StopRow { id, position: [x.value, y.value], load, earliest, latest, service, pickup, dropoff })
    };
    let mut rows = lines.iter().enumerate().map(row).collect::<Result<Vec<_>>>()?;
    // A last row for the depot says when vehicles must be back.
    if let Some(end) = rows.split_off(2 * requests + 1).first() {
        if end.load.value != 0.0 {
            return Err(end.load.error("this stop has no other stop to go with it").with_remedy(WHOLE_FILE));
        }
        rows[0].latest = end.latest;
    }
    let mut instance = instance(&rows, distances(&rows))?;
    instance.vehicles = vehicles.count()?;
    instance.capacity = capacity.count()? as u32;
    instance.max_route_duration = Duration::from_seconds(route.amount()?);
    instance.max_ride_time = Duration::from_seconds(ride.amount()?);
    Ok(instance)
}

fn sartori(lines: &[Line<'_>]) -> Result<Instance> {
    let missing = |what: &str| Error::input(format_args!("it has no line {what}")).with_remedy(WHOLE_FILE);
    let section = |name| {
        let start = lines.iter().position(|line| line.text == name).ok_or_else(|| missing(name))?;
        let rest = &lines[start + 1..];
        Ok::<_, Error>(
            &rest[..rest.iter().position(|line| ["EDGES", "EOF"].contains(&line.text)).unwrap_or(rest.len())],
        )
    };
    let setting = |name| {
        let value = |line: &Line<'_>| {
            Some(line.field(name, line.text.strip_prefix(name)?.trim_start().strip_prefix(':')?.trim()))
        };
        lines.iter().find_map(value).ok_or_else(|| missing(name))?
    };
    let size = setting("SIZE")?;
    let count = size.count()?;
    check_size(count)?;
    let nodes = section("NODES")?;
    let edges = section("EDGES")?;
    if nodes.len() != count || edges.len() != count {
        let problem = format_args!(
            "NODES has {} lines and EDGES has {}, but each needs this many",
            nodes.len(),
            edges.len()
        );
        return Err(size.error(problem).with_remedy(WHOLE_FILE));
    }
    let mut travel_times = Vec::new();
    for line in edges {
        if line.word_count() != count {
            return Err(line.error(format_args!(
                "this row of the matrix has {} values, but needs {count}",
                line.word_count()
            )));
        }
        for word in line.text.split_whitespace() {
            travel_times.push(Duration::from_seconds(line.field("travel time", word)?.amount()?));
        }
    }
    let rows = nodes.iter().copied().map(StopRow::paired).collect::<Result<Vec<_>>>()?;
    let mut instance = instance(&rows, travel_times)?;
    instance.capacity = setting("CAPACITY")?.count()? as u32;
    Ok(instance)
}
