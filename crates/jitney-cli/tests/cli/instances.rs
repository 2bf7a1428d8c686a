//! `jitney plan --instance`, on instances that are small enough to solve by hand.

use crate::project::{Project, Ran};

/// Two rides along a line, from 1 to 3 and from 2 to 4. Together they cost 8, and one after the other 10.
pub(crate) const CORDEAU: &str = "1 4 100 2 30
0 0 0 0 0 0 100
1 1 0 1 1 0 100
2 2 0 1 1 0 100
3 3 0 1 -1 0 100
4 4 0 1 -1 0 100
";

/// Rides from 1 to 2 on each side of the depot, at the same time, so it takes two vehicles.
const LI_LIM: &str = "5\t10\t1\r
0 0 0 0 0 100 0 0 0\r
1 1 0 5 1 1 0 0 2\r
2 2 0 -5 0 100 0 1 0\r
3 -2 0 -5 0 100 0 4 0\r
4 -1 0 5 1 1 0 0 3\r
";

/// Two vehicles would cost 6. One costs 13, since the way from 3 to 2 is long, and the other order costs 14.
const SARTORI: &str = "NAME: line\nSIZE: 5\nCAPACITY: 1\nNODES
0 0 0 0 0 99 0 0 0
1 0 0 1 0 99 0 0 3
2 0 0 1 0 99 0 0 4
3 0 0 -1 0 99 0 1 0
4 0 0 -1 0 99 0 2 0
EDGES
0 1 1 9 9
9 0 9 1 9
9 9 0 9 1
1 9 9 0 9
1 10 9 9 0
EOF
";

fn solve(instance: &str, flags: &str) -> (Project, Ran) {
    let project = Project::empty().with("instance.dat", instance);
    let ran = project.run(&format!("plan --instance instance.dat --iterations 300 --out out {flags}"));
    (project, ran)
}

fn solved(instance: &str) -> (f64, Vec<String>) {
    let (project, ran) = solve(instance, "");
    ran.succeeds();
    let solution = project.read("out/solution.txt");
    let mut routes: Vec<_> = solution
        .lines()
        .zip(1..)
        .map(|(line, number)| line.strip_prefix(&format!("Route {number}: ")).unwrap().to_string())
        .collect();
    routes.sort();
    (project.summary()["cost"].as_f64().unwrap(), routes)
}

#[test]
fn each_format_is_told_by_its_content_and_keeps_its_objective() {
    assert_eq!(solved(CORDEAU).0, 8.0);
    assert_eq!(solved(LI_LIM), (8.0, vec!["1 2".into(), "4 3".into()]));
    assert_eq!(solved(SARTORI), (13.0, vec!["1 3 2 4".into()]));
}

#[test]
fn a_ride_counts_from_the_end_of_its_pickup() {
    // Together, each ride takes 2 of driving and 1 at the other's stop.
    assert_eq!(solved(&CORDEAU.replace("2 30", "2 3")), (8.0, vec!["1 2 3 4".into()]));
    assert_eq!(solved(&CORDEAU.replace("2 30", "2 2.9")), (10.0, vec!["1 3 2 4".into()]));
}

#[test]
fn cordeaus_files_may_count_requests_and_end_with_the_depot() {
    assert_eq!(solved(&(CORDEAU.replacen("1 4", "1 2", 1) + "5 0 0 0 0 0 12\n")).0, 8.0);
    let (project, ran) = solve(&format!("{CORDEAU}5 0 0 0 0 0 9\n"), "");
    ran.succeeds().says(&["1 of 2 requests found no place", "stop 2"]);
    assert_eq!(project.read("out/solution.txt"), "Route 1: 1 3\n");
}

#[test]
fn a_broken_instance_gets_a_clear_error() {
    for (instance, words) in [
        (String::new(), &["empty"][..]),
        ("id,time,origin\n".into(), &["line 1", "no benchmark instance", "Cordeau"]),
        (CORDEAU.replace("4 4 0 1 -1 0 100\n", ""), &["line 1", "stops", "whole"]),
        (CORDEAU.replace("2 2 0 1", "2 x 0 1"), &["line 4", "\"x\"", "not a number"]),
        (CORDEAU.replace("2 2 0 1", "2 NaN 0 1"), &["line 4", "not a number"]),
        (CORDEAU.replace("2 2 0 1", "2 2 1"), &["line 4", "6 values"]),
        (CORDEAU.replace("2 2 0 1", "7 2 0 1"), &["line 4", "stop 2 should"]),
        (CORDEAU.replace("1 0 1 1 0 100", "1 0 1 1 50 40"), &["line 3", "ends before it starts"]),
        (CORDEAU.replace("3 0 1 -1", "3 0 1 -2"), &["line 3", "opposite load"]),
        (LI_LIM.replace("0 0 2\r", "0 0 9\r"), &["line 3", "9, is not in the file"]),
        (LI_LIM.replace("0 0 2\r", "0 0 3\r"), &["line 3", "does not name this one"]),
        (SARTORI.replace("1 10 9 9 0\n", ""), &["SIZE", "EDGES has 4"]),
        (SARTORI.replace("1 10 9", "1 -10 9"), &["line 15", "negative"]),
        (SARTORI.replace("SIZE: 5", "SIZE: 50000000"), &["at most 10001"]),
        (SARTORI.replace("CAPACITY: 1\n", ""), &["no line CAPACITY"]),
    ] {
        let (project, ran) = solve(&instance, "");
        ran.is_refused(words);
        assert!(ran.stderr.contains("instance.dat") && !project.path("out").exists());
    }
    solve(CORDEAU, "--max-wait 5m").1.is_refused(&["takes no --max-wait"]);
}
