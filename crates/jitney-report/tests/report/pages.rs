use jitney_report::{ExperimentPage, comparison_html, live_html};
use serde_json::{Value, json};

use crate::street::{self, SCRIPT, facts};

fn total(series: &Value) -> f64 {
    series.as_array().unwrap().iter().map(|value| value.as_f64().unwrap()).sum()
}

#[test]
fn the_plots_account_for_every_request_and_every_second() {
    let facts = facts(&street::run(true).html());
    let plots = &facts["plots"];
    let day = &facts["axes"]["day"];
    assert_eq!(
        [&plots["served"], &plots["rejected"], &plots["waits"], &plots["detours"]].map(total),
        [2.0; 4]
    );
    assert_eq!(plots["places"], json!([{"node": "a", "position": [0.0, 0.0], "asked": 1, "rejected": 1}]));

    let [width, count] = ["width", "count"].map(|field| day[field].as_f64().unwrap());
    let seconds = |series: &Value| total(series) * width;
    let occupancy = &plots["occupancy"];
    let carrying: Vec<_> = occupancy["carrying"].as_array().unwrap().iter().map(seconds).collect();
    // It fetches from 1000 to 1100, has one rider until 1230 and three until 1360, and is empty from 1390.
    assert!((seconds(&occupancy["fetching"]) - 100.0).abs() < 1.0);
    assert!((carrying[0] + carrying[1] - 160.0).abs() < 1.0 && (carrying[2] - 130.0).abs() < 1.0);
    assert!((seconds(&occupancy["idle"]) - (width * count - 390.0)).abs() < 1.0);
}

#[test]
fn text_cannot_become_markup() {
    let runs = [street::run(true), street::run(false)];
    let mut experiment = ExperimentPage::new(SCRIPT);
    experiment.note(SCRIPT).sweep(SCRIPT, SCRIPT).point(SCRIPT, 1.0, SCRIPT, SCRIPT, 1.0, [f64::NAN; 2]);
    for html in [runs[0].html(), comparison_html(&runs), experiment.html()] {
        assert!(!html.contains("<script>alert") && !html.contains("<!--"));
        assert!(facts(&html).to_string().contains(SCRIPT));
    }
}

#[test]
fn a_page_names_files_without_their_folders() {
    let summary = &facts(&street::run(true).html())["about"]["summary"];
    assert_eq!(summary, &json!({"served": 2, "inputs": ["trips.csv"], "warnings": ["trips.csv has gaps"]}));
}

#[test]
fn a_page_carries_the_modules_that_it_uses_and_no_others() {
    let report = street::run(true).html();
    let live = live_html();
    let has =
        |html: &str| ["#web/map/view.js", "#web/plots/plot.js", "#web/live/"].map(|part| html.contains(part));
    assert_eq!(has(&report), [true, true, false]);
    assert_eq!(has(&live), [true, false, true]);
    assert!(report.contains("connect-src 'none'") && live.contains("connect-src 'self'"));
}
