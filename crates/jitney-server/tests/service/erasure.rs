use std::fs;

use jitney::Duration;
use serde_json::json;

use crate::street::{Street, assert_has, ride, with};

/// Whether any file beside the database holds this text.
fn is_on_disk(street: &Street, text: &str) -> bool {
    // Another process reads them, since closing one here would lift SQLite's locks.
    let files = fs::read_dir(street.database().parent().unwrap()).unwrap().map(|file| file.unwrap().path());
    let found = std::process::Command::new("grep").args(["-qF", text]).args(files).status().unwrap();
    assert!(matches!(found.code(), Some(0 | 1)), "{found}");
    found.success()
}

#[test]
fn an_erased_request_is_in_no_answer_event_or_file() {
    let mut street = Street::new();
    let body = json!({"id": "secret-id", "time": 0, "origin_lon": 0.0200123, "origin_lat": 0.0001,
        "destination": "5", "note": "secret-note"});
    street.book(body.clone());
    street.book(ride("stays", 0, 2, 5));
    street.delete("/v1/requests/secret-id/data").refused(409, "id");
    street.start(|settings| settings);
    street.wait_until(500);
    let before = street.events_after(0);
    assert!(is_on_disk(&street, "secret") && is_on_disk(&street, "0.0200123"));

    street.delete("/v1/requests/secret-id/data").expect(200);
    for _ in 0..2 {
        assert!(!is_on_disk(&street, "secret") && !is_on_disk(&street, "0.0200123"));
        street.get("/v1/requests/secret-id").expect(404);
        assert_has(&street.get("/v1/requests").expect(200), json!({"requests": [{"id": "stays"}]}));
        for (old, new) in before.iter().zip(street.events_after(0)) {
            let blank = json!({"id": old["id"], "type": "erased"});
            assert_eq!(&new, if old["request"] == "secret-id" { &blank } else { old });
        }
        street.start(|settings| settings);
    }
    street.book(with(body, json!({"time": 500})));
}

#[test]
fn closed_requests_are_erased_by_age() {
    let mut street = Street::new();
    street.start(|settings| settings.keep(Some(Duration::from_seconds(86_400.0))));
    street.book(ride("old-served", 0, 2, 5));
    street.book(with(ride("old-rejected", 0, 2, 5), json!({"passengers": 9})));
    street.book(with(ride("ahead", 0, 2, 5), json!({"earliest_pickup": 200_000})));
    street.wait_until(86_000);
    street.assert_request("old-served", json!({"status": "served"}));
    street.wait_until(91_000);
    assert_has(&street.get("/v1/requests").expect(200), json!({"requests": [{"id": "ahead"}]}));
    assert!(!is_on_disk(&street, "old-"));
}

#[test]
fn the_tracks_that_show_a_ride_go_with_it() {
    for by_age in [false, true] {
        let mut street = Street::new();
        street.book(ride("r", 0, 2, 5));
        street.wait_until(20_000);
        assert!(is_on_disk(&street, r#""to":"4""#));
        if by_age {
            street.start(|settings| settings.keep(Some(Duration::from_seconds(10_000.0))));
        } else {
            street.delete("/v1/requests/r/data").expect(200);
        }
        street.wait_until(20_001);
        street.start(|settings| settings);
        street.book(ride("later", 30_000, 7, 9));
        street.wait_until(31_000);
        street.stop();
        assert!((2..=5).all(|node| !is_on_disk(&street, &format!(r#":"{node}""#))));
        assert!(is_on_disk(&street, r#""from":"6""#));
    }
}

#[test]
fn what_the_first_release_left_in_free_pages_goes_when_its_database_is_migrated() {
    let mut street = Street::stored(1);
    let freed = "INSERT INTO jitney_journal VALUES (999, replace(hex(zeroblob(50000)), '00', 'secret'));
        DELETE FROM jitney_journal WHERE number = 999";
    rusqlite::Connection::open(street.database()).unwrap().execute_batch(freed).unwrap();
    assert!(is_on_disk(&street, "secret"));
    street.start_stored();
    street.stop();
    assert!(!is_on_disk(&street, "secret"));
}

/// Erasure relies on this. SQLite 3.40, for one, leaves copies behind when it moves rows between pages.
#[test]
fn the_bundled_sqlite_leaves_no_copy_of_a_row_that_grew_and_was_securely_deleted() {
    let street = Street::unopened();
    let database = rusqlite::Connection::open(street.database()).unwrap();
    let run = |sql: String| database.execute_batch(&sql).unwrap();
    run("PRAGMA secure_delete = ON; CREATE TABLE t (id TEXT PRIMARY KEY, text TEXT); BEGIN".into());
    let mut rng = fastrand::Rng::with_seed(1);
    for row in 1..5000 {
        let id = format!("{}-{}", rng.u64(..), ["secret", "kept"][row % 2]);
        run(format!("INSERT INTO t VALUES ('{id}', '{id}{}')", "a".repeat(rng.usize(..400))));
        let recent = row.saturating_sub(rng.usize(..30));
        run(format!("UPDATE t SET text = text || '{}' WHERE rowid = {recent}", "b".repeat(300)));
    }
    run("DELETE FROM t WHERE id LIKE '%secret'; COMMIT".into());
    assert!(is_on_disk(&street, "kept") && !is_on_disk(&street, "secret"));
}
