//! Turns MATSim's plans and fleets into tables, so that they get the checks that any table gets.

use std::collections::BTreeMap;
use std::path::Path;

use crate::file::unpack;
use crate::file::xml::{Element, XmlReader};
use crate::table::Source;
use crate::time::{clock_text, undated_seconds};
use crate::{Error, Result};

const HEADER: [&str; 8] = [
    "id",
    "time",
    "origin_link",
    "origin_x",
    "origin_y",
    "destination_link",
    "destination_x",
    "destination_y",
];

/// The reader of an XML file, past its root, or `None` if the source is something else.
fn open<'a>(source: &'a Source, roots: &[&str], wanted: &str) -> Result<Option<(&'a Path, XmlReader)>> {
    // A pipe can be read only once, and is taken to be a table.
    let Some(path) = source.path().filter(|path| path.is_file()) else { return Ok(None) };
    let (start, _) = unpack::peek(unpack::open(path)?, 256).map_err(|error| Error::reading(path, &error))?;
    let start: String = start.into_iter().filter(u8::is_ascii_graphic).map(char::from).collect();
    if !["<?xml", "<!", "<population", "<plans", "<vehicles"].iter().any(|opening| start.starts_with(opening))
    {
        return Ok(None);
    }
    let mut xml = XmlReader::open(path)?;
    if let Some(root) = xml.next()?.filter(|root| !roots.contains(&root.name())) {
        return Err(root
            .error("this XML is not what is needed here")
            .with_remedy(format_args!("Give a table, or {wanted}")));
    }
    Ok(Some((path, xml)))
}

fn attribute(element: &Element, name: &str) -> String {
    element.get(name).unwrap_or_default().into()
}

/// A fleet of the DVRP extension.
pub(super) fn fleet(source: &Source) -> Result<Option<Source>> {
    let wanted = "a MATSim fleet of <vehicle id start_link t_0 t_1 capacity>";
    let Some((path, mut xml)) = open(source, &["vehicles"], wanted)? else { return Ok(None) };
    let header = ["id", "start_link", "t_0", "t_1", "capacity"];
    let mut rows = Vec::new();
    while let Some(element) = xml.next()? {
        if element.name() == "vehicle" {
            let mut row = header.map(|name| attribute(element, name));
            // A taxi fleet lists no capacities, and MATSim then gives each one seat.
            row[4] = element.get("capacity").unwrap_or("1").into();
            rows.push((element.line(), row.into()));
        }
    }
    Ok(Some(Source::converted(path, &header, rows)))
}

#[derive(Default)]
struct Plan {
    /// The link, x and y of the last activity.
    place: [String; 3],
    /// When the person is next free to leave, where that is known.
    calendar: Option<f64>,
    /// The legs that are wanted, with their lines. The last may still lack its destination.
    legs: Vec<(u64, Vec<String>)>,
    /// The mode of each other leg.
    modes: Vec<String>,
}

#[derive(Default)]
struct Person {
    id: String,
    /// The selected plan, or until one comes, the first.
    plan: Option<Plan>,
    /// Whether the elements now passing belong to `plan`.
    reading: bool,
}

/// The legs of one mode in each person's selected plan.
pub(super) fn plans(source: &Source, mode: Option<&str>, notes: &mut Vec<String>) -> Result<Option<Source>> {
    let Some((path, mut xml)) = open(source, &["population", "plans"], "MATSim plans")? else {
        return Ok(None);
    };
    // Old plans have a drt_walk to the stop.
    let is_usual =
        |found: &str| (found.starts_with("drt") || found.starts_with("taxi")) && !found.ends_with("walk");
    let is_wanted = |found: &str| mode.map_or(is_usual(found), |mode| mode == found);
    let mut person = Person::default();
    let mut rows = Vec::new();
    let mut others = BTreeMap::<String, u64>::new();
    while let Some(element) = xml.next()? {
        match (element.name(), person.plan.as_mut().filter(|_| person.reading)) {
            ("person", _) => {
                let next = Person { id: element.required("id")?.into(), ..Person::default() };
                std::mem::replace(&mut person, next).finish(&mut rows, &mut others);
            }
            ("plan", _) => {
                person.reading = person.plan.is_none() || element.get("selected") == Some("yes");
                if person.reading {
                    person.plan = Some(Plan::default());
                }
            }
            ("activity" | "act", Some(plan)) => plan.add_activity(element)?,
            ("leg", Some(plan)) => plan.add_leg(element, is_wanted(element.required("mode")?))?,
            _ => {}
        }
    }
    person.finish(&mut rows, &mut others);
    let others: Vec<String> =
        others.iter().take(20).map(|(mode, count)| format!("{count} by {mode:?}")).collect();
    let others = others.join(", ");
    if rows.is_empty() && !others.is_empty() {
        let wanted = mode.unwrap_or("drt or taxi");
        return Err(Error::input(format_args!("no leg is by {wanted}; there are {others}"))
            .in_file(path)
            .with_remedy("Choose the legs with --mode"));
    }
    notes.extend(
        (!others.is_empty()).then(|| format!("{}: legs left out (see --mode): {others}", path.display())),
    );
    Ok(Some(Source::converted(path, &HEADER, rows)))
}

impl Person {
    /// A request is named after its person, with the leg's number if there are several.
    fn finish(self, rows: &mut Vec<(u64, Vec<String>)>, others: &mut BTreeMap<String, u64>) {
        let Plan { legs, modes, .. } = self.plan.unwrap_or_default();
        let several = legs.len() > 1;
        for ((line, mut row), number) in legs.into_iter().zip(1..) {
            row[0] = if several { format!("{}#{number}", self.id) } else { self.id.clone() };
            rows.push((line, row));
        }
        modes.into_iter().for_each(|mode| *others.entry(mode).or_default() += 1);
    }
}

impl Plan {
    fn add_activity(&mut self, element: &Element) -> Result<()> {
        self.place = ["link", "x", "y"].map(|name| attribute(element, name));
        if let Some((_, leg)) = self.legs.last_mut().filter(|(_, leg)| leg.len() < HEADER.len()) {
            leg.extend(self.place.clone());
        }
        let start = time(element, "start_time")?.or(self.calendar);
        let stay = time(element, "max_dur")?.or(time(element, "dur")?);
        // The stages of one trip are joined by activities that take no time.
        let stay = stay.or(element.get("type").filter(|kind| kind.ends_with("interaction")).map(|_| 0.0));
        self.calendar = time(element, "end_time")?.or(start.zip(stay).map(|(start, stay)| start + stay));
        Ok(())
    }

    fn add_leg(&mut self, element: &Element, is_wanted: bool) -> Result<()> {
        let departure = time(element, "dep_time")?.or(self.calendar);
        // Where a plan does not say how long a leg takes, what follows it is timed as if it took no time.
        let travel_time = time(element, "trav_time")?.unwrap_or(0.0);
        self.calendar = departure.map(|departure| departure + travel_time);
        if is_wanted {
            let mut row = vec![String::new(), departure.map(clock_text).unwrap_or_default()];
            row.extend(self.place.clone());
            self.legs.push((element.line(), row));
        } else {
            self.modes.push(attribute(element, "mode"));
        }
        Ok(())
    }
}

fn time(element: &Element, name: &str) -> Result<Option<f64>> {
    let text = element.get(name).filter(|text| !["", "undefined"].contains(text));
    let unreadable =
        || element.error_in(name, "this is not a time").with_remedy("Write HH:MM:SS, or seconds");
    text.map(|text| undated_seconds(text).ok_or_else(unreadable)).transpose()
}
