//! Takes the legs of one mode from each person's selected plan.

use std::collections::BTreeMap;

use super::open::{Wanted, open};
use super::plan::{Leg, Moment, Place, Plan};
use crate::file::xml::XmlReader;
use crate::matsim::{CRS_ATTRIBUTE, NO_CRS};
use crate::network::Crs;
use crate::scenario::reader::Reader;
use crate::table::{ConvertedRows, Source};
use crate::time::clock_text;
use crate::words::count;
use crate::{City, Error, Result};

const WANTED: Wanted<'_> = Wanted {
    names: &["plans.xml", "population.xml", "output_plans.xml"],
    roots: &["population", "plans"],
    description: "MATSim plans",
};
const WITH_X_AND_Y: [&str; 8] = [
    "id",
    "time",
    "origin_link",
    "origin_x",
    "origin_y",
    "destination_link",
    "destination_x",
    "destination_y",
];
const WITH_DEGREES: [&str; 8] = [
    "id",
    "time",
    "origin_link",
    "origin_lon",
    "origin_lat",
    "destination_link",
    "destination_lon",
    "destination_lat",
];

struct Person {
    id: String,
    /// The selected plan, or until one comes, the first.
    plan: Option<Plan>,
    /// Whether the elements now passing belong to `plan`.
    is_reading: bool,
}

/// The requests of the persons so far.
struct Population<'a> {
    mode: Option<&'a str>,
    city: &'a City,
    /// The system of the plans' points, if it is not the network's.
    crs: Option<Crs>,
    rows: ConvertedRows,
    /// How many legs each other mode has.
    other_modes: BTreeMap<String, u64>,
    /// How many requests have only a lower bound for their time.
    too_early: u64,
    /// How many requests have a `dep_time` that MATSim would not keep.
    retimed: u64,
    warning: Option<String>,
}

impl Reader<'_> {
    /// The requests as a table, or `None` if the source holds no MATSim plans.
    pub(in crate::scenario) fn plans(&mut self, source: &Source) -> Result<Option<Source>> {
        let Some((path, mut xml)) = open(source, &WANTED)? else { return Ok(None) };
        let mut population = Population::new(self.options.mode.as_deref(), self.places.city);
        population.read(&mut xml).map_err(|error| error.in_file(&path))?;
        let file = path.display();
        let others =
            population.other_modes.iter().take(20).map(|(mode, count)| format!("{count} by {mode:?}"));
        let others = others.collect::<Vec<_>>().join(", ");
        if !others.is_empty() {
            if population.rows.is_empty() {
                let wanted = population.mode.unwrap_or("drt or taxi");
                let error = Error::input(format_args!("no leg is by {wanted}; there are {others}"));
                return Err(error.in_file(&path).with_remedy("Choose the legs with --mode"));
            }
            self.notes.push(format!("{file}: legs left out (see --mode): {others}"));
        }
        if population.retimed > 0 {
            let legs = count(population.retimed, "leg");
            self.notes
                .push(format!("{file}: as in MATSim, the activity's end overrides dep_time for {legs}"));
        }
        if population.too_early > 0 {
            self.warnings.push(format!(
                "{file}: {} may be too early, since a leg before has no trav_time and counts as taking none. Give \
                 plans that MATSim has routed, such as its output_plans.xml",
                count(population.too_early, "request")
            ));
        }
        self.warnings.extend(population.warning.map(|warning| format!("{file}: {warning}")));
        self.has_plans = true;
        Ok(Some(population.rows.into_source(&path)))
    }
}

impl<'a> Population<'a> {
    fn new(mode: Option<&'a str>, city: &'a City) -> Self {
        Self {
            mode,
            city,
            crs: None,
            rows: ConvertedRows::new(&WITH_X_AND_Y),
            other_modes: BTreeMap::new(),
            too_early: 0,
            retimed: 0,
            warning: None,
        }
    }

