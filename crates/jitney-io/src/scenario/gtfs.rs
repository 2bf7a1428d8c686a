//! Finds the table of stops in a GTFS feed.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use zip::ZipArchive;

use crate::file::unpack;
use crate::table::{ConvertedRows, Source};
use crate::{Error, Result};

const STOPS: &str = "stops.txt";
/// Any feed has one of these, whether or not it has stops.
const MARKS: [&str; 3] = [STOPS, "agency.txt", "routes.txt"];

/// The stops of a feed in a folder or a zip archive, or `None` if the path holds something else.
pub(super) fn stops(path: &Path) -> Result<Option<Source>> {
    if path.is_dir() {
        let is_feed = MARKS.iter().any(|name| path.join(name).is_file());
        let table = Some(path.join(STOPS)).filter(|table| table.is_file());
        return is_feed.then(|| table.map(Source::from).ok_or_else(|| no_stops(path))).transpose();
    }
    // A pipe can be read only once, and is taken to be a table.
    let file = path.is_file().then(|| File::open(path).ok()).flatten();
    let Some(mut archive) = file.and_then(|file| ZipArchive::new(BufReader::new(file)).ok()) else {
        return Ok(None);
    };
    // Some feeds are packed with their folder.
    let mut find = |wanted: &str| {
        (0..archive.len()).find(|&index| {
            let name = archive.by_index_raw(index).ok().and_then(|entry| entry.enclosed_name());
            name.is_some_and(|name| name.ends_with(wanted))
        })
    };
    if MARKS.into_iter().all(|name| find(name).is_none()) {
        return Ok(None);
    }
    let index = find(STOPS).ok_or_else(|| no_stops(path))?;
    let entry = archive.by_index(index).map_err(|error| damaged(path, error))?;
    let allowance = unpack::allowance(entry.compressed_size());
    let mut bytes = Vec::new();
    entry.take(allowance + 1).read_to_end(&mut bytes).map_err(|error| damaged(path, error))?;
    if bytes.len() as u64 > allowance {
        return Err(unpack::too_large(allowance).in_file(path));
    }
    let rows = rows(&encoding_rs::UTF_8.decode(&bytes).0).map_err(|error| damaged(path, error))?;
    Ok(Some(rows.into_source(path)))
}

fn rows(text: &str) -> csv::Result<ConvertedRows> {
    let mut reader = csv::ReaderBuilder::new().flexible(true).from_reader(text.as_bytes());
    let header = reader.headers()?.clone();
    let mut rows = ConvertedRows::new(&Vec::from_iter(&header));
    for record in reader.records() {
        let record = record?;
        let line = record.position().map_or(0, csv::Position::line);
        rows.push(line, record.iter().chain(std::iter::repeat("")));
    }
    Ok(rows)
}

fn no_stops(path: &Path) -> Error {
    Error::input("this feed has no stops.txt")
        .in_file(path)
        .with_remedy("For a feed with zones only, give its locations.geojson to --area")
}

fn damaged(path: &Path, error: impl std::fmt::Display) -> Error {
    Error::input(format_args!("its {STOPS} cannot be read ({error})"))
        .in_file(path)
        .with_remedy("Unpack the feed, and give its folder")
}
