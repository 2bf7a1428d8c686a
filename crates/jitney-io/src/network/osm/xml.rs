//! Streams the elements of an OpenStreetMap XML file.

use std::path::Path;

use super::items::{Item, Member, Pass};
use super::tags::Tags;
use crate::error::shorten;
use crate::file::xml::{Element, XmlReader};
use crate::network::globe::is_on_earth;
use crate::{Error, Result};

#[derive(Clone, Copy)]
enum Kind {
    Node([f64; 2]),
    Way,
    Relation,
}

/// An element whose children are being read.
#[derive(Default)]
struct Open {
    element: Option<(Kind, i64)>,
    tags: Vec<(String, String)>,
    nodes: Vec<i64>,
    members: Vec<Member>,
}

impl Open {
    fn close(&mut self, visit: &mut dyn FnMut(Item<'_>)) {
        let Some((kind, id)) = self.element.take() else { return };
        let tags: Vec<_> = self.tags.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect();
        let tags = Tags(&tags);
        visit(match kind {
            Kind::Node(lon_lat) => Item::Node { id, lon_lat, tags },
            Kind::Way => Item::Way { id, nodes: &self.nodes, tags },
            Kind::Relation => Item::Relation { id, members: &self.members, tags },
        });
        *self = Self::default();
    }
}

pub(super) fn read(path: &Path, pass: Pass, visit: &mut dyn FnMut(Item<'_>)) -> Result<()> {
    let mut xml = XmlReader::open(path)?;
    let mut open = Open::default();
    while let Some(element) = xml.next()? {
        match (element.depth(), element.name()) {
            // Overpass ends a download that it gave up on with well-formed XML and a remark.
            (2, "remark") => match xml.text()? {
                remark if remark.contains("error") => {
                    return Err(Error::corrupt(shorten(&remark).escape_debug()));
                }
                _ => {}
            },
            (2, _) => {
                open.close(visit);
                open.element = start(element, pass)?;
            }
            (3, "nd") if pass == Pass::Nodes && element.get("lat").is_some() => {
                visit(Item::Node { id: id(element, "ref")?, lon_lat: position(element)?, tags: Tags(&[]) });
            }
            _ if open.element.is_none() => {}
            (3, "tag") => {
                let [key, value] = ["k", "v"].map(|name| element.get(name).unwrap_or_default().to_owned());
                open.tags.push((key, value));
            }
            (3, "nd") => open.nodes.push(id(element, "ref")?),
            (3, "member") => {
                let [kind, role] = ["type", "role"].map(|name| element.get(name).unwrap_or_default());
                open.members.extend(Member::new(kind, role, id(element, "ref")?));
            }
            _ => {}
        }
    }
    open.close(visit);
    Ok(())
}

fn start(element: &Element, pass: Pass) -> Result<Option<(Kind, i64)>> {
    // An editor keeps what its user deleted until the change is uploaded.
    if element.get("action") == Some("delete") || element.get("visible") == Some("false") {
        return Ok(None);
    }
    let kind = match (element.name(), pass) {
        ("node", Pass::Nodes) => Kind::Node(position(element)?),
        ("way", Pass::WaysAndRelations) => Kind::Way,
        ("relation", Pass::WaysAndRelations) => Kind::Relation,
        _ => return Ok(None),
    };
    Ok(Some((kind, id(element, "id")?)))
}

fn id(element: &Element, attribute: &str) -> Result<i64> {
    let id = element.required(attribute)?.parse();
    id.map_err(|_| element.error_in(attribute, "this is not a whole number").with_remedy("Correct the id"))
}

fn position(element: &Element) -> Result<[f64; 2]> {
    let lon_lat = [element.number("lon")?, element.number("lat")?];
    if is_on_earth(lon_lat) {
        return Ok(lon_lat);
    }
    let attribute = if lon_lat[0].abs() > 180.0 { "lon" } else { "lat" };
    Err(element.error_in(attribute, "this is not on earth").with_remedy("Write degrees of WGS 84"))
}
