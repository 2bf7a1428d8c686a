//! Reads the tables of nodes, edges and traffic.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use jitney::{Coordinates, EdgeId, NodeId};

use super::traffic_rows::{Corner, TrafficRows};
use super::{ABOUT, EDGES, NODES, TRAFFIC, about};
use crate::network::city::{About, Road};
use crate::network::day_times::DayTimes;
use crate::network::draft::{Draft, constant};
use crate::network::files::{entries, plain_name, table_in};
use crate::network::log::Log;
use crate::network::{City, cells};
use crate::table::formula::unguarded;
use crate::table::{Cells, Field, Hint, Source, Table, TableOptions};
use crate::time::{DAY, Weekdays};
use crate::{Error, Result};

const ID: Field = &["id", "node_id", "node"];
const X: Field = &["x"];
const Y: Field = &["y"];
const LON: Field = &["lon", "longitude", "lng", "long"];
const LAT: Field = &["lat", "latitude"];
const STOP_ONLY: Field = &["stop_only"];
const SNAP: Field = &["snap"];
const COPY_OF: Field = &["copy_of"];
const FROM: Field = &["from", "from_node", "from_node_id"];
const TO: Field = &["to", "to_node", "to_node_id"];
const LENGTH: Field = &["length_m"];
const TRAVEL_TIME: Field = &["travel_time_s"];
const CLASS: Field = &["road_class", "highway"];
const SOURCE_ID: Field = &["source_id"];
const ONE_WAY: Field = &["one_way"];
const TWO_WAY: Field = &["two_way", "bidirectional"];
const TIME: Field = &["time", "time_of_day"];

/// Reads a folder. What is `given` overrides what the folder says of itself.
pub(in crate::network) fn from_folder(folder: &Path, given: About, options: &TableOptions) -> Result<City> {
    let path = folder.join(ABOUT);
    let stored =
        path.exists().then(|| about::read(&path).map_err(|error| error.in_file(&path))).transpose()?;
    let imported = stored.is_some();
    let stored = stored.unwrap_or_default();
    let about = About {
        crs: given.crs.or(stored.crs),
        time_zone: given.time_zone.or(stored.time_zone),
        credit: given.credit.or(stored.credit),
        snap_to_nodes: given.snap_to_nodes || stored.snap_to_nodes,
        ..stored
    };
    let [nodes, edges] =
        [NODES, EDGES].map(|name| table_in(folder, name).unwrap_or_else(|| folder.join(name)).into());
    let traffic = table_in(folder, TRAFFIC).map(Source::from);
    let mut city =
        Reader { options, imported, log: Log::default() }.read([&nodes, &edges], traffic.as_ref(), about)?;
    if imported {
        city.log.read(&path);
    }
    Ok(city)
}

/// Names each file that was not read, but is called as if it were part of the network.
pub(in crate::network) fn warn_of_other_files(folder: &Path, speeds: &[&Path], log: &mut Log) {
    for path in entries(folder) {
        let name = plain_name(&path);
        let has = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
        let is_other_kind =
            name.starts_with(['.', '~']) || has(&[".md", ".py", ".png", ".html", ".pdf", ".bak"]);
        if is_other_kind || log.files.contains(&path) || speeds.iter().any(|given| is_same_file(given, &path))
        {
            continue;
        }
        if has(&["speed", "factor"]) {
            log.unused(&path);
        } else if let Some(table) =
            [(TRAFFIC, "traf"), (NODES, "nodes"), (EDGES, "edges")].iter().find(|(_, stem)| has(&[stem]))
        {
            let file = path.display();
            log.warn(format_args!(
                "{file} is not used. To use it, put its rows in {}, or give it that name",
                table.0
            ));
        }
    }
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    one.canonicalize().is_ok_and(|one| other.canonicalize().is_ok_and(|other| one == other))
}

pub(in crate::network) fn from_tables(
    nodes_and_edges: [&Source; 2],
    traffic: Option<&Source>,
    about: About,
    options: &TableOptions,
) -> Result<City> {
    Reader { options, imported: false, log: Log::default() }.read(nodes_and_edges, traffic, about)
}

