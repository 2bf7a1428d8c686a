//! A service database that the first release made from OpenStreetMap keeps its network.

use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

use jitney_io::{City, NetworkOptions};

use crate::project::Project;

/// A street with a signal, a ban on the turn into a side street, and a gate on that.
const MAP: &str = "<osm>
    <node id='1' lon='7' lat='50'/><node id='3' lon='7' lat='50.002'/><node id='5' lon='7.002' lat='50.001'/>
    <node id='2' lon='7' lat='50.001'><tag k='highway' v='traffic_signals'/></node>
    <node id='4' lon='7.001' lat='50.001'><tag k='barrier' v='gate'/></node>
    <way id='7'><nd ref='1'/><nd ref='2'/><tag k='highway' v='primary'/><tag k='maxspeed' v='DE:rural'/></way>
    <way id='8'><nd ref='2'/><nd ref='3'/><tag k='highway' v='primary'/><tag k='surface' v='gravel'/></way>
    <way id='9'><nd ref='2'/><nd ref='4'/><nd ref='5'/><tag k='highway' v='service'/><tag k='access' v='customers'/></way>
    <relation id='1'><member type='way' ref='7' role='from'/><member type='node' ref='2' role='via'/>
    <member type='way' ref='9' role='to'/><tag k='type' v='restriction'/><tag k='restriction' v='no_right_turn'/>
    </relation></osm>";
/// What the first release stored for that map with `--rush-hour`.
const FINGERPRINT: &str = "c57b1a274ca417a7c522caf099be8cc2ffce5adcc94d86bd3ababe0afe41f735";

/// Starts the service and stops it. It returns whether it served, and what it said on standard error.
fn start(project: &Project, flags: &str) -> (bool, String) {
    let line = format!("serve --network map.osm --listen 127.0.0.1:0 --clock manual --log-level off {flags}");
    let mut command = project.command(&line);
    let mut service = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut first_line = String::new();
    BufReader::new(service.stdout.take().unwrap()).read_line(&mut first_line).unwrap();
    service.kill().unwrap();
    service.wait().unwrap();
    let mut stderr = String::new();
    service.stderr.take().unwrap().read_to_string(&mut stderr).unwrap();
    (first_line.starts_with("Serving"), stderr)
}

#[test]
fn the_legacy_reading_gives_the_first_releases_network() {
    let project = Project::empty().with("map.osm", MAP);
    let mut options = NetworkOptions::default();
    options.osm = Some("legacy".into());
    options.rush_hour = true;
    assert_eq!(City::load(project.path("map.osm"), &options).unwrap().fingerprint(), FINGERPRINT);
}

#[test]
fn a_database_keeps_the_legacy_reading_until_it_is_told_to_move() {
    let project = Project::empty().with("map.osm", MAP);
    let keeps = "keeps the first release's reading";
    assert!(start(&project, "--osm legacy").0);
    let (serves, said) = start(&project, "");
    assert!(serves && said.contains(keeps), "{said}");
    for other in ["--rush-hour", "--osm likely"] {
        let (serves, said) = start(&project, other);
        assert!(!serves && said.contains("another network"), "{said}");
    }
    for flags in ["--adopt-network", ""] {
        let (serves, said) = start(&project, flags);
        assert!(serves && !said.contains(keeps), "{said}");
    }
}
