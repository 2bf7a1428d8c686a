//! Parquet files written by pyarrow, and a workbook written by openpyxl, all with the same made-up trips.

use super::*;

pub(super) const PARQUET: [&[u8]; 3] = [
    // Snappy, nanoseconds with no zone, a list column, and a null.
    include_bytes!("fixtures/trips.parquet"),
    // zstd, UTC milliseconds, decimal coordinates, and a row group for each row.
    include_bytes!("fixtures/utc.parquet"),
    // gzip, Spark's INT96 times, and node ids as floats.
    include_bytes!("fixtures/int96.parquet"),
];
/// Its sheets are Notes, Trips (with a title, and cells formatted as dates and times) and Vans.
pub(super) const WORKBOOK: &[u8] = include_bytes!("fixtures/trips.xlsx");
const TRIPS: [&str; 2] = ["a 28800.5 1>2 2", "b 90000 3>4 1"];

#[test]
fn parquet() {
    for bytes in PARQUET {
        let loaded = read_with(bytes, |options| options.time_zone = Some("Europe/Berlin".into())).unwrap();
        assert_eq!(trips(&loaded), TRIPS);
        assert_eq!(loaded.calendar.unwrap().first_day().unwrap().to_string(), "2024-02-01");
        assert_refused(read_with(&bytes[..bytes.len() - 20], |_| {}), &["truncated"]);
    }
    assert_refused(read_with(PARQUET[1], |_| {}), &["row 1", "--time-zone"]);
    assert_refused(read_with(gzip(PARQUET[0]), |_| {}), &["plain file"]);
}

#[test]
fn one_workbook_holds_requests_and_vehicles() {
    let book = file(WORKBOOK);
    let sources = ScenarioSources::new(book.path(), Fleet::Table(book.path().into()));
    let loaded = sources.read(&city(), &InputOptions::default()).unwrap();
    assert_eq!(trips(&loaded), TRIPS);
    let request = loaded.scenario.trips[0].request;
    assert_eq!(
        (request.deadline.unwrap().seconds(), request.max_ride_time.unwrap().seconds()),
        (30_600.0, 900.0)
    );
    assert_eq!(loaded.scenario.vehicles[0].shift_end.seconds(), 26.0 * 3600.0);
}

#[test]
fn faulty_workbooks() {
    let sheet = |name: &str| read_with(WORKBOOK, |options| options.sheets.push(name.into()));
    assert_eq!(trips(&sheet("trips").unwrap()), TRIPS);
    assert_refused(sheet("Notes"), &["no column"]);
    assert_refused(sheet("May"), &["\"May\"", "\"Vans\""]);
    assert_refused(read_with(&WORKBOOK[..WORKBOOK.len() / 2], |_| {}), &["truncated"]);
    let remark =
        read_with(WORKBOOK, |options| options.table.columns.push(("passengers".into(), "Remark".into())));
    assert_refused(remark, &["row 5", "\"Remark\"", "#N/A"]);
}
