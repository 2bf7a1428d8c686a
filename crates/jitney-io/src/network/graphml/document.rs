//! The nodes and edges of a GraphML file, each with its data by name.

use std::collections::HashMap;
use std::path::Path;

use crate::file::xml::XmlReader;
use crate::{Error, Result};

/// The data of a graph, a node or an edge.
#[derive(Clone, Default)]
pub(super) struct Data {
    pub(super) values: Vec<(String, String)>,
    pub(super) line: u64,
}

pub(super) struct Edge {
    pub(super) ends: [String; 2],
    pub(super) is_directed: bool,
    pub(super) data: Data,
}

#[derive(Default)]
pub(super) struct Document {
    pub(super) graph: Data,
    pub(super) nodes: Vec<(String, Data)>,
    pub(super) edges: Vec<Edge>,
}

impl Data {
    /// pandas leaves `nan` where there is no value.
    pub(super) fn get(&self, name: &str) -> Option<&str> {
        let (_, value) = self.values.iter().rfind(|(known, _)| known == name)?;
        Some(value.as_str()).filter(|value| !["", "nan", "None"].contains(value))
    }

    /// A number from `least` to `most`, if there is a value.
    pub(super) fn number(&self, name: &str, least: f64, most: f64) -> Result<Option<f64>> {
        let Some(text) = self.get(name) else { return Ok(None) };
        let number =
            text.parse::<f64>().ok().filter(|number| (least..=most).contains(number)).ok_or_else(|| {
                self.error(format_args!("this is not a number from {least} to {most}"))
                    .in_column(name, text)
                    .with_remedy("Correct it")
            })?;
        // Adding zero turns -0 into 0.
        Ok(Some(number + 0.0))
    }

    pub(super) fn error(&self, problem: impl std::fmt::Display) -> Error {
        Error::input(problem).at_line(self.line)
    }
}

/// What a `<key>` declares.
struct Key {
    name: String,
    /// `node`, `edge`, `graph` or `all`.
    owner: String,
}

impl Document {
    pub(super) fn read(path: &Path) -> Result<Self> {
        let mut xml = XmlReader::open(path)?;
        let mut document = Self::default();
        let mut keys: HashMap<String, Key> = HashMap::new();
        let mut last_key = String::new();
        let mut defaults: Vec<(String, String)> = Vec::new();
        // It is `None` until the graph starts.
        let mut is_directed = None;
        let mut in_edge = false;
        while let Some(element) = xml.next()? {
            let with_defaults = || {
                let is_own =
                    |(id, _): &&(String, String)| [element.name(), "all"].contains(&keys[id].owner.as_str());
                let values =
                    defaults.iter().filter(is_own).map(|(id, value)| (keys[id].name.clone(), value.clone()));
                Data { values: values.collect(), line: element.line() }
            };
            match (element.depth(), element.name()) {
                (2, "key") => {
                    last_key = element.required("id")?.into();
                    let name = element.get("attr.name").unwrap_or(&last_key).into();
                    keys.insert(
                        last_key.clone(),
                        Key { name, owner: element.get("for").unwrap_or("all").into() },
                    );
                }
                (3, "default") if keys.contains_key(&last_key) => {
                    defaults.push((last_key.clone(), xml.text()?))
                }
                (2, "graph") if is_directed.is_none() => {
                    is_directed = Some(element.get("edgedefault") == Some("directed"))
                }
                (_, "graph" | "hyperedge") => {
                    return Err(element
                        .error("it holds several graphs, or a hyperedge")
                        .with_remedy("Save one plain graph"));
                }
                (3, "node") => {
                    in_edge = false;
                    document.nodes.push((element.required("id")?.into(), with_defaults()));
                }
                (3, "edge") => {
                    in_edge = true;
                    document.edges.push(Edge {
                        ends: [element.required("source")?.into(), element.required("target")?.into()],
                        is_directed: element
                            .get("directed")
                            .map_or(is_directed == Some(true), |own| own == "true"),
                        data: with_defaults(),
                    });
                }
                (depth @ (3 | 4), "data") => {
                    let key = keys.get(element.required("key")?);
                    let key = key.ok_or_else(|| {
                        element.error_in("key", "no <key> has this id").with_remedy("Declare it")
                    })?;
                    let owner = match depth {
                        3 => Some(&mut document.graph),
                        _ if in_edge => document.edges.last_mut().map(|edge| &mut edge.data),
                        _ => document.nodes.last_mut().map(|(_, data)| data),
                    };
                    // An edge's shape is most of a file, and is not needed.
                    if let Some(owner) = owner.filter(|_| key.name != "geometry") {
                        owner.values.push((key.name.clone(), xml.text()?));
                    }
                }
                _ => {}
            }
        }
        Ok(document)
    }
}
