//! `jitney report`.

use std::fs;

use serde_json::{Value, json};

use crate::project::{DAY, Project};

pub(crate) fn facts(html: &str) -> Value {
    let (_, rest) = html.split_once(r#"id="facts">"#).unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

#[test]
fn the_page_is_made_again_without_the_inputs() {
    let project = Project::street();
    let before = project.simulate("").snapshot("out");
    fs::remove_dir_all(project.path("net")).unwrap();
    fs::remove_file(project.path("out/report.html")).unwrap();
    project.run("report out").succeeds();
    assert!(project.read("out/report.html").as_bytes() == before["report.html"]);
    assert!(project.snapshot("out").keys().eq(before.keys()));
}

#[test]
fn after_no_report_the_plots_come_from_the_tables() {
    let project = Project::street().requests("=r,1000,b,d s,1010,c,d t,1020,a,z");
    let whole = facts(&project.simulate("").read("out/report.html"));
    project.simulate("--no-report");
    assert!(!project.path("out/report.html").exists() && !project.path("out/report.dat").exists());
    project.run("report out").succeeds().says(&["no map"]);
    let plots = &facts(&project.read("out/report.html"))["plots"];
    for name in ["served", "rejected", "wait_p50", "occupancy", "waits", "detours"] {
        assert_eq!(plots[name], whole["plots"][name], "{name}");
    }
    project.run("report out --geojson").is_refused(&["no coordinates"]);
}

#[test]
fn runs_of_one_name_are_told_apart_by_their_paths() {
    let project = Project::street();
    project.run(&format!("simulate {DAY} --out a/run")).succeeds();
    project.run(&format!("simulate {DAY} --out b/run --max-wait 1m")).succeeds();
    project.run("report a/run b/run").succeeds();
    let runs = &facts(&project.read("jitney-comparison/comparison.html"))["runs"];
    let outline =
        [0, 1].map(|run| json!([runs[run]["about"]["title"], runs[run]["about"]["summary"]["served"]]));
    assert_eq!(outline, [json!(["a/run", 1]), json!(["b/run", 0])]);
    project.run("report a/run b/run --title one").is_refused(&["--title", "each run"]);
    project.run("report a/run b/run --geojson").is_refused(&["one run"]);
}

#[test]
fn geojson_is_in_longitude_and_latitude_once_the_projection_is_known() {
    let project = Project::street();
    let origin = || {
        let requests: Value = serde_json::from_str(&project.read("out/requests.geojson")).unwrap();
        requests["features"][0]["geometry"]["coordinates"][0].clone()
    };
    project.simulate("").run("report out --geojson").succeeds().says(&["--crs"]);
    assert_eq!(origin(), json!([1000.0, 0.0]));
    // In Web Mercator, a degree along the equator is 111,319.49 m.
    project.run("report out --geojson --crs EPSG:3857").succeeds();
    assert_eq!(origin(), json!([0.008983, 0.0]));
    project.simulate("--crs EPSG:3857");
    assert!(!project.path("out/routes.geojson").exists(), "a new run takes away the old one's exports");
    project.run("report out --geojson").succeeds();
    assert_eq!(origin(), json!([0.008983, 0.0]));
}

#[test]
fn what_is_not_a_run_is_refused() {
    let project = Project::street();
    project.run("report net").is_refused(&["net", "summary.json", "jitney simulate"]);
    project.run("report missing").is_refused(&["missing"]);
    assert!(!project.path("missing").exists());
    let bytes = project.simulate("").snapshot("out").remove("report.dat").unwrap();
    let project = project.with("out/report.dat", &bytes[..bytes.len() / 2]);
    project.run("report out").is_refused(&["report.dat", "damaged"]);
}

#[test]
fn a_vehicle_that_comes_back_keeps_its_first_shift() {
    let changes = "time,vehicle,event,node,capacity\n2000,van,leave,,\n2100,van,join,a,4\n";
    let project = Project::street().with("changes.csv", changes).requests("r,1000,b,d s,3000,a,b");
    let facts = facts(&project.simulate("--fleet-changes changes.csv").read("out/report.html"));
    let series = facts["plots"]["occupancy"]["fetching"].as_array().unwrap();
    let bins: f64 = series.iter().map(|mean| mean.as_f64().unwrap()).sum();
    // It drives 100 s to fetch `r`, and comes back at the origin of `s`.
    assert!((bins * facts["axes"]["day"]["width"].as_f64().unwrap() - 100.0).abs() < 2.0);
}
