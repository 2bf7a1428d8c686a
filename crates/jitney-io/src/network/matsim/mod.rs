//! MATSim networks.

mod changes;
mod folder;
mod modes;

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

pub(super) use changes::apply_changes;
pub(super) use folder::{changes_beside, network_in};
use jitney::TravelTime;

use super::City;
use super::city::About;
use super::draft::{Draft, FARTHEST};
use super::log::Log;
use super::segment::{Junction, Segment};
use super::turns::Turns;
use crate::file::xml::{Element, XmlReader};
use crate::matsim::{CRS_ATTRIBUTE, NO_CRS};
use crate::table::list;
use crate::{Error, Result};

struct Link {
    id: String,
    ends: [usize; 2],
    length_m: f64,
    seconds: f64,
    class: String,
    /// Runs of links that may not follow this one.
    disallowed: Vec<Vec<String>>,
}

#[derive(Default)]
struct Parsed {
    nodes: Vec<Junction>,
    node_by_id: HashMap<String, usize>,
    links: Vec<Link>,
    /// `None` for a link of other modes.
    link_by_id: HashMap<String, Option<usize>>,
    /// The modes of the links that are dropped.
    other_modes: BTreeSet<String>,
    crs: Option<String>,
}

pub(super) fn read(path: &Path, mut about: About, mode: Option<&str>) -> Result<City> {
    let modes = modes::drivable(mode);
    let parsed = Parsed::read(path, &modes)?;
    let mut log = Log::default();
    log.read(path);
    if let Some(name) = parsed.crs.as_ref().filter(|name| about.crs.is_none() && *name != NO_CRS) {
        about.crs = name.parse().map_err(|error| log.warn(error)).ok();
    }
    if parsed.links.is_empty() {
        let found = list(&Vec::from_iter(&parsed.other_modes));
        return Err(match found.as_str() {
            "" => Error::input("it holds no link for cars").with_remedy("Add car to the links' modes"),
            _ => Error::input(format_args!("it holds no link for cars, only for {found}"))
                .with_remedy("Name the vehicles' mode with --mode, or add car to the links' modes"),
        });
    }
    log.count("Links kept", parsed.links.len());
    log.count(
        &format!("Links dropped, for other modes than {}", modes.join(", ")),
        parsed.link_by_id.len() - parsed.links.len(),
    );

    let mut turns = Turns::new(parsed.nodes.len());
    let mut obeyed = 0;
    for link in &parsed.links {
        for run in link.disallowed.iter().filter_map(|next| parsed.run(link, next)) {
            turns.forbid(&run)?;
            obeyed += 1;
        }
    }
    log.count("Turn restrictions obeyed", obeyed);

    let mut draft = Draft::with_x_and_y(about);
    let segment =
        |link: &Link| Segment::new(link.ends, link.length_m, link.seconds, draft.road(&link.class, &link.id));
    let segments: Vec<Segment> = parsed.links.iter().map(segment).collect();
    draft.add_graph(&parsed.nodes, &segments, turns)?;
    Ok(draft.finish(log))
}

impl Parsed {
    fn read(path: &Path, modes: &[&str]) -> Result<Self> {
        let mut xml = XmlReader::open(path)?;
        let mut parsed = Self::default();
        let mut in_link = false;
        while let Some(element) = xml.next()? {
            in_link &= element.depth() > 3;
            match (element.depth(), element.name(), element.get("name")) {
                (3, "node", _) => parsed.add_node(element)?,
                (3, "link", _) => in_link = parsed.add_link(element, modes)?,
                (3, "attribute", Some(CRS_ATTRIBUTE)) => parsed.crs = Some(xml.text()?),
                (5, "attribute", Some(name)) => match (parsed.links.last_mut().filter(|_| in_link), name) {
                    (Some(link), "type" | "osm:way:highway") => link.class = xml.text()?,
                    (Some(link), "disallowedNextLinks") => {
                        let error = element.error("disallowedNextLinks is not JSON that lists links by mode");
                        let mut by_mode: HashMap<String, _> =
                            serde_json::from_str(&xml.text()?).or(Err(error))?;
                        link.disallowed =
                            modes.iter().find_map(|&mode| by_mode.remove(mode)).unwrap_or_default();
                    }
                    _ => {}
                },
                _ => {}
            }
        }
        Ok(parsed)
    }

    fn add_node(&mut self, element: &Element) -> Result<()> {
        let id = element.required("id")?;
        let position =
            [element.number_in("x", -FARTHEST, FARTHEST)?, element.number_in("y", -FARTHEST, FARTHEST)?];
        if self.node_by_id.insert(id.into(), self.nodes.len()).is_some() {
            return Err(element
                .error_in("id", "this id is used twice")
                .with_remedy("Give each node its own"));
        }
        self.nodes.push((id.into(), position));
        Ok(())
    }

    /// Tells whether the link is kept.
    fn add_link(&mut self, element: &Element, modes: &[&str]) -> Result<bool> {
        let id = element.required("id")?;
        let allowed = element.get("modes").unwrap_or("car").split(',').map(str::trim);
        let kept = allowed.clone().any(|mode| modes.contains(&mode));
        if self.link_by_id.insert(id.into(), kept.then_some(self.links.len())).is_some() {
            return Err(element
                .error_in("id", "this id is used twice")
                .with_remedy("Give each link its own"));
        }
        if !kept {
            self.other_modes.extend(allowed.filter(|mode| !mode.is_empty()).map(String::from));
            return Ok(false);
        }
        let [from, to] = ["from", "to"].map(|end| {
            self.node_by_id.get(element.required(end)?).copied().ok_or_else(|| {
                element.error_in(end, "there is no such node").with_remedy("Add it above, or correct the id")
            })
        });
        let length_m = element.number_in("length", 0.0, FARTHEST)?;
        let speed = match element.required("freespeed")? {
            "Infinity" => f64::INFINITY,
            _ => element.number("freespeed")?,
        };
        if speed <= 0.0 || length_m / speed > TravelTime::MAX.seconds() {
            let error = element.error_in("freespeed", "at this speed the link is never driven");
            return Err(error.with_remedy("Write metres a second, above zero"));
        }
        let ends = [from?, to?];
        let class = element.get("type").unwrap_or_default().into();
        self.links.push(Link {
            id: id.into(),
            ends,
            length_m,
            seconds: length_m / speed,
            class,
            disallowed: Vec::new(),
        });
        Ok(true)
    }

    /// The nodes along `first` and then the links `next`, if cars can drive them in turn.
    fn run(&self, first: &Link, next: &[String]) -> Option<Vec<usize>> {
        let mut nodes = first.ends.to_vec();
        for id in next {
            let [from, to] = self.links[(*self.link_by_id.get(id)?)?].ends;
            nodes.push(Some(to).filter(|_| nodes.last() == Some(&from))?);
        }
        (nodes.len() > 2).then_some(nodes)
    }
}
