use jitney::{Coordinates, Duration, NetworkBuilder, TravelTime};

use super::*;
use crate::table::Source;

pub(super) const NODES: &str = "id,x,y\na,0,0\nb,100,0\nc,200,0\n";
pub(super) const EDGES: &str = "from,to,length_m,travel_time_s\na,b,100,10\na,b,150,5\nb,c,100,0\nc,c,1,1\n";
pub(super) const TRAFFIC: &str = "from,to,time,travel_time_s\na,b,64800,40\na,b,21600,20\n";

fn small() -> Files {
    Files::new(&[("net/nodes.csv", NODES), ("net/edges.csv", EDGES), ("net/traffic.csv", TRAFFIC)])
}

#[test]
fn traffic_replaces_every_parallel_edge_and_crosses_midnight() {
    let city = imported(&small().load("net", &[]).unwrap());
    assert_eq!(
        [6.0, 12.0, 18.0, 24.0, 30.0].map(|hour| time(&city, "a", "c", hour)),
        [20.0, 30.0, 40.0, 30.0, 20.0]
    );
    assert_eq!((city.warnings().len(), city.files().len()), (0, 4));
}

#[test]
fn tables_in_memory_give_the_same_city() {
    let [nodes, edges, traffic] = [NODES, EDGES, TRAFFIC].map(|text| {
        let mut rows = text.lines().map(|line| line.split(',').map(String::from));
        let header: Vec<_> = rows.next().unwrap().collect();
        let columns = crate::table::TextColumn::from_rows(header.len(), rows);
        Source::memory("table", header, columns)
    });
    let city = City::from_tables(&nodes, &edges, Some(&traffic), &NetworkOptions::default()).unwrap();
    assert_eq!(city.fingerprint(), small().load("net", &[]).unwrap().fingerprint());
    assert!(city.files().is_empty());
}

#[test]
fn the_fingerprint_is_fixed_for_good_and_follows_the_content() {
    let files = small();
    let fingerprint = || files.load("net", &[]).unwrap().fingerprint();
    // Databases store it. If this fails, they no longer open.
    let first = fingerprint();
    assert_eq!(first, "c4975c82d229a302a79ad2f59a19d9b433ed2bf8001c7b6118197c448a0acc30");
    files.put("net/nodes.csv", "\u{feff}X; Y; ID\r\n0;0;a\r\n100,5;0;b\r\n200;0;c\r\n");
    assert_eq!(fingerprint(), first);
    files.put("net/traffic.csv", TRAFFIC.replace("40", "41"));
    assert_ne!(fingerprint(), first);
}

#[test]
fn bad_tables_are_refused_by_file_line_column_and_value() {
    let cases: [(&str, String, &[&str]); 12] = [
        ("nodes", format!("{NODES}a,1,1\n"), &["line 5", "\"id\"", "\"a\"", "twice"]),
        ("nodes", format!("{NODES}d,NaN,1\n"), &["line 5", "\"x\"", "\"NaN\""]),
        ("nodes", "id,lon,lat\na,0,91\n".into(), &["line 2", "\"lat\"", "-90 to 90"]),
        ("nodes", "id,x\na,1\n".into(), &["no column"]),
        ("nodes", "id,x,y\n".into(), &["no nodes"]),
        ("nodes", "id,x,y,copy_of\na,0,0,z\n".into(), &["line 2", "\"copy_of\"", "no such node"]),
        ("edges", String::new(), &["empty"]),
        ("edges", format!("{EDGES}a,z,1,1\n"), &["line 6", "\"to\"", "\"z\"", "no such node"]),
        ("edges", format!("{EDGES}a,b,-1,1\n"), &["line 6", "\"length_m\"", "\"-1\""]),
        ("edges", format!("{EDGES}a,b,1,1e300\n"), &["line 6", "\"travel_time_s\"", "out of range"]),
        ("traffic", format!("{TRAFFIC}b,a,0,1\n"), &["line 4", "no edge leads"]),
        ("traffic", format!("{TRAFFIC}a,b,108000,21\n"), &["line 4", "line 3", "another travel time"]),
    ];
    for (table, text, parts) in cases {
        let files = small();
        let name = format!("net/{table}.csv");
        files.put(&name, text);
        assert_says(files.refusal("net", &[]), &[parts, &[&name[4..]]].concat());
    }
    assert_says(small().refusal("nowhere", &[]), &["nowhere", "no such file"]);
}

#[test]
fn bad_rows_can_be_skipped() {
    let files = small();
    let mut options = NetworkOptions::default();
    files.put("net/edges.csv", format!("{EDGES}a,z,1,1\n"));
    options.tables.skip_bad_rows = true;
    let city = City::load(files.path("net"), &options).unwrap();
    assert_eq!(city.network().edges().len(), 4);
    assert_says(&city.warnings()[0], &["skipped 1 of 5"]);
}