    fn read(&mut self, xml: &mut XmlReader) -> Result<()> {
        let mut person: Option<Person> = None;
        while let Some(element) = xml.next()? {
            match (element.name(), &mut person) {
                ("attribute", None) if element.get("name") == Some(CRS_ATTRIBUTE) => {
                    self.set_crs(&xml.text()?)
                }
                ("person", _) => {
                    let next = Person { id: element.required("id")?.into(), plan: None, is_reading: false };
                    person.replace(next).map_or(Ok(()), |last| self.add(last))?;
                }
                ("plan", Some(person)) => {
                    person.is_reading = person.plan.is_none() || element.get("selected") == Some("yes");
                    if person.is_reading {
                        person.plan = Some(Plan::default());
                    }
                }
                (name, Some(Person { plan: Some(plan), is_reading: true, .. })) => match name {
                    "activity" | "act" => plan.add_activity(element)?,
                    "leg" => plan.add_leg(element)?,
                    "route" => plan.add_route(element)?,
                    _ => {}
                },
                _ => {}
            }
        }
        person.map_or(Ok(()), |last| self.add(last))
    }

    fn set_crs(&mut self, name: &str) {
        let network = self.city.crs();
        match name.parse::<Crs>() {
            // A network in metres that names no system is taken to share that of plans in metres.
            Ok(own)
                if network.map_or(own.is_geographic(), |network| network.to_string() != own.to_string()) =>
            {
                self.crs = Some(own);
                self.rows = ConvertedRows::new(&WITH_DEGREES);
            }
            Err(error) if name != NO_CRS && network.is_some() => {
                self.warning = Some(format!(
                    "{}, so x and y were taken to be the network's. If they are not, write an EPSG code in its place",
                    error.problem()
                ));
            }
            _ => {}
        }
    }

    fn is_wanted(&self, mode: &str) -> bool {
        // Old plans have a `drt_walk` to the stop, and a `drt_fallback` where no stop is in reach.
        let is_on_foot = mode.ends_with("walk") || mode.ends_with("fallback");
        let is_on_demand = (mode.starts_with("drt") || mode.starts_with("taxi")) && !is_on_foot;
        self.mode.map_or(is_on_demand, |wanted| wanted == mode)
    }

    /// A request is named after its person, with the leg's number if there are several.
    fn add(&mut self, person: Person) -> Result<()> {
        let legs = person.plan.unwrap_or_default().legs.into_iter();
        let (legs, others): (Vec<_>, Vec<_>) = legs.partition(|leg| self.is_wanted(&leg.mode));
        others.into_iter().for_each(|leg| *self.other_modes.entry(leg.mode).or_default() += 1);
        for (leg, number) in legs.iter().zip(1..) {
            let id = if legs.len() > 1 { format!("{}#{number}", person.id) } else { person.id.clone() };
            self.add_leg(id, leg).map_err(|error| error.at_line(leg.line))?;
        }
        Ok(())
    }

    fn add_leg(&mut self, id: String, leg: &Leg) -> Result<()> {
        let departure = leg.departure.ok_or_else(|| {
            Error::input("this leg has no time, since an activity before it never ends")
                .with_remedy("Give that activity an end_time or a max_dur")
        })?;
        self.too_early += u64::from(matches!(departure, Moment::AtLeast(_)));
        // MATSim writes times in whole seconds.
        self.retimed += u64::from(leg.dep_time.is_some_and(|time| (time - departure.seconds()).abs() > 2.0));
        let origin = self.cells(&leg.ends[0])?;
        let destination = self.cells(&leg.ends[1])?;
        self.rows.push(
            leg.line,
            [id, clock_text(departure.seconds())].into_iter().chain(origin).chain(destination),
        );
        Ok(())
    }

    fn cells(&self, place: &Place) -> Result<[String; 3]> {
        if place.link.is_empty() && place.point.is_none() {
            return Err(Error::input(
                "an activity at an end of this leg is missing, or has no link and no x and y",
            )
            .with_remedy("Add them, or give the output_plans.xml of a run. Facilities are not read"));
        }
        let point = match (place.point, &self.crs) {
            // A point that the projection does not reach is nowhere, as (0, 0) is.
            (Some(point), Some(crs)) => Some(crs.to_lon_lat(point).unwrap_or([0.0; 2])),
            (point, _) => point,
        };
        let [east, north] = point.map(|point| point.map(|value| value.to_string())).unwrap_or_default();
        Ok([place.link.clone(), east, north])
    }
}
