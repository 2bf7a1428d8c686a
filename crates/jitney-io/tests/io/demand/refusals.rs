//! Unreadable input stops the run with its place and remedy. Senseless requests do not.

use jitney::{Reason, Router, Rules, Simulation, Status};

use super::*;

const HEADER: &str = "id,time,origin,destination,passengers\n";

fn rows(rows: &str) -> Result<LoadedScenario, Error> {
    read_with(format!("{HEADER}{rows}"), |_| {})
}

#[test]
fn a_message_names_file_line_column_value_and_remedy() {
    let file = file(format!("Title\r\n\r\n{HEADER}a,0,1,2,1\r\n\r\nb,5,1,2,two\r\n"));
    let error = with_one_van(file.path()).read(&city(), &InputOptions::default()).unwrap_err();
    let rest = "line 6, column \"passengers\", value \"two\": this is not a finite number. Write one such as 12 or \
                12.5. To go on without such rows, give --skip-bad-rows.";
    assert_eq!(error.to_string(), format!("{}, {rest}", file.path().display()));

    let memory = with_one_van(table("requests", &format!("{HEADER}a,0,1,2,1\nb,5,1,2,two")));
    assert_refused(
        memory.read(&city(), &InputOptions::default()),
        &["requests, row 2, column \"passengers\""],
    );
}

#[test]
fn unreadable_values() {
    for time in ["soon", "NaN", "inf", "-5", "1e300", "25:61", "0830", "#REF!", ""] {
        assert_refused(rows(&format!("a,{time},1,2,1\n")), &["line 2", "\"time\"", &format!("{time:?}")]);
    }
    assert_refused(rows("a,0,,2,1\n"), &["line 2", "\"origin\""]);
    assert_refused(rows(",0,1,2,1\n"), &["line 2", "\"id\""]);
    assert_refused(rows("a,0,1,2,NaN\n"), &["line 2", "\"passengers\""]);
    assert_refused(rows("a,0,1,2,1\na,5,1,2,1\n"), &["line 3", "twice", "line 2"]);
    assert_refused(rows("a,\"28,800\",1,2,1\n"), &["ambiguous", "--decimal"]);
    let told = read_with("time;origin;destination\n28.800;1;2\n", |options| {
        options.table.decimal = "comma".parse().ok()
    });
    assert_eq!(trips(&told.unwrap()), ["1 28800 1>2 1"]);
}

#[test]
fn broken_files() {
    let refused = |bytes: &[u8], parts| assert_refused(read_with(bytes, |_| {}), parts);
    refused(b"", &["empty"]);
    refused(b"Fahrten,,\nWann,Von,Nach\n0,1,2\n", &["the columns are \"Wann\""]);
    assert_refused(rows("-,min,-,-,-\na,0,1,2,1\n"), &["line 2", "units"]);
    refused(b"\n \n", &["empty"]);
    refused(b"id,origin,destination\n", &["no column \"time\"", "--column time=NAME"]);
    refused(b"time,origin,destination,Time\n", &["columns 1 and 4"]);
    refused(&[1, 2, 3, 4, 5, 6, 7, 8], &["not a table"]);
    refused(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", &["xlsx"]);
    assert_refused(rows("a,28800,5,1,2,1\n"), &["line 2", "6 cells"]);
    assert_refused(rows("a,0,1,2,1\n\"b,0,1,2,1\nc,0,1,2,1\n"), &["line 3", "quote"]);
    assert_refused(rows("a,0,1,2,1\nb,0,1,2"), &["line 3", "truncated"]);
    let packed = gzip(format!("{HEADER}a,0,1,2,1\n").as_bytes());
    refused(&packed[..packed.len() - 3], &["truncated"]);
    let missing = with_one_van("no/such/trips.csv").read(&city(), &InputOptions::default());
    assert_refused(missing, &["no/such/trips.csv", "no such file"]);
}

#[test]
fn limits() {
    assert_refused(read_with("a,".repeat(20_000), |_| {}), &["16384 columns"]);
    assert_refused(rows(&"a".repeat(2 << 20)), &["line 2", "1 MiB"]);
    // Rows of spaces are the cheapest to pass over, and 70 members of 1 MiB pack into far less than 1/200.
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    packer.write_all(&[b"\n".as_slice(), &vec![b' '; (1 << 20) - 1000]].concat()).unwrap();
    let bomb = [gzip(HEADER.as_bytes()), packer.finish().unwrap().repeat(70)].concat();
    assert_refused(read_with(bomb, |_| {}), &["unpacks to more than 64 MiB"]);
}

#[test]
fn skipped_rows_are_counted_by_cause() {
    let text = format!("{HEADER}a,soon,1,2,1\na,0,1,2,1\n\"b,0,1,2,1\nc,late,1,2,1\na,9,1,2,1\nd,7,2,1,1\n");
    let loaded = read_with(text, |options| options.table.skip_bad_rows = true).unwrap();
    assert_eq!(trips(&loaded), ["a 0 1>2 1", "d 7 2>1 1"]);
    assert_eq!((loaded.tallies[0].rows, loaded.skipped_rows()), (6, 4));
    let faults: Vec<_> =
        loaded.tallies[0].faults.iter().map(|(first, count)| (first.line().unwrap(), *count)).collect();
    assert_eq!(faults, [(2, 2), (4, 1), (6, 1)]);
    assert_warned(&loaded, "skipped 4 of 6 rows");

    let none = read_with(format!("{HEADER}a,soon,1,2,1\n"), |options| options.table.skip_bad_rows = true);
    assert_refused(none, &["no row", "soon"]);
}

#[test]
fn requests_that_cannot_be_served_are_rejected_in_their_place() {
    let loaded = read(
        "time,origin,destination,passengers,latest_pickup\n\
         0,1,99,1\n0,1,2,0\n0,1,2,-1\n0,1,2,1.5\n0,1,2,1e30\n0,1,2,1,-5\n0,1,island,1\n0,1,2,9\n0,1,2,\n",
    );
    assert_eq!(trips(&loaded)[0], "1 0 1>99 1");
    assert_warned(&loaded, "1 request off-network");
    assert_warned(&loaded, "4 requests invalid");
    let simulation =
        Simulation::new(&Router::new(city().network()), Rules::default(), loaded.scenario).unwrap();
    let reason = |status| if let Status::Rejected(reason) = status { Some(reason) } else { None };
    let reasons: Vec<_> = simulation.finish().trips.iter().map(|trip| reason(trip.status)).collect();
    let expected = [
        [Reason::OffNetwork].as_slice(),
        &[Reason::Invalid; 5],
        &[Reason::Unreachable, Reason::TooManyPassengers],
    ];
    assert_eq!(reasons, expected.concat().into_iter().map(Some).chain([None]).collect::<Vec<_>>());
}
