//! A run's report, and the pages that show one or several.

use std::fmt;
use std::io::{self, Write};

use jitney::Coordinates;
use serde_json::json;

use crate::data::day::Day;
use crate::data::thinning::{self, MOST_BYTES};
use crate::from_files::{self, ResultFiles};
use crate::from_outcome::{self, SimulatedDay};
use crate::html::Page;
use crate::plots::{Axes, Plots};
use crate::{Result, geojson};

/// All that the page of a simulated day shows. Times are kept to 0.1 s, and those of tracks to 0.5 s.
#[derive(Clone)]
pub struct Report {
    pub(crate) day: Day,
    bytes: Vec<u8>,
}

impl Report {
    fn new(day: Day) -> Self {
        Self { bytes: day.to_bytes(), day }
    }

    /// Makes the report, on the current rayon pool.
    pub fn from_outcome(day: SimulatedDay<'_>) -> Result<Self> {
        from_outcome::tabulate(day).map(Self::new)
    }

    /// A run from its ordinary results. Its report has no map, and counts every vehicle as on duty all day.
    pub fn from_files(title: &str, files: &ResultFiles) -> Result<Self> {
        from_files::read_day(title, files).map(Self::new)
    }

    /// Reads what [`Self::as_bytes`] gave, in this release or an earlier one.
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self> {
        Ok(Self { day: Day::from_bytes(&bytes)?, bytes })
    }

    /// The run in a compact form with a version, for storing.
    pub fn as_bytes(&self) -> &[u8] {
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
    pub fn coordinates(&self) -> Option<Coordinates> {
        let roads = &self.day.roads;
        let kind = if roads.layout.lon_lat { Coordinates::LonLat } else { Coordinates::Metres };
        roads.positions.iter().any(Option::is_some).then_some(kind)
    }

    /// The projection of the network's `x` and `y`, if it is known.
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

    /// Writes a line for each drive from one stop to the next, with the passengers on board.
    ///
    /// `project` turns a node's position into the one to write, which should be longitude and latitude. It is
    /// simply `Some` for a network that has those. Nodes for which it gives `None` are left out.
    pub fn write_routes_geojson(
        &self,
        out: impl Write,
        project: impl Fn([f64; 2]) -> Option<[f64; 2]>,
    ) -> io::Result<()> {
        geojson::write_routes(&self.day, out, project)
    }

    /// Writes a straight line for each request, from its origin to its destination, with what became of it.
    /// One with an end off the map has no geometry. `project` is as for [`Self::write_routes_geojson`].
    pub fn write_requests_geojson(
        &self,
        out: impl Write,
        project: impl Fn([f64; 2]) -> Option<[f64; 2]>,
    ) -> io::Result<()> {
        geojson::write_requests(&self.day, out, project)
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Report({:?}, {} requests)", self.title(), self.day.requests.len())
    }
}

/// One page that sets runs side by side, with the first as the baseline.
pub fn comparison_html(runs: &[Report]) -> String {
    let days: Vec<_> = runs.iter().map(|run| &run.day).collect();
    let axes = Axes::covering(&days);
    let described = |day: &&Day| json!({ "about": day.about, "plots": Plots::new(day, &axes) });
    let facts = json!({ "axes": axes, "runs": days.iter().map(described).collect::<Vec<_>>() });
    let titles: Vec<_> = runs.iter().map(Report::title).collect();
    Page::COMPARISON.html(&titles.join(" against "), &facts, &[])
}
