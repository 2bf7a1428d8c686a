//! A run, and the pages that show one or several.

use std::fmt;

use jitney::{Network, Outcome, Scenario};
use serde_json::json;

use crate::data::day::Day;
use crate::data::thinning::{self, MOST_BYTES};
use crate::html::Page;
use crate::plots::{Axes, Plots};
use crate::{Result, RunBuilder};

/// A simulated day, with all that its report shows. Times are kept to 0.1 s, and those of tracks to 0.5 s.
#[derive(Clone)]
pub struct Run {
    pub(crate) day: Day,
    bytes: Vec<u8>,
}

impl Run {
    /// Starts from a simulation's network, scenario and outcome. The map shows the vehicles whose tracks were
    /// recorded: see [`vehicles_to_track`](crate::vehicles_to_track).
    pub fn builder<'a>(network: &'a Network, scenario: &'a Scenario, outcome: &'a Outcome) -> RunBuilder<'a> {
        RunBuilder::new(network, scenario, outcome)
    }

    pub(crate) fn new(day: Day) -> Self {
        Self { bytes: day.to_bytes(), day }
    }

    /// Reads what [`Self::to_bytes`] gave, in this release or an earlier one.
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self> {
        Ok(Self { day: Day::from_bytes(&bytes)?, bytes })
    }

    /// The run in a compact form with a version, for storing.
    pub fn to_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Its name.
    pub fn title(&self) -> &str {
        &self.day.about.title
    }

    /// The same run under another name.
    #[must_use]
    pub fn with_title(mut self, title: impl Into<String>) -> Self {
        self.day.about.title = title.into();
        Self::new(self.day)
    }

    /// What positions mean, or `None` if the network has none.
    pub fn coordinates(&self) -> Option<jitney::Coordinates> {
        let roads = &self.day.roads;
        let kind =
            if roads.layout.lon_lat { jitney::Coordinates::LonLat } else { jitney::Coordinates::Metres };
        roads.positions.iter().any(Option::is_some).then_some(kind)
    }

    /// The projection that was given to [`RunBuilder::crs`].
    pub fn crs(&self) -> Option<&str> {
        self.day.about.crs.as_deref()
    }

    /// How many vehicles have no recorded track, and so no route on the map or in GeoJSON.
    pub fn untracked_vehicles(&self) -> usize {
        self.day.tracks.iter().filter(|track| !track.is_recorded()).count()
    }

    /// The report: one page of less than 15 MB. If the run is too large for that, the map replays a sample
    /// and says so, while the figures and plots still cover everything.
    pub fn html(&self) -> String {
        let day = &self.day;
        let (bytes, shown) = thinning::fit(day, &self.bytes, MOST_BYTES);
        let axes = Axes::covering(&[day]);
        let facts =
            json!({ "about": day.about, "axes": axes, "plots": Plots::new(day, &axes), "shown": shown });
        Page::REPORT.html(self.title(), &facts, &bytes)
    }
}

impl fmt::Debug for Run {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Run({:?}, {} requests)", self.title(), self.day.requests.len())
    }
}

/// One page that sets runs side by side, with the first as the baseline.
pub fn comparison_html(runs: &[Run]) -> String {
    let days: Vec<_> = runs.iter().map(|run| &run.day).collect();
    let axes = Axes::covering(&days);
    let described = |day: &&Day| json!({ "about": day.about, "plots": Plots::new(day, &axes) });
    let facts = json!({ "axes": axes, "runs": days.iter().map(described).collect::<Vec<_>>() });
    let titles: Vec<_> = runs.iter().map(Run::title).collect();
    Page::COMPARISON.html(&titles.join(" against "), &facts, &[])
}
