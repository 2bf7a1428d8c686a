//! `jitney demo`, and whole days in its city.

use crate::project::Project;

const INPUTS: &str = "--network jitney-demo/inputs/network --requests jitney-demo/inputs/requests.csv \
                      --vehicles jitney-demo/inputs/vehicles.csv";

#[test]
fn its_inputs_give_the_same_bytes_again_at_any_thread_count() {
    let project = Project::empty();
    project.run("demo --trips 300 --fleet 10 --tracks --rebalance").succeeds();
    let demo = project.snapshot("jitney-demo");
    assert!(demo.contains_key("report.html"));
    for threads in [1, 3] {
        project
            .run(&format!("simulate {INPUTS} --out out --tracks --rebalance --no-report --threads {threads}"))
            .succeeds();
        let again = project.snapshot("out");
        for file in ["requests.csv", "stops.csv", "tracks.csv", "vehicle_totals.csv"] {
            assert!(again[file] == demo[file], "{file} differs at {threads} threads");
        }
    }
    let summary = project.summary();
    assert!(summary["served"].as_u64() > Some(100) && summary["pooled"].as_u64() > Some(0));
    assert!(summary["distance_m"]["repositioning"].as_f64() > Some(0.0));
}

#[test]
fn every_operator_makes_the_same_stops() {
    let project = Project::street().requests("p,0,b,d q,10,c,a r,20,b,c s,150,d,b t,160,c,d u,400,a,c");
    let project = project.with("vehicles.csv", "id,node,capacity\nvan,a,3\ncar,d,2\n");
    let stops = project.simulate("").read("out/stops.csv");
    for algorithm in ["cubic", "quadratic", "linear"] {
        for prune in ["on", "off"] {
            project.simulate(&format!("--algorithm {algorithm} --prune {prune} --no-report"));
            assert_eq!(project.read("out/stops.csv"), stops, "{algorithm} {prune}");
            assert_eq!(project.summary()["rules"]["algorithm"], algorithm);
        }
    }
}
