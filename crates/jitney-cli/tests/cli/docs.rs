//! The examples in the manual and in `--help`, run by a shell on a small made-up city.

use std::collections::HashSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use crate::project::Project;

const PAGES: &[&str] = &[
    "docs/tasks/size-a-fleet.md",
    "docs/tasks/replay-taxi-records.md",
    "docs/tasks/run-a-service.md",
    "docs/tasks/plan-tomorrow.md",
    "docs/planning.md",
    "docs/demand.md",
    "docs/stops.md",
    "docs/openstreetmap.md",
    "docs/cli.md",
    "docs/formats.md",
    "docs/outputs.md",
    "docs/report.md",
    "docs/experiment.md",
    "README.md",
];

/// The starts of the examples that are not run, each with its reason. Any other must be a `jitney` command.
const NOT_RUN: [(&str, &str); 2] =
    [("cargo test", "it is this suite"), ("osmium ", "it is another project's tool")];

#[test]
fn the_examples_in_the_manual_work() {
    let mut shell = Shell::new();
    for page in PAGES {
        for (before, code) in blocks(&read(page), "csv") {
            let name = before.rsplit('`').find(|word| word.ends_with(".csv")).expect("a table has a name");
            fs::write(shell.project.path(name), code).unwrap();
        }
        blocks(&read(page), "sh").for_each(|(_, script)| shell.follow(script));
    }
    assert!(shell.done.len() > PAGES.len(), "the examples were not found");
}

#[test]
fn every_command_has_an_example_that_works() {
    let mut shell = Shell::new();
    for command in jitney_cli::command().get_subcommands() {
        let name = command.get_name();
        let help = command.get_after_help().expect(name).to_string();
        let (_heading, examples) = help.split_once('\n').expect(name);
        assert!(examples.contains(&format!("jitney {name}")), "{name}");
        shell.follow(examples);
    }
}

fn read(page: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(page)).unwrap()
}

/// Each block of code in this language, after the text that leads up to it.
fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = (&'a str, &'a str)> {
    let parts = || page.split("```");
    let pairs = parts().zip(parts().skip(1)).step_by(2);
    pairs.filter_map(move |(before, block)| Some((before, block.strip_prefix(language)?.strip_prefix('\n')?)))
}

struct Shell {
    project: Project,
    done: HashSet<String>,
}

impl Shell {
    fn new() -> Self {
        Self { project: named_files(), done: HashSet::new() }
    }

    fn follow(&mut self, script: &str) {
        for line in script.replace("\\\n", " ").lines() {
            let line = line.split('#').next().unwrap().trim().replace("cargo run --release --", "jitney");
            let is_listed = NOT_RUN.iter().any(|(start, _reason)| line.starts_with(start));
            if !line.is_empty() && !is_listed && self.done.insert(line.clone()) {
                self.run(&line);
            }
        }
    }

    fn run(&self, line: &str) {
        // Assignments to the environment may come first.
        let words: Vec<_> = line.split_whitespace().skip_while(|word| word.contains('=')).collect();
        assert_eq!(words[0], "jitney", "list this in NOT_RUN, with its reason: {line}");
        // A service never ends, and an export needs one, so their flags are only parsed.
        if ["serve", "export"].contains(&words[1]) || words.contains(&"--serve") {
            jitney_cli::command()
                .try_get_matches_from(words)
                .unwrap_or_else(|error| panic!("{line}\n{error}"));
            return;
        }
        // The demo's whole day is slow in a debug build.
        let shorter = if words[1] == "demo" && !words.contains(&"--trips") { " --trips 100" } else { "" };
        let line = &line.replace("--trips 800", "--trips 40");
        // Nor is there time for a long search.
        let limit = words.iter().position(|&word| word == "--time-limit").map(|index| words[index + 1]);
        let line = limit
            .map_or(line.into(), |limit| line.replace(&format!("--time-limit {limit}"), "--time-limit 0.2s"));
        let output = Command::new("sh")
            .args(["-c", &format!("jitney() {{ \"$JITNEY\" \"$@\"; }}; {line}{shorter}")])
            .env("JITNEY", env!("CARGO_BIN_EXE_jitney"))
            .env("HOME", self.project.path("home"))
            .current_dir(self.project.path("."))
            .output()
            .unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{line}\n{stderr}");
        assert!(!stderr.contains("off-network") && !stderr.contains("ignored"), "{line}\n{stderr}");
    }
}

/// The files that the examples name but do not show. jitney tells a file's kind from its content, so text stands
/// in for PBF and Parquet.
fn named_files() -> Project {
    let trips = "id,time,origin,destination\n1,08:00,8,7\n2,08:02,9,20\n3,08:03,16,42\n";
    let vans = "id,node,capacity\nvan-1,1,4\nvan-2,25,4\nvan-3,49,4\n";
    let taxi_records = "tpep_pickup_datetime,PULocationID,DOLocationID\n2025-01-15 08:00:00,4,13\n";
    let project = Project::empty()
        .with("city.osm.pbf", grid())
        .with("hourly.csv", "hour,osm_start_node_id,osm_end_node_id,speed_kph_mean\n8,1,7,20\n")
        .with("trips.csv", trips)
        .with("vans.csv", vans)
        .with("queries.csv", "from,to,depart\n1,49,08:00\n")
        .with("yellow_2025-01.parquet", taxi_records)
        .with("centroids.csv", "id,node\n4,8\n13,42\n")
        .with("instance.txt", crate::instances::CORDEAU)
        .with("flows.csv", "origin,destination,trips\nWest,East,5\n")
        .with("districts.geojson", districts())
        .with("haikou/requests-100k.csv", trips)
        .with("haikou/vehicles-500.csv", vans)
        .with("home/.local/share/bash-completion/completions/jitney", "");
    for network in ["city", "manhattan", "haikou/network"] {
        project.run(&format!("import city.osm.pbf --out {network}")).succeeds();
    }
    for run in ["run", "fleet-200", "fleet-300"] {
        project
            .run(&format!("simulate --network city --requests trips.csv --fleet 2 --out {run}"))
            .succeeds();
    }
    project
}

/// Seven streets by seven, under the points of the manual's trips. The nodes count from 1, row by row.
fn grid() -> String {
    let node = |index: u8| {
        let [east, north] = [index % 7, index / 7].map(|blocks| 0.005 * f64::from(blocks));
        format!("<node id='{}' lon='{}' lat='{}'/>", index + 1, east - 76.605, north + 39.285)
    };
    let street = |(id, (first, step)): (usize, (u8, u8))| {
        let nodes: String = (0..7).map(|block| format!("<nd ref='{}'/>", first + block * step)).collect();
        format!("<way id='{id}'>{nodes}<tag k='highway' v='primary'/></way>")
    };
    let streets = (0..7).flat_map(|line| [(7 * line + 1, 1), (line + 1, 7)]).enumerate().map(street);
    format!("<osm>{}</osm>", (0..49).map(node).chain(streets).collect::<String>())
}

/// The two halves of the grid.
fn districts() -> String {
    let half = |name: &str, west: f64, east: f64| {
        let ring = [[west, 39.28], [east, 39.28], [east, 39.32], [west, 39.32], [west, 39.28]];
        serde_json::json!({"type": "Feature", "properties": {"name": name}, "geometry": {"type": "Polygon", "coordinates": [ring]}})
    };
    serde_json::json!({"type": "FeatureCollection", "features": [half("West", -76.61, -76.592), half("East", -76.592, -76.57)]}).to_string()
}
