//! TPGR, the text format of KaTCH and of much research on time-dependent routing.

use std::io::{BufReader, Bytes, Read};
use std::path::Path;

use encoding_rs_io::DecodeReaderBytesBuilder;
use jitney::{Duration, NodeId, Time, TravelTime};

use super::City;
use super::city::{About, Road};
use super::draft::Draft;
use super::log::Log;
use crate::file::unpack;
use crate::time::DAY;
use crate::{Error, Result};

const LONGEST_NUMBER: usize = 400;
/// A file may have this many more nodes than its edges could touch. The header alone must not fill the memory.
const MOST_LONE_NODES: u64 = 50_000;
/// The format has no lengths, so they are reckoned from the least travel time at this speed.
const ASSUMED_KMH: f64 = 36.0;

pub(super) fn read(path: &Path, about: About) -> Result<City> {
    let text = DecodeReaderBytesBuilder::new().strip_bom(true).utf8_passthru(true).build(unpack::open(path)?);
    let bytes = BufReader::new(Box::new(text) as Box<dyn Read>).bytes();
    let mut numbers = Numbers { path, bytes, word: String::new(), line: 1, next_line: 1 };
    let most = u64::from(u32::MAX);
    let nodes = numbers.whole("nodes", 1, most)?;
    let edges = numbers.whole("edges", 0, most)?;
    let points = numbers.whole("points", 0, u64::MAX)?;
    let period = numbers.whole("period", 1, 1 << 40)? as f64;

    let mut roads = Vec::new();
    let mut points_found = 0;
    for _ in 0..edges {
        let ends = [numbers.whole("from", 0, nodes - 1)?, numbers.whole("to", 0, nodes - 1)?];
        let count = numbers.whole("count", 1, most)?;
        let mut profile = Vec::new();
        for _ in 0..count {
            let time = numbers.real("time", period)? * DAY / period;
            let seconds =
                numbers.real("travel time", TravelTime::MAX.seconds() * period / DAY)? * DAY / period;
            profile.push((Time::from_seconds(time), Duration::from_seconds(seconds)));
        }
        points_found += count;
        let travel_time =
            TravelTime::daily(profile).map_err(|error| Error::from(error).at_line(numbers.line))?;
        roads.push((ends.map(|node| NodeId::from_index(node as u32)), travel_time));
    }
    if numbers.advance()? {
        let error =
            Error::input(format_args!("there is more after the {edges} edges that the header announces"));
        return Err(error.with_remedy("Correct the header").at_line(numbers.line));
    }
    if nodes > 2 * edges + MOST_LONE_NODES {
        let error = Error::input(format_args!("the header announces {nodes} nodes for only {edges} edges"));
        return Err(error.with_remedy("Correct the header").at_line(1));
    }

    let mut draft = Draft::with_x_and_y(about);
    for node in 0..nodes {
        draft.builder.add_node(&node.to_string(), None)?;
    }
    for (ends, travel_time) in roads {
        let length_m = (travel_time.free_flow().seconds() * ASSUMED_KMH / 3.6 * 1e3).round() / 1e3;
        draft.add_edge(ends, length_m, travel_time, Road::default())?;
    }
    let mut log = Log::default();
    log.read(path);
    log.warn(format_args!(
        "TPGR has no lengths, so distances assume {ASSUMED_KMH} km/h at each edge's fastest"
    ));
    if points_found != points {
        log.warn(format_args!(
            "{}: the header announces {points} points, but there are {points_found}",
            path.display()
        ));
    }
    if ![DAY, DAY * 10.0, DAY * 1000.0].contains(&period) {
        log.warn(format_args!(
            "the period of {period} is taken to be 24 hours, so its unit is {} s",
            DAY / period
        ));
    }
    draft.finish(log).with_parallel_edges_apart()
}

/// The words of a file, one at a time.
struct Numbers<'a> {
    path: &'a Path,
    bytes: Bytes<BufReader<Box<dyn Read>>>,
    word: String,
    /// The line of `word`.
    line: u64,
    next_line: u64,
}

impl Numbers<'_> {
    /// Reads the next word, if there is one.
    fn advance(&mut self) -> Result<bool> {
        self.word.clear();
        for byte in &mut self.bytes {
            let byte = byte.map_err(|error| Error::reading(self.path, &error))?;
            self.next_line += u64::from(byte == b'\n');
            if !byte.is_ascii_whitespace() {
                self.line = self.next_line;
                self.word.push(byte.into());
            } else if !self.word.is_empty() {
                break;
            }
            if self.word.len() > LONGEST_NUMBER {
                return Err(Error::input("a number is far too long").at_line(self.line));
            }
        }
        Ok(!self.word.is_empty())
    }

    fn next<T>(
        &mut self,
        name: &str,
        parse: impl Fn(&str) -> Option<T>,
        remedy: impl Fn() -> String,
    ) -> Result<T> {
        if !self.advance()? {
            return Err(
                Error::corrupt("it ends before all the edges that its header announces").at_line(self.line)
            );
        }
        parse(&self.word).ok_or_else(|| {
            let error = Error::input("this is unreadable or out of range").with_remedy(remedy());
            error.in_column(name, &self.word).at_line(self.line)
        })
    }

    fn whole(&mut self, name: &str, least: u64, most: u64) -> Result<u64> {
        let parse = |word: &str| word.parse().ok().filter(|number| (least..=most).contains(number));
        self.next(name, parse, || format!("Write a whole number from {least} to {most}"))
    }

    fn real(&mut self, name: &str, most: f64) -> Result<f64> {
        let parse = |word: &str| word.parse().ok().filter(|number| (0.0..=most).contains(number));
        self.next(name, parse, || format!("Write a number from 0 to {most}"))
    }
}
