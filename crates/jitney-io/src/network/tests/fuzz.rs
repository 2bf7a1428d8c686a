//! Seeded mutation fuzzing. Whatever a file holds, it is either refused as bad input or gives a network that
//! survives being written and read again. `JITNEY_FUZZ_ROUNDS` makes it run longer.

use super::*;

const PIECES: [&str; 30] = [
    "0",
    "-0",
    "-1",
    "1",
    "2",
    "11",
    "1e308",
    "1e-320",
    "1e9",
    "999999",
    "NaN",
    "inf",
    "86400",
    "86399.9999999",
    "24:00",
    "9223372036854775807",
    "",
    ",",
    "\n",
    "\"",
    "'",
    "<",
    ">",
    "&",
    "~1",
    "=",
    "é",
    "\0",
    "12.0",
    " ",
];

/// Changes a few bytes, words or lines.
pub(in crate::network) fn mutate(rng: &mut fastrand::Rng, sound: &[u8]) -> Vec<u8> {
    let mut bytes = sound.to_vec();
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..bytes.len().max(1)).min(bytes.len());
        let around = |at: usize, is_inside: fn(&u8) -> bool| {
            let before = bytes[..at].iter().rev().take_while(|byte| is_inside(byte)).count();
            at - before..at + bytes[at..].iter().take_while(|byte| is_inside(byte)).count()
        };
        let is_word: fn(&u8) -> bool = |byte| byte.is_ascii_alphanumeric() || b".:".contains(byte);
        let digit = (at..bytes.len()).find(|&index| bytes[index].is_ascii_digit()).unwrap_or(at);
        let other = rng.usize(..=bytes.len());
        let (range, new) = match rng.u8(..12) {
            0 => (at..bytes.len(), Vec::new()),
            1 | 2 => (at..(at + 1).min(bytes.len()), vec![rng.u8(..)]),
            3 | 4 => {
                (around(at, |&byte| byte != b'\n'), bytes[around(other, |&byte| byte != b'\n')].to_vec())
            }
            5 | 6 => (around(at, is_word), bytes[around(other, is_word)].to_vec()),
            _ => (around(digit, is_word), rng.choice(PIECES).unwrap().into()),
        };
        bytes.splice(range, new);
    }
    bytes
}

pub(in crate::network) fn fuzz(
    files: &Files,
    victim: &str,
    (network, speeds): (&str, &[&str]),
    mut content: impl FnMut(&mut fastrand::Rng) -> Vec<u8>,
) {
    let rounds = std::env::var("JITNEY_FUZZ_ROUNDS").map_or(60, |text| text.parse().unwrap());
    let mut rng = fastrand::Rng::with_seed(3);
    let mut accepted = 0;
    for _ in 0..rounds {
        let bytes = content(&mut rng);
        files.put(victim, &bytes);
        let outcome = std::panic::catch_unwind(|| match files.load(network, speeds) {
            Ok(city) => imported(&city).network().nodes().len() > 0,
            Err(error) => {
                assert!(error.is_bad_input() && error.file().is_some(), "{error}");
                false
            }
        });
        let survived = outcome.unwrap_or_else(|_| panic!("{victim}: {:?}", String::from_utf8_lossy(&bytes)));
        accepted += usize::from(survived);
    }
    assert!(0 < accepted && accepted < rounds, "{victim}: {accepted} of {rounds} were accepted");
}

fn fuzz_file(files: &Files, victim: &str, load: (&str, &[&str])) {
    let sound = fs::read(files.path(victim)).unwrap();
    fuzz(files, victim, load, |rng| mutate(rng, &sound));
    files.put(victim, sound);
}

#[test]
fn own_folder() {
    let files = Files::new(&[("network.xml", matsim::NETWORK), ("networkChangeEvents.xml", matsim::EVENTS)]);
    files.load("", &[]).unwrap().write(files.path("net")).unwrap();
    for victim in ["net/nodes.csv", "net/edges.csv", "net/traffic.csv", "net/network.json"] {
        fuzz_file(&files, victim, ("net", &[]));
    }
}

#[test]
fn openstreetmap_and_speeds() {
    let files = speeds::map();
    files.put("am.csv", "11,12,18,1.5\n12,13,0\n10,11,7\n");
    files.put("pm.csv", "11,12,72\n");
    for victim in ["map.osm", "hourly.csv", "factors.csv", "am.csv"] {
        fuzz_file(
            &files,
            victim,
            ("map.osm", &["hourly.csv", "factors.csv", "am.csv@08:00", "pm.csv@17:00"]),
        );
    }
}

#[test]
fn other_simulators() {
    let files = fleetpy::network();
    files.put("dynamics.csv", "simulation_time,travel_time_factor\n0,2\n3600,1.5\n7200,3\n");
    for victim in ["base/nodes.csv", "base/edges.csv", "dynamics.csv"] {
        fuzz_file(&files, victim, ("", &[]));
    }
    let files = Files::new(&[
        ("network.xml", matsim::NETWORK),
        ("events.xml", matsim::EVENTS),
        ("graph", tpgr::GRAPH),
    ]);
    fuzz_file(&files, "network.xml", ("network.xml", &["events.xml"]));
    fuzz_file(&files, "events.xml", ("network.xml", &["events.xml"]));
    fuzz_file(&files, "graph", ("graph", &[]));
}
