use super::*;

pub(super) const GRAPH: &str =
    "4 3 5 864000\n0 1 2 0 100 432000 300\n0 1 1 0 250\n1 2 2 0 55.5 864000 55.5\n";

#[test]
fn times_are_tenths_of_a_second_and_parallel_edges_keep_their_own() {
    let city = Files::new(&[("graph", GRAPH)]).load("graph", &[]).unwrap();
    assert_says(&city.warnings()[0], &["no lengths"]);
    let city = imported(&city);
    assert_eq!([0.0, 6.0, 12.0].map(|hour| time(&city, "0", "2", hour)), [15.55, 25.55, 30.55]);
    assert_eq!(city.network().position(node(&city, "3")), None);
}

#[test]
fn a_period_of_86400_is_in_seconds() {
    let city = Files::new(&[("graph", "\u{feff}2 1 1 86400\r\n0 1 1\r\n0 100")]).load("graph", &[]).unwrap();
    assert_eq!(time(&city, "0", "1", 0.0), 100.0);
}

#[test]
fn broken_graphs_are_refused() {
    let cases: [(&str, &[&str]); 8] = [
        (&GRAPH[..30], &["truncated"]),
        (&format!("{GRAPH}2 3 1 0 1\n"), &["line 5", "more after"]),
        (&GRAPH.replace("1 2 2", "1 4 2"), &["line 4", "\"to\"", "0 to 3"]),
        (&GRAPH.replace("250", "NaN"), &["line 3", "\"NaN\""]),
        (&GRAPH.replace("432000", "0"), &["line 2", "one value for each time"]),
        ("4000000000 0 0 864000\n", &["4000000000 nodes"]),
        ("2 4000000000 1 864000\n0 1 4000000000 0 1\n", &["truncated"]),
        ("2 1 1 0\n0 1 1 0 1\n", &["\"period\""]),
    ];
    for (text, parts) in cases {
        assert_says(Files::new(&[("a.tpgr", text)]).refusal("a.tpgr", &[]), &[parts, &["a.tpgr"]].concat());
    }
}
