//! Requests, vehicles and the other tables of a scenario.

mod fleets;
mod fuzz;
mod matsim;
mod messy;
mod packed;
#[cfg(feature = "parquet")]
mod parquet;
mod places;
mod refusals;
mod selection;
mod times;
#[cfg(all(feature = "parquet", feature = "xlsx"))]
mod typed;
#[cfg(feature = "xlsx")]
mod workbooks;

use std::io::Write;

use jitney::{Coordinates, Duration, NetworkBuilder, TravelTime};
use jitney_io::internal::{Fleet, InputOptions, LoadedScenario, ScenarioSources, Source};
use jitney_io::{City, Error};
use tempfile::NamedTempFile;

/// Nodes 1 to 4 on a two-way street along latitude 48, 0.01 degrees (744 m) apart from longitude 11.01.
/// `island` lies 74 m east of node 1, and `trap`, which has no way out, 74 m east of node 2.
fn city() -> City {
    let mut builder = NetworkBuilder::new(Coordinates::LonLat);
    let nodes =
        [("1", 11.01), ("2", 11.02), ("3", 11.03), ("4", 11.04), ("island", 11.011), ("trap", 11.021)]
            .map(|(name, lon)| builder.add_node(name, Some([lon, 48.0])).unwrap());
    for (from, to) in [(0, 1), (1, 0), (1, 2), (2, 1), (2, 3), (3, 2), (1, 5)] {
        builder.add_edge(nodes[from], nodes[to], 744.0, minute()).unwrap();
    }
    builder.build().into()
}

fn minute() -> TravelTime {
    TravelTime::constant(Duration::from_seconds(60.0)).unwrap()
}

fn file(bytes: impl AsRef<[u8]>) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(bytes.as_ref()).unwrap();
    file
}

/// A table in memory, from lines of cells with commas between.
fn table(name: &str, text: &str) -> Source {
    let mut rows = text.lines().map(|line| line.split(',').map(String::from));
    let header: Vec<_> = rows.next().unwrap().collect();
    let columns = jitney_io::internal::TextColumn::from_rows(header.len(), rows);
    Source::memory(name, header, columns)
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

fn zstd(bytes: &[u8]) -> Vec<u8> {
    zstd::encode_all(bytes, 1).unwrap()
}

fn options(set: impl FnOnce(&mut InputOptions)) -> InputOptions {
    let mut options = InputOptions::default();
    set(&mut options);
    options
}

fn with_one_van(requests: impl Into<Source>) -> ScenarioSources {
    ScenarioSources::new(requests, Fleet::Table(table("vehicles", "id,node,capacity\nvan,1,4")))
}

fn read_with(
    requests: impl AsRef<[u8]>,
    set: impl FnOnce(&mut InputOptions),
) -> Result<LoadedScenario, Error> {
    with_one_van(file(requests).path()).read(&city(), &options(set))
}

#[track_caller]
fn read(requests: impl AsRef<[u8]>) -> LoadedScenario {
    read_with(requests, |_| {}).unwrap()
}

/// Each trip as `id time origin>destination seats`.
fn trips(loaded: &LoadedScenario) -> Vec<String> {
    trips_in(&city(), loaded)
}

fn trips_in(city: &City, loaded: &LoadedScenario) -> Vec<String> {
    let describe = |(index, trip): (usize, &jitney::Trip)| {
        let [from, to] = [0, 1].map(|end| loaded.place_name(city.network(), index, end));
        format!(
            "{} {} {from}>{to} {}",
            loaded.request_ids.text(trip.request.id),
            trip.time,
            trip.request.load.get(0)
        )
    };
    loaded.scenario.trips.iter().enumerate().map(describe).collect()
}

/// Checks that the input was refused as bad, in a message with all these parts.
#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, Error>, parts: &[&str]) {
    let error = result.unwrap_err();
    assert!(error.is_bad_input(), "{error}");
    for part in parts {
        assert!(error.to_string().contains(part), "{part:?} is not in: {error}");
    }
}

#[track_caller]
fn assert_warned(loaded: &LoadedScenario, part: &str) {
    assert!(
        loaded.warnings.iter().any(|warning| warning.contains(part)),
        "{part:?} is not in {:?}",
        loaded.warnings
    );
}