#[test]
fn overtaking_is_repaired_with_a_warning() {
    let files = small();
    files.put("net/traffic.csv", "from,to,time,travel_time_s\nb,c,08:00,600\nb,c,08:01,10\n");
    let city = files.load("net", &[]).unwrap();
    assert_says(&city.warnings()[0], &["FIFO", "\"b\" to \"c\""]);
    // Waiting the minute and then taking 10 s beats 600 s.
    assert_eq!(time(&city, "b", "c", 8.0), 70.0);
    assert_eq!(imported(&city).warnings(), [""; 0]);
}

#[test]
fn degrees_given_as_x_and_y_are_noticed() {
    let edges = "from,to,length_m,travel_time_s\na,b,740,60\n";
    let files = Files::new(&[("nodes.csv", "id,x,y\na,11.5,48.1\nb,11.51,48.1\n"), ("edges.csv", edges)]);
    assert_says(files.load("", &[]).unwrap().warnings().join("\n"), &["no traffic", "EPSG:4326"]);
    let crs = Some("EPSG:4326".into());
    let time_zone = Some("europe/berlin".into());
    let city = imported(
        &City::load(files.path(""), &NetworkOptions { crs, time_zone, ..Default::default() }).unwrap(),
    );
    assert_eq!(city.lon_lat(node(&city, "a")), Some([11.5, 48.1]));
    assert_eq!(city.time_zone().unwrap().iana_name(), Some("Europe/Berlin"));
}

#[test]
fn awkward_ids_come_back_and_never_run_as_formulas() {
    let files = small();
    files.put("net/nodes.csv", format!("{NODES}=1+1,0,0\n\"x,\"\"y\",0,0\n-7,,\n007,0,0\n"));
    files.put("net/edges.csv", format!("{EDGES}=1+1,007,1,1\n"));
    let city = files.load("net", &[]).unwrap();
    assert_eq!(time(&imported(&city), "=1+1", "007", 0.0), 1.0);
    city.write(files.path("out")).unwrap();
    assert_says(fs::read_to_string(files.path("out/nodes.csv")).unwrap(), &["\n'=1+1,"]);
}

#[test]
fn parallel_edges_keep_their_own_traffic_in_a_folder() {
    let mut builder = NetworkBuilder::new(Coordinates::Metres);
    let [a, b] = ["a", "b"].map(|name| builder.add_node(name, None).unwrap());
    for seconds in [[10.0, 50.0], [50.0, 10.0], [25.0, 25.0]] {
        let points =
            [0.0, 43_200.0].map(Time::from_seconds).into_iter().zip(seconds.map(Duration::from_seconds));
        builder.add_edge(a, b, 100.0, TravelTime::daily(points).unwrap()).unwrap();
    }
    let files = Files::new(&[]);
    City::from(builder.build()).write(files.path("out")).unwrap();
    let city = files.load("out", &[]).unwrap();
    assert_eq!([0.0, 6.0, 12.0].map(|hour| time(&city, "a", "b", hour)), [10.0, 25.0, 10.0]);
    assert_eq!((city.node_pairs(a, b).len(), city.node_pairs(b, b).len()), (3, 0));
    assert!(city.can_snap(b) && !city.can_snap(node(&city, "b~1")));
}

#[test]
fn a_write_replaces_an_import_and_nothing_else() {
    let files = small();
    let busy = files.load("net", &[]).unwrap();
    assert_says(busy.write(files.path("net")).unwrap_err().to_string(), &["input"]);
    busy.write(files.path("out")).unwrap();
    files.put("out/notes.txt", "mine");
    fs::remove_file(files.path("net/traffic.csv")).unwrap();
    let quiet = files.load("net", &[]).unwrap();
    quiet.write(files.path("out")).unwrap();
    assert_eq!(files.load("out", &[]).unwrap().fingerprint(), quiet.fingerprint());
    assert!(files.path("out/notes.txt").exists());

    files.put("theirs/traffic.csv", TRAFFIC);
    assert!(quiet.write(files.path("theirs")).unwrap_err().is_bad_input());
    assert_eq!(files.path("theirs").read_dir().unwrap().count(), 1);
}

#[test]
fn a_folder_from_a_later_release_is_refused() {
    let files = small();
    files.put("net/network.json", r#"{"format": 1, "added_later": true}"#);
    assert!(files.load("net", &[]).is_ok());
    files.put("net/network.json", r#"{"format": 3}"#);
    assert_says(files.refusal("net", &[]), &["network.json", "later release"]);
}
