//! Reads small files as a user would, and checks routes on them with a plain search.

mod fleetpy;
mod folder;
pub(super) mod fuzz;
mod graphml;
mod matsim;
pub(super) mod osm;
mod osm_rules;
mod snapping;
mod speeds;
mod sumo;
mod tpgr;
mod xml;

use std::fs;
use std::io::Write;
use std::path::PathBuf;

use jitney::{NodeId, Time};

use crate::{City, NetworkOptions, Result};

/// A scratch folder.
pub(super) struct Files(tempfile::TempDir);

impl Files {
    pub(super) fn new(files: &[(&str, &str)]) -> Self {
        let this = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| this.put(name, text));
        this
    }

    pub(super) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(super) fn put(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    /// A map is read with its times at the limit, which are easy to work out.
    pub(super) fn load(&self, name: &str, speeds: &[&str]) -> Result<City> {
        let osm = City::is_osm_extract(self.path(name)).then(|| "at-limit".into());
        let speeds = speeds.iter().map(|name| self.path(name)).collect();
        City::load(self.path(name), &NetworkOptions { speeds, osm, ..NetworkOptions::default() })
    }

    /// Loads with the values of `--profile` and `--osm`, where they are not empty.
    #[track_caller]
    pub(super) fn load_as(&self, name: &str, profile: &str, osm: &str) -> City {
        let [profile, osm] =
            [profile, osm].map(|value| Some(value.to_owned()).filter(|value| !value.is_empty()));
        City::load(self.path(name), &NetworkOptions { profile, osm, ..NetworkOptions::default() }).unwrap()
    }

    /// The message of a load that must fail as bad input.
    #[track_caller]
    pub(super) fn refusal(&self, name: &str, speeds: &[&str]) -> String {
        let error = self.load(name, speeds).unwrap_err();
        assert!(error.is_bad_input(), "{error}");
        error.to_string()
    }
}

pub(super) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

fn node(city: &City, name: &str) -> NodeId {
    city.network().node(name).unwrap()
}

/// The least time from one node to each, by relaxing every edge until nothing changes.
fn times_from(city: &City, from: NodeId, depart: f64) -> Vec<f64> {
    let network = city.network();
    let mut best = vec![f64::INFINITY; network.nodes().len()];
    best[from.index()] = 0.0;
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for edge in
            network.edges().iter().filter(|edge| edge.from == from || !network.is_stop_only(edge.from))
        {
            let so_far = best[edge.from.index()];
            if so_far.is_finite() {
                let time = so_far + edge.travel_time.at(Time::from_seconds(depart + so_far)).seconds();
                changed |= time < best[edge.to.index()];
                best[edge.to.index()] = best[edge.to.index()].min(time);
            }
        }
    }
    best
}

/// The least time between two nodes when leaving at this hour, to a hundredth of a second.
fn time(city: &City, from: &str, to: &str, hour: f64) -> f64 {
    (times_from(city, node(city, from), hour * 3600.0)[node(city, to).index()] * 100.0).round() / 100.0
}

/// The city as it is read back from its folder, which must lose nothing.
#[track_caller]
pub(super) fn imported(city: &City) -> City {
    let files = Files::new(&[]);
    city.write(files.path("out")).unwrap();
    let again = files.load("out", &[]).unwrap();
    assert_eq!(again.fingerprint(), city.fingerprint());
    let nodes = |city: &City| -> Vec<_> {
        let facts = |node| (city.network.position(node), city.can_snap(node), city.marks.original(node));
        city.network.nodes().map(facts).collect()
    };
    assert_eq!(nodes(&again), nodes(city));
    assert_eq!(format!("{:?}", (&again.roads, &again.about)), format!("{:?}", (&city.roads, &city.about)));
    again
}

#[track_caller]
pub(super) fn assert_says(text: impl AsRef<str>, parts: &[&str]) {
    for part in parts {
        assert!(text.as_ref().contains(part), "{part:?} is not in {:?}", text.as_ref());
    }
}
