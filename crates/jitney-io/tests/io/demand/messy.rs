//! A file as people save it gives what a clean one does.

use super::*;

const CLEAN: &str = "id,time,origin,destination,passengers\nZoë,28800.5,1,2,1\nCafé 7,28900,3,4,2\n";
const TRIPS: [&str; 2] = ["Zoë 28800.5 1>2 1", "Café 7 28900 3>4 2"];

#[test]
fn layouts_of_text() {
    let semicolons = CLEAN.replace(',', ";");
    for text in [
        CLEAN.into(),
        CLEAN.trim_end().into(),
        format!("\u{feff}{CLEAN}"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\n', "\n\n  \n,,,,\n"),
        CLEAN.replace('\n', ",\n"),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', "|"),
        CLEAN.replace(',', " , "),
        CLEAN.replace("Zoë,28800.5", " \"Zoë\" , \"28,800.5\""),
        CLEAN.replace("id,time,origin", " ID ,Request Time,ORIGIN"),
        CLEAN.replace(",1,2,1", ",1.0,2.0,1.0").replace("28900", "2.89E+04"),
        semicolons.replace('.', ","),
        semicolons.replace("28800.5", "28.800,5").replace("28900", "28.900"),
        format!("sep=;\nTrips, by time, of March\nExported:;today\n\n{semicolons}"),
        format!("```csv\n{CLEAN}```\n"),
        format!("{CLEAN}id,time,origin,destination,passengers\n"),
    ] {
        let loaded = read(&text);
        assert_eq!(trips(&loaded), TRIPS, "{text:?}");
        assert_eq!((loaded.tallies[0].rows, loaded.warnings.len()), (2, 0), "{text:?}");
    }
}

#[test]
fn encodings_and_gzip() {
    let wide =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{CLEAN}");
    let (head, tail) = CLEAN.as_bytes().split_at(50);
    for bytes in [
        wide(&marked, u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        wide(CLEAN, u16::to_le_bytes),
        gzip(CLEAN.as_bytes()),
        [gzip(head), gzip(tail)].concat(),
    ] {
        assert_eq!(trips(&read(bytes)), TRIPS);
    }
}

#[test]
fn a_guessed_code_page_is_named_and_can_be_overruled() {
    let legacy = encoding_rs::WINDOWS_1252.encode(CLEAN).0;
    let guessed = read(&legacy);
    assert_eq!(trips(&guessed), TRIPS);
    assert_warned(&guessed, "--encoding");
    let told = read_with(&legacy, |options| options.table.encoding = Some("windows-1251".into())).unwrap();
    assert_eq!((told.request_ids.to_vec()[0].as_str(), told.warnings.len()), ("Zoл", 0));

    let stray = read(b"id,time,origin,destination\nZo\xc3\xab,0,1,2\nCaf\xe9,0,1,2\n");
    assert_eq!(stray.request_ids.to_vec(), ["Zoë", "Café"]);
    assert_warned(&stray, "--encoding");
}

#[test]
fn ids_are_text() {
    let ids = |ids: &[&str]| {
        let rows: String = ids.iter().map(|id| format!("{id},0,1,2\n")).collect();
        read(format!("id,time,origin,destination\n{rows}")).request_ids.to_vec()
    };
    let kept = ["007", "7", "7.0", "7.10", "1e3", "NA", "#5", "12345678901234567890123"];
    assert_eq!(ids(&kept), kept);
    assert_eq!(ids(&["12.0", "13.0"]), ["12", "13"]);
    assert_eq!(ids(&["\"a,\"\"b\"\"\nc\""]), ["a,\"b\"\nc"]);
    assert_eq!(trips(&read("id,time,origin,destination\na,0,01,2\n")), ["a 0 01>2 1"]);
}

#[test]
fn columns_can_be_mapped() {
    let text = "Nr,Wann,time,Von,Nach\nx,08:00,5,1,2\n";
    let map = |pairs: &[(&str, &str)]| {
        let columns = pairs.iter().map(|&(field, name)| (field.into(), name.into())).collect();
        read_with(text, |options| options.table.columns = columns)
    };
    let all = [("id", "Nr"), ("time", "wann"), ("origin", "Von"), ("destination", "Nach")];
    assert_eq!(trips(&map(&all).unwrap()), ["x 28800 1>2 1"]);
    assert_refused(map(&all[..3]), &["\"destination\"", "\"Nach\"", "--column destination=NAME"]);
    assert_refused(map(&[("time", "When")]), &["\"When\"", "\"Wann\""]);
    assert_refused(map(&[("tmie", "Wann")]), &["\"tmie\"", "id, time"]);
    assert_refused(map(&[("cars.id", "Nr")]), &["\"cars\"", "vehicles"]);
}

#[test]
fn other_tools_columns_are_recognised() {
    for text in [
        "VendorID,tpep_pickup_datetime,tpep_dropoff_datetime,passenger_count,pickup_longitude,pickup_latitude,\
         dropoff_longitude,dropoff_latitude\n9,2020-01-02 08:00:00,2020-01-02 08:30:00,2,11.01,48,11.02,48\n",
        "vendor_name,Trip_Pickup_DateTime,Passenger_Count,Start_Lon,Start_Lat,End_Lon,End_Lat\n\
         X,2020-01-02 08:00:00,2,11.01,48,11.02,48\n",
        ",rq_time,start,end,request_id,number_passenger\n0,28800,1,2,1,2\n",
        "start,end,time,riders,start_lng,start_lat,end_lng,end_lat\n3,4,8am,2,11.01,48,11.02,48\n",
    ] {
        assert_eq!(trips(&read(text)), ["1 28800 1>2 2"], "{text}");
    }
}

/// Cells full of quotes, line ends and wide letters, across the edges of the reader's chunks.
#[test]
fn what_a_csv_writer_wrote_comes_back() {
    let mut random = fastrand::Rng::with_seed(1);
    let pieces = ["\"", ",", "\n", "\r\n", "é", "語", "🚐", " ", ";", "abc"];
    let ids: Vec<String> = (0..6000)
        .map(|row| {
            format!(
                "{row}{}.",
                (0..random.usize(..80)).map(|_| pieces[random.usize(..10)]).collect::<String>()
            )
        })
        .collect();
    let mut writer = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    writer.write_record(["time", "origin", "destination", "id"]).unwrap();
    ids.iter().for_each(|id| writer.write_record(["0", "1", "2", id]).unwrap());
    let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();
    assert!(text.len() > 1 << 19);
    assert_eq!(read(&text).request_ids.to_vec(), ids);
    assert_eq!(
        read(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>()).request_ids.to_vec(),
        ids
    );
    let error = read_with(format!("{text}soon,1,2,last\n"), |_| {}).unwrap_err();
    assert_eq!(error.line(), Some(text.lines().count() as u64 + 1));
}

#[test]
fn a_last_row_of_totals_is_left_out_with_a_warning() {
    let loaded = read("id,time,origin,destination\nsum,5,1,2\nb,7,2,1\nTotal,12,3,3\n\n");
    assert_eq!(loaded.request_ids.to_vec(), ["sum", "b"]);
    assert_warned(&loaded, "line 4 looks like a row of totals");
}

#[test]
fn accents_match_however_they_are_stored() {
    let forms = ["Zo\u{eb}", "Zoe\u{308}"];
    for [defined, named] in [forms, [forms[1], forms[0]]] {
        let fleet = Fleet::Table(table("vehicles", &format!("id,node,capacity\n{defined},1,4")));
        let mut sources = ScenarioSources::new(table("requests", "time,origin,destination"), fleet);
        sources.changes = Some(table("changes", &format!("time,vehicle,event\n0,{named},leave")));
        let loaded = sources.read(&city(), &InputOptions::default()).unwrap();
        assert_eq!(
            (loaded.vehicle_ids.to_vec(), loaded.scenario.changes.len()),
            (vec![defined.to_owned()], 1)
        );
    }
}

#[test]
fn ignored_columns_are_listed() {
    let notes = read("time,origin,destination,pasengers\n0,1,2,3\n").notes;
    assert!(notes[0].ends_with("ignored the columns \"pasengers\""), "{notes:?}");
}
