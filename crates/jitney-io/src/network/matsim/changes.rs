//! MATSim's network change events, which step links' speeds through the day.

use std::collections::HashMap;
use std::path::Path;

use crate::Result;
use crate::file::xml::{Element, XmlReader};
use crate::network::City;
use crate::network::profiles::{at_speed, stepped};
use crate::time::{DAY, undated_seconds};

#[derive(Clone, Copy)]
enum Change {
    Absolute(f64),
    Scale(f64),
    Offset(f64),
}

#[derive(Default)]
struct Event {
    time: f64,
    links: Vec<String>,
    /// An event may change only lanes or capacity, which play no part here.
    speed: Option<Change>,
}

pub(in crate::network) fn apply_changes(mut city: City, path: &Path) -> Result<City> {
    let mut by_link: HashMap<String, Vec<(f64, Change)>> =
        city.roads.iter().filter_map(|road| Some((road.source_id.as_deref()?.into(), Vec::new()))).collect();
    let mut rows = 0;
    let mut matched = 0;
    let mut late = 0;
    each_event(path, |event| {
        let Some(change) = event.speed else { return };
        late += usize::from(event.time >= DAY);
        for link in &event.links {
            rows += 1;
            if let Some(changes) = by_link.get_mut(link) {
                matched += 1;
                changes.push((event.time, change));
            }
        }
    })?;
    city.log.matched(path, "speed changes", matched, rows, "a link");
    city.log.too_late(path, late);
    // The sort is stable, since changes at one time compound in the order of the file.
    by_link.values_mut().for_each(|changes| changes.sort_by(|a, b| a.0.total_cmp(&b.0)));

    let roads = city.roads.clone();
    city.with_travel_times(|id, edge| {
        let changes = roads[id.index()].source_id.as_deref().map(|link| &by_link[link]);
        let Some(changes) = changes.filter(|changes| !changes.is_empty()) else {
            return Ok(Some(edge.travel_time.clone()));
        };
        let usual = edge.travel_time.free_flow().seconds();
        let mut speed = if usual > 0.0 { edge.length_m / usual } else { f64::MAX };
        let steps = changes.iter().map(|&(time, change)| {
            speed = match change {
                Change::Absolute(value) => value,
                Change::Scale(factor) => speed * factor,
                Change::Offset(value) => speed + value,
            };
            (time, at_speed(edge.length_m, speed))
        });
        stepped(usual, steps)
    })
}

fn each_event(path: &Path, mut visit: impl FnMut(&Event)) -> Result<()> {
    let mut xml = XmlReader::open(path)?;
    let mut event = Event::default();
    while let Some(element) = xml.next()? {
        match (element.depth(), element.name().to_ascii_lowercase().as_str()) {
            (2, "networkchangeevent") => {
                visit(&std::mem::replace(
                    &mut event,
                    Event { time: start_time(element)?, ..Event::default() },
                ));
            }
            (3, "link") => event.links.push(element.required("refId")?.into()),
            (3, "freespeed") => event.speed = Some(change(element)?),
            _ => {}
        }
    }
    visit(&event);
    Ok(())
}

fn start_time(element: &Element) -> Result<f64> {
    let text = element.required("startTime")?;
    undated_seconds(text).ok_or_else(|| {
        element.error_in("startTime", "this is not a time").with_remedy("Write HH:MM:SS, HH:MM or seconds")
    })
}

fn change(element: &Element) -> Result<Change> {
    let value = element.number("value")?;
    match element.required("type")?.to_ascii_lowercase().as_str() {
        "offset" => Ok(Change::Offset(value)),
        "absolute" | "scalefactor" if value < 0.0 => Err(element
            .error_in("value", "a speed cannot be negative")
            .with_remedy("Write 0 to close the link")),
        "absolute" => Ok(Change::Absolute(value)),
        "scalefactor" => Ok(Change::Scale(value)),
        _ => Err(element
            .error_in("type", "this kind of change is unknown")
            .with_remedy("Write absolute, scaleFactor or offset")),
    }
}
