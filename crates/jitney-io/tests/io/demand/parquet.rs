//! Parquet by its logical types. Each sample is named after the library that wrote it, but for `spark`, which
//! pyarrow wrote with Spark's metadata. The trips are made up.

use std::fs;

use super::*;

macro_rules! sample {
    ($name:literal) => {
        include_bytes!(concat!("fixtures/parquet/", $name, ".parquet")).as_slice()
    };
}

/// It is packed with Brotli, and has a column of each type.
pub(super) const ARROW: &[u8] = sample!("arrow");
const TRIPS: [&str; 2] = ["a 28800 1>2 1", "b 90000 3>4 1"];

fn in_berlin(bytes: &[u8]) -> LoadedScenario {
    read_with(bytes, |options| options.time_zone = Some("Europe/Berlin".into())).unwrap()
}

fn with_column(field: &str, name: &str) -> Result<LoadedScenario, Error> {
    read_with(ARROW, |options| options.table.columns.push((field.into(), name.into())))
}

fn ride_limits(loaded: &LoadedScenario) -> Vec<f64> {
    loaded.scenario.trips.iter().map(|trip| trip.request.max_ride_time.unwrap().seconds()).collect()
}

#[test]
fn a_duration_keeps_its_unit_whoever_wrote_it() {
    for bytes in [sample!("polars"), sample!("fastparquet"), sample!("duckdb"), sample!("spark")] {
        let loaded = in_berlin(bytes);
        assert_eq!(trips(&loaded), TRIPS);
        assert_eq!(ride_limits(&loaded), [120.0, 90_000.5]);
    }
    for name in ["ride_ms", "ride_us", "ride_ns", "limits.ride"] {
        assert_eq!(ride_limits(&with_column("max_ride_time", name).unwrap()), [120.0, 90_000.5], "{name}");
    }
    assert_eq!(ride_limits(&with_column("max_ride_time", "ride_s").unwrap()), [120.0, 90_000.0]);
}

#[test]
fn ids_come_out_as_they_went_in() {
    let ids = |name| with_column("id", name).unwrap().request_ids.to_vec();
    // The bytes of the second are also the text `AAAA...`.
    assert_eq!(ids("uuid"), ["0a1b2c3d-0000-4000-8000-00000000beef", "41414141-4141-4141-4141-414141414141"]);
    assert_eq!(ids("decimal"), ["-0.05", "1234.50"]);
    assert_eq!(ids("wide"), ["-7", "12345678901234567890123"]);
    assert_eq!(read(sample!("range-index")).request_ids.to_vec(), ["10", "15"]);
}

#[test]
fn times_of_day_and_half_floats() {
    assert_eq!(trips(&with_column("time", "clock").unwrap()), ["a 28800 1>2 1", "b 32400.25 3>4 1"]);
    assert_eq!(trips(&with_column("passengers", "half").unwrap())[0], "a 28800 1>2 2");
}

#[test]
fn a_list_is_named_and_never_read_as_one_value() {
    let loaded = read(ARROW);
    assert_eq!(trips(&loaded), TRIPS);
    assert!(loaded.notes.iter().chain(&loaded.warnings).any(|text| text.contains("\"via\"")));
    assert_refused(with_column("origin", "via"), &["\"via\"", "a list"]);
}

#[test]
fn int96_is_in_the_zone_that_its_writer_meant() {
    for bytes in [sample!("int96-zoned"), sample!("int96-local"), sample!("spark")] {
        let loaded = in_berlin(bytes);
        assert_eq!(trips(&loaded), TRIPS);
        assert_eq!(loaded.warnings, [""; 0]);
    }
    assert_refused(read_with(sample!("spark"), |_| {}), &["UTC", "--time-zone"]);
    assert_warned(&in_berlin(include_bytes!("fixtures/int96.parquet")), "taken to be local");
}

fn read_folder(files: &[(&str, &[u8])]) -> Result<LoadedScenario, Error> {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    with_one_van(folder.path()).read(&city(), &InputOptions::default())
}

#[test]
fn a_folder_of_parts_is_one_table() {
    // The second has its columns in another order, and one more.
    let [first, second] = [sample!("part-a"), sample!("part-b")];
    let dask = [("part.10.parquet", second), ("part.2.parquet", first), ("_metadata", first)];
    assert_eq!(trips(&read_folder(&dask).unwrap()), ["1 28800 1>2 1", "2 32400 3>4 3"]);
    let spark = [
        ("_SUCCESS", &b""[..]),
        ("date=2024-02-01/id=x%2Fy/.part-0.parquet.crc", b"crc"),
        ("date=2024-02-01/id=x%2Fy/part-0.parquet", second),
        ("date=2024-02-02/id=z/part-0.parquet", first),
    ];
    assert_eq!(trips(&read_folder(&spark).unwrap()), ["x/y 32400 3>4 3", "z 115200 1>2 1"]);
}

#[test]
fn no_part_is_passed_over() {
    let part = sample!("part-a");
    assert_refused(read_folder(&[]), &["folder", "path of a file"]);
    assert_refused(
        read_folder(&[("0.parquet", part), ("1.csv", b"time")]),
        &["\"1.csv\"", "no Parquet file"],
    );
    assert_refused(
        read_folder(&[("0.parquet", part), ("1.parquet", &part[..90])]),
        &["1.parquet", "truncated"],
    );
    assert_refused(read_folder(&[("0.parquet", part), ("_delta_log/0.json", b"{}")]), &["Delta Lake"]);
    assert_refused(read_with(b"PARE\x20\0\0\0", |_| {}), &["encrypted"]);
}
