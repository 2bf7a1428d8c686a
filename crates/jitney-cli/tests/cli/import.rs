//! `jitney import`, and other formats given straight to `--network`.

use crate::project::Project;

/// A road of two steps of about 111 m, and a footpath.
const MAP: &str = "<osm>
    <node id='1' lon='7' lat='50'/><node id='2' lon='7' lat='50.001'/><node id='3' lon='7' lat='50.002'/>
    <way id='8'><nd ref='1'/><nd ref='2'/><nd ref='3'/><tag k='highway' v='primary'/></way>
    <way id='9'><nd ref='1'/><nd ref='3'/><tag k='highway' v='footway'/></way></osm>";

fn project() -> Project {
    Project::empty()
        .with("map.osm", MAP)
        .with("am.csv", "1,2,36\n2,3,36\n7,8,36\n")
        .with("pm.csv", "1,2,50\n")
}

#[test]
fn an_import_says_what_it_kept_and_a_failed_one_changes_nothing() {
    let project = project().with("cut.osm", &MAP[..200]).with("bad.csv", "1,2,36\n2,3,fast\n");
    let ran = project.run("import map.osm --out net").succeeds();
    for part in ["Ways kept: 1", "Ways dropped: 1", "OpenStreetMap contributors", "3 nodes and 4 edges"] {
        assert!(ran.stdout.contains(part), "{part} is not in {}", ran.stdout);
    }
    ran.says(&["no traffic"]);

    let before = project.snapshot("net");
    project.run("import cut.osm --out net").is_refused(&["cut.osm", "truncated"]);
    project.run("import map.osm --speeds bad.csv --out net").is_refused(&["bad.csv", "line 2", "fast"]);
    project.run("import map.osm --crs Atlantis --out net").is_refused(&["Atlantis", "--crs"]);
    project.run("import net --rush-hour --out net").is_refused(&["input"]);
    assert_eq!(project.snapshot("net"), before);
    project.run("import map.osm --speeds bad.csv --skip-bad-rows --out net").succeeds().says(&["skipped 1"]);
}

#[test]
fn an_extract_and_speeds_need_no_import() {
    let project = project().with("queries.csv", "from,to,depart\n1,2,28800\n");
    let route = "route --network map.osm --speeds am.csv@08:00 --speeds pm.csv@20:00 --queries queries.csv";
    let ran = project.run(route).succeeds();
    // A thousandth of a degree is 111.195 m, driven at 10 m/s.
    assert!(ran.stdout.trim_end().ends_with(",28811.119500"), "{}", ran.stdout);
    ran.says(&["2 of 3 rows (66.6%)"]);
}
