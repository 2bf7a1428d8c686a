use jitney_report::{Error, Report};
use serde_json::json;

use crate::street::{self, facts};

#[test]
fn a_stored_run_gives_the_same_page() {
    for run in [street::run(true), street::run(false)] {
        assert!(Report::from_bytes(run.as_bytes().into()).unwrap().html() == run.html());
    }
}

/// The file is `street::run(true)` as the first release stored it. It must never be written again.
#[test]
fn format_version_1_still_opens() {
    let run = Report::from_bytes(include_bytes!("version-1.dat").into()).unwrap();
    assert_eq!(facts(&run.html())["shown"], json!({"vehicles": [1, 1], "requests": [4, 4], "nodes": [5, 5]}));
    assert_eq!(crate::geojson::both(&run), crate::geojson::both(&street::run(true)));
}

#[test]
fn other_files_and_later_versions_are_named_as_such() {
    assert!(matches!(Report::from_bytes(b"id,status\n".into()), Err(Error::NotReportData)));
    assert!(matches!(Report::from_bytes(b"jitney report data\n\x07".into()), Err(Error::LaterVersion(7))));
}

#[test]
fn damage_is_refused_or_harmless() {
    let run = street::run(true);
    let bytes = run.as_bytes();
    let geojson = crate::geojson::both(&run);
    for at in 0..bytes.len() {
        assert!(Report::from_bytes(bytes[..at].into()).is_err(), "cut at {at}");
        let mut changed = bytes.to_vec();
        changed[at] ^= 1 << (at % 8);
        // A zlib stream has a few bits of padding.
        if let Ok(read) = Report::from_bytes(changed) {
            assert_eq!(crate::geojson::both(&read), geojson, "changed at {at}");
        }
    }
}
