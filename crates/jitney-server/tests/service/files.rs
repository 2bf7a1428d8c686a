//! What happens to the SQLite file while it is in use.

use std::fs;
use std::path::PathBuf;

use serde_json::json;

use crate::street::{Street, city, ride};

/// A service with one booking before its backup, and one after.
fn backed_up() -> (Street, PathBuf) {
    let street = Street::new();
    street.book(ride("before", 0, 2, 5));
    let backup = street.database().with_file_name("backup.db");
    let live = rusqlite::Connection::open(street.database()).unwrap();
    live.execute("VACUUM INTO ?1", [backup.to_str()]).unwrap();
    street.book(ride("after", 0, 2, 5));
    (street, backup)
}

#[test]
#[cfg(unix)]
fn a_backup_moved_over_the_file_stops_bookings_and_loses_none() {
    let (mut street, backup) = backed_up();
    fs::rename(&backup, street.database()).unwrap();
    street.post("/v1/requests", ride("refused", 0, 2, 5)).expect(503);
    street.get("/healthz").expect(503);
    street.start(|settings| settings);
    street.assert_request("before", json!({"status": "accepted"}));
    street.get("/v1/requests/after").expect(404);

    let files = fs::read_dir(backup.parent().unwrap()).unwrap().map(|file| file.unwrap().path());
    let rescued = files.map(|path| path.display().to_string()).find(|path| path.contains("-rescued-"));
    street.start(|settings| settings.database(rescued.unwrap()));
    street.assert_request("after", json!({"status": "accepted"}));
}

#[test]
fn a_backup_copied_into_the_file_stops_bookings_and_stays_whole() {
    let (mut street, backup) = backed_up();
    fs::copy(&backup, street.database()).unwrap();
    street.post("/v1/requests", ride("refused", 0, 2, 5)).expect(503);
    street.stop();
    assert_eq!(fs::read(&backup).unwrap(), fs::read(street.database()).unwrap());
    street.start(|settings| settings);
    street.assert_request("before", json!({"status": "accepted"}));
}

#[test]
#[cfg(unix)]
fn a_killed_service_s_log_is_not_replayed_into_a_backup() {
    let (mut street, backup) = backed_up();
    let [log, kept] = ["rides.db-wal", "kept"].map(|name| backup.with_file_name(name));
    fs::hard_link(&log, &kept).unwrap();
    street.stop();
    fs::rename(&kept, &log).unwrap();
    fs::rename(&backup, street.database()).unwrap();
    let error = street.settings(city(60.0)).start().err().unwrap();
    assert!(error.is_bad_input() && error.to_string().contains("another database"), "{error}");
}
