//! SUMO networks. Each edge leads from a version of one junction to a version of the next, and each connection joins
//! two versions of a junction, so vehicles turn exactly where SUMO lets them.

mod location;
mod net;

use std::collections::BTreeMap;
use std::path::Path;

use self::net::Net;
use super::City;
use super::city::About;
use super::draft::Draft;
use super::log::Log;
use super::profiles::rounded;
use super::reading::Profile;
use super::segment::Segment;
use super::versions::{Link, Passage, Versions};
use crate::{Error, Result};

pub(super) fn read(path: &Path, mut about: About, profile: Profile) -> Result<City> {
    let class = match profile {
        Profile::Car => "passenger",
        Profile::Taxi => "taxi",
        Profile::Bus => "bus",
    };
    let net = Net::read(path, class)?;
    let mut log = Log::default();
    log.read(path);
    if let Some(definition) = net.crs.as_ref().filter(|_| about.crs.is_none()) {
        about.crs = definition.parse().map_err(|error| log.warn(error)).ok();
    }
    let mut draft = Draft::with_x_and_y(about);
    let mut graph = Versions::default();
    let mut segments = Vec::new();
    // For each edge that is kept, the link along it.
    let mut links = Vec::with_capacity(net.edges.len());
    for edge in &net.edges {
        let ends = net.ends(edge)?;
        let Some(lane) =
            edge.lanes.iter().filter(|lane| lane.is_open).min_by(|a, b| a.seconds.total_cmp(&b.seconds))
        else {
            links.push(None);
            continue;
        };
        let link = Link {
            from: graph.add(ends[0], true),
            to: graph.add(ends[1], false),
            passage: Passage::Road(segments.len()),
        };
        segments.push(Segment::new(
            ends,
            lane.length_m,
            rounded(lane.seconds),
            draft.road(&edge.class, &edge.id),
        ));
        graph.links.push(link);
        links.push(Some(link));
    }
    if segments.is_empty() {
        return Err(Error::input(format_args!("no lane is open to the vehicle class {class}"))
            .with_remedy("Choose another class with --profile, or allow this one on the lanes"));
    }
    let mut turns = BTreeMap::new();
    for turn in net.turns()? {
        if let Some((from, to)) = links[turn.from].zip(links[turn.to]) {
            let fastest = turns.entry([from.to, to.from]).or_insert(turn);
            *fastest = if turn.seconds < fastest.seconds { turn } else { *fastest };
        }
    }
    log.count("Edges kept", segments.len());
    log.count(
        &format!("Edges dropped, with no lane for the class {class}"),
        net.edges.len() - segments.len(),
    );
    log.count("Turns that connections allow", turns.len());
    if turns.is_empty() && segments.len() > 1 {
        log.warn(format_args!(
            "{}: no connection joins two edges, so no trip passes a junction",
            path.display()
        ));
    }
    graph.links.extend(turns.into_iter().map(|([from, to], turn)| Link {
        from,
        to,
        passage: Passage::Turn { length_m: rounded(turn.length_m), seconds: rounded(turn.seconds) },
    }));
    graph.write(&net.junctions, &segments, &mut draft)?;
    Ok(draft.finish(log))
}