struct Reader<'a> {
    options: &'a TableOptions,
    /// Whether jitney wrote the tables, and so put an apostrophe before what looks like a formula.
    imported: bool,
    log: Log,
}

fn plain(text: &str, imported: bool) -> &str {
    if imported { unguarded(text) } else { text }
}

impl Reader<'_> {
    fn read(mut self, [nodes, edges]: [&Source; 2], traffic: Option<&Source>, about: About) -> Result<City> {
        let mut draft = self.nodes(nodes, about)?;
        self.edges(edges, &mut draft)?;
        if let Some(traffic) = traffic {
            self.traffic(traffic, &mut draft)?;
        }
        Ok(draft.finish(self.log))
    }

    fn nodes(&mut self, source: &Source, about: About) -> Result<Draft> {
        let table = self.log.open(source, &[ID, X, Y, LON, LAT, STOP_ONLY, SNAP, COPY_OF], self.options)?;
        let id = table.require(ID)?;
        let (mut draft, axes) = match [table.find(LON)?, table.find(LAT)?, table.find(X)?, table.find(Y)?] {
            [Some(lon), Some(lat), ..] => (Draft::new(Coordinates::LonLat, about), [lon, lat]),
            [.., Some(x), Some(y)] => (Draft::with_x_and_y(about), [x, y]),
            _ => {
                let error = table.missing("pair \"x\" and \"y\", or \"lon\" and \"lat\"");
                return Err(error.with_remedy("Add one pair. Its cells may be empty"));
            }
        };
        let stop_only = table.find(STOP_ONLY)?;
        let snap = table.find(SNAP)?;
        let copy_of = table.find(COPY_OF)?;
        self.log.warn_of_unused(&table, &[Hint::new(STOP_ONLY, Cells::Counts, &["stop"])]);
        let imported = self.imported;
        let mut copies = Vec::new();
        let count = self.log.rows(table, |row| {
            let flag = |column| row.filled(column).map(|column| row.flag(column)).transpose();
            let name = plain(row.id(id)?, imported);
            let stop_only = flag(stop_only)?;
            let snap = flag(snap)?;
            let position = cells::position(row, axes, draft.coordinates)?;
            let original =
                row.filled(copy_of).map(|column| Ok::<_, Error>((row.id(column)?, column))).transpose()?;
            let node = cells::add_node(&mut draft, (row, id), name, position, stop_only == Some(true))?;
            if snap == Some(false) {
                draft.marks.not_snapped.insert(node);
            }
            copies.extend(original.map(|(original, column)| {
                let unknown = row.error(column, "there is no such node").with_remedy("Correct the id");
                (node, plain(original, imported).to_owned(), unknown)
            }));
            Ok(())
        })?;
        for (copy, original, unknown) in copies {
            draft.marks.add_copy(copy, draft.builder.node(&original).ok_or(unknown)?);
        }
        if count == 0 {
            return Err(Error::input("it has no nodes")
                .with_remedy("Add a row for each")
                .in_file(source.name()));
        }
        Ok(draft)
    }

    fn edges(&mut self, source: &Source, draft: &mut Draft) -> Result<()> {
        let table =
            self.log.open(source, &[FROM, TO, LENGTH, TRAVEL_TIME, CLASS, SOURCE_ID, SNAP], self.options)?;
        let ends = [table.require(FROM)?, table.require(TO)?];
        let length = table.require(LENGTH)?;
        let travel_time = table.require(TRAVEL_TIME)?;
        let labels = [table.find(CLASS)?, table.find(SOURCE_ID)?];
        let snap = table.find(SNAP)?;
        self.log.warn_of_unused(&table, &[]);
        self.warn_of_two_way_rows(&table)?;
        let imported = self.imported;
        self.log.rows(table, |row| {
            let ends = cells::ends(row, ends, |name| draft.builder.node(plain(name, imported)))?;
            let length = cells::metres(row, length)?;
            let seconds = cells::seconds(row, travel_time)?;
            let [class, source_id] =
                labels.map(|column| column.map_or("", |at| plain(row.text(at), imported)));
            let snap = row.filled(snap).map(|column| row.flag(column)).transpose()?;
            let road = Road { bans_stops: snap == Some(false), ..draft.road(class, source_id) };
            draft.add_edge(ends, length, constant(seconds)?, road).map(drop)
        })?;
        Ok(())
    }

    /// Other tools list a two-way street once, and mark it.
    fn warn_of_two_way_rows(&mut self, table: &Table) -> Result<()> {
        let Some(column) = table.find(ONE_WAY)?.or(table.find(TWO_WAY)?) else { return Ok(()) };
        let [from, to] = [table.require(FROM)?, table.require(TO)?];
        let pairs: HashSet<(&str, &str)> = table.sampled(from).zip(table.sampled(to)).collect();
        let two_way =
            if table.find(ONE_WAY)?.is_some() { ["0", "no", "false"] } else { ["1", "yes", "true"] };
        let is_marked = table.sampled(column).any(|cell| two_way.contains(&&*cell.to_lowercase()));
        if is_marked && !pairs.iter().any(|&(from, to)| from != to && pairs.contains(&(to, from))) {
            self.log.warn(format_args!(
                "{}: the column {:?} is ignored, and every edge is one-way. Give a two-way street a row for each direction",
                table.file().display(),
                table.name(column),
            ));
        }
        Ok(())
    }

    fn traffic(&mut self, source: &Source, draft: &mut Draft) -> Result<()> {
        let table = self.log.open(source, &[FROM, TO, TIME, TRAVEL_TIME, Weekdays::COLUMN], self.options)?;
        let ends = [table.require(FROM)?, table.require(TO)?];
        let time = table.require(TIME)?;
        let travel_time = table.require(TRAVEL_TIME)?;
        let days = table.find(Weekdays::COLUMN)?;
        self.log.warn_of_unused(&table, &[]);
        self.log.warn_of_days(&table);
        let mut first_edge: HashMap<[NodeId; 2], usize> = HashMap::with_capacity(draft.builder.edges().len());
        let edges = draft.builder.edges().iter().enumerate();
        let firsts: Vec<usize> =
            edges.map(|(i, edge)| *first_edge.entry([edge.from, edge.to]).or_insert(i)).collect();

        let mut rows = TrafficRows::new(firsts.len(), table.name(travel_time));
        let mut times = DayTimes::new(self.options, draft.about.time_zone.as_ref());
        // An edge's rows usually follow one another, which saves looking it up again.
        let mut last = None::<([String; 2], usize)>;
        let imported = self.imported;
        self.log.rows(table, |row| {
            let names = ends.map(|column| row.text(column));
            let edge = match &last {
                Some((last_names, edge)) if *last_names == names => *edge,
                _ => {
                    let pair = cells::ends(row, ends, |name| draft.builder.node(plain(name, imported)))?;
                    let edge = *first_edge.get(&pair).ok_or_else(|| {
                        row.error(ends[1], format_args!("no edge leads from node {:?} to this one", names[0]))
                            .with_remedy("Add it to the edges, which are directed, or remove this row")
                    })?;
                    last.insert((names.map(String::from), edge)).1
                }
            };
            let days = row.weekdays(days)?;
            let corner = Corner {
                time: times.read(row, time)?,
                seconds: cells::seconds(row, travel_time)?,
                line: row.line(),
            };
            if days.is_some() && corner.time > DAY {
                let error = row.error(time, "a row with days must have a time from 00:00 to 24:00");
                return Err(error.with_remedy("Give it the next day, and that day's time"));
            }
            rows.add(edge, corner, days);
            Ok(())
        })?;
        match times.check(&mut self.log) {
            // What jitney wrote must open again, whatever it was made from.
            Err(doubt) if imported => self.log.warn(doubt),
            checked => checked?,
        }

        for (edge, &first) in firsts.iter().enumerate() {
            let edges = draft.builder.edges();
            let profile = if !rows.has(first) {
                continue;
            } else if first != edge && !edges[first].travel_time.is_weekly() {
                edges[first].travel_time.clone()
            } else {
                let usual = edges[edge].travel_time.free_flow().seconds();
                rows.travel_time(first, usual).map_err(|error| error.in_file(source.name()))?
            };
            draft.builder.set_travel_time(EdgeId::from_index(edge as u32), profile);
        }
        Ok(())
    }
}
