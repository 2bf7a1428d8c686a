//! Writes a city as jitney's own folder.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::Path;

use jitney::{Coordinates, Edge, NodeId};

use super::about::Stored;
use super::{ABOUT, EDGES, NODES, TRAFFIC};
use crate::file::OutputFolder;
use crate::network::City;
use crate::network::city::Road;
use crate::network::files::forms_of;
use crate::network::surroundings::{self, Surroundings};
use crate::network::week::split_days;
use crate::table::write::Layout;
use crate::time::Weekdays;
use crate::{Error, Result};

/// The fewest digits that read back as the same number, so that the folder gives the same results.
fn exact(number: f64) -> Option<String> {
    Some(number.to_string())
}

impl City {
    /// Writes `nodes.csv`, `edges.csv`, `network.json` and, where the city has them, `traffic.csv` and
    /// `surroundings.json`.
    ///
    /// An earlier import in `folder` is replaced all at once, or not at all. A file that was read for this
    /// city, or that jitney did not write, is never overwritten.
    #[doc(hidden)]
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        let other_forms = forms_of(folder.as_ref(), TRAFFIC);
        if let Some(other) = other_forms.iter().find(|path| !path.ends_with(TRAFFIC)) {
            return Err(Error::input("this file would become part of the network")
                .with_remedy("Move it, or choose another folder with --out")
                .in_file(other));
        }
        let mut folder = OutputFolder::replace(folder, self.files())?;
        // Even a traffic.csv that is not written would become part of the network.
        [NODES, EDGES, TRAFFIC, ABOUT].into_iter().try_for_each(|name| folder.check(name))?;
        // A network that was built in code may have parallel edges that traffic.csv cannot tell apart.
        let city = self.clone().with_parallel_edges_apart()?;
        folder.write(ABOUT, |out| {
            serde_json::to_writer_pretty(&mut *out, &Stored::from(&city))?;
            writeln!(out)
        })?;
        if city.network.edges().iter().any(|edge| !edge.travel_time.is_constant()) {
            folder.write(TRAFFIC, |out| city.write_traffic(out))?;
        }
        // A map that has been removed since it was loaded must not keep its roads from being saved.
        if let Some(known) = self.surroundings().ok().filter(|&known| *known != Surroundings::default()) {
            folder.write(surroundings::FILE, |out| Ok(serde_json::to_writer(out, known)?))?;
        }
        folder.write(EDGES, |out| city.write_edges(out))?;
        // Without this one the folder is no network, so a reader never finds only some of the others.
        folder.write(NODES, |out| city.write_nodes(out))?;
        folder.commit()
    }

    fn write_nodes(&self, out: &mut dyn Write) -> io::Result<()> {
        let network = &self.network;
        let axes = if network.coordinates() == Coordinates::LonLat { ["lon", "lat"] } else { ["x", "y"] };
        let mut layout = Layout::<NodeId>::new().text("id", |&node| network.name(node));
        for (axis, name) in axes.into_iter().enumerate() {
            layout = layout.formatted(name, move |&node| exact(network.position(node)?[axis]));
        }
        if network.nodes().any(|node| network.is_stop_only(node)) {
            layout = layout.text("stop_only", |&node| network.is_stop_only(node).then_some("true"));
        }
        if !self.marks.not_snapped.is_empty() {
            let original = |node| Some(self.marks.original(node)).filter(|&original| original != node);
            layout = layout
                .text("snap", |&node| (!self.can_snap(node)).then_some("false"))
                .text("copy_of", move |&node| original(node).map(|original| network.name(original)));
        }
        layout.of(network.nodes()).write_csv(out)
    }

    fn write_edges(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut layout = Layout::<(&Edge, &Road)>::new()
            .text("from", |(edge, _)| self.network.name(edge.from))
            .text("to", |(edge, _)| self.network.name(edge.to))
            .formatted("length_m", |(edge, _)| exact(edge.length_m))
            .formatted("travel_time_s", |(edge, _)| exact(edge.travel_time.free_flow().seconds()));
        if self.roads.iter().any(|road| road.class.is_some()) {
            layout = layout.text("road_class", |&(_, road)| road.class.as_deref());
        }
        if self.roads.iter().any(|road| road.source_id.is_some()) {
            layout = layout.text("source_id", |&(_, road)| road.source_id.as_deref());
        }
        if self.roads.iter().any(|road| road.bans_stops) {
            layout = layout.text("snap", |&(_, road)| road.bans_stops.then_some("false"));
        }
        layout.of(self.network.edges().iter().zip(self.roads.iter())).write_csv(out)
    }

    fn write_traffic(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut pairs = HashSet::new();
        let edges = self.network.edges().iter().filter(|edge| !edge.travel_time.is_constant());
        let edges: Vec<&Edge> = edges.filter(|edge| pairs.insert((edge.from, edge.to))).collect();
        let mut layout = Layout::<TrafficRow<'_>>::new()
            .text("from", |row| self.network.name(row.edge.from))
            .text("to", |row| self.network.name(row.edge.to))
            .formatted("time", |row| exact(row.time))
            .formatted("travel_time_s", |row| exact(row.seconds));
        if self.network.is_weekly() {
            layout = layout.formatted("days", |row| Some(row.days?.to_string()));
        }
        layout.of(edges.into_iter().flat_map(traffic_rows)).write_csv(out)
    }
}

#[derive(Clone)]
struct TrafficRow<'a> {
    edge: &'a Edge,
    time: f64,
    seconds: f64,
    days: Option<Weekdays>,
}

fn traffic_rows(edge: &Edge) -> Vec<TrafficRow<'_>> {
    let row = |(time, seconds), days| TrafficRow { edge, time, seconds, days };
    if !edge.travel_time.is_weekly() {
        let points = edge.travel_time.points().into_iter();
        return points.map(|(time, taken)| row((time.seconds(), taken.seconds()), None)).collect();
    }
    let days = split_days(&edge.travel_time).into_iter();
    days.flat_map(|(days, points)| points.into_iter().map(move |point| row(point, Some(days)))).collect()
}
