//! The page of an experiment.

use serde::Serialize;

use crate::html::Page;

/// An experiment's results as a page, with a plot for each sweep and metric.
///
/// Sweeps, metrics and algorithms are shown in the order given, and ratios are against the first algorithm.
#[derive(Clone, Debug, Default, Serialize)]
pub struct ExperimentPage {
    title: String,
    notes: Vec<String>,
    sweeps: Vec<Quantity>,
    metrics: Vec<Quantity>,
    points: Vec<Point>,
}

#[derive(Clone, Debug, Serialize)]
struct Quantity {
    name: String,
    label: String,
    unit: String,
}

#[derive(Clone, Debug, Serialize)]
struct Point {
    sweep: String,
    value: f64,
    algorithm: String,
    metric: String,
    mean: f64,
    spread: [f64; 2],
}

impl ExperimentPage {
    /// A page with this heading and no results yet.
    pub fn new(title: &str) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    /// Adds a sentence below the heading, such as what was measured or what the bands show.
    pub fn note(&mut self, note: &str) -> &mut Self {
        self.notes.push(note.into());
        self
    }

    /// Declares something that is varied. One without points is left out.
    pub fn sweep(&mut self, name: &str, label: &str) -> &mut Self {
        self.sweeps.push(Quantity { name: name.into(), label: label.into(), unit: String::new() });
        self
    }

    /// Declares something that is measured. Its unit may be empty.
    pub fn metric(&mut self, name: &str, label: &str, unit: &str) -> &mut Self {
        self.metrics.push(Quantity { name: name.into(), label: label.into(), unit: unit.into() });
        self
    }

    /// Adds a measurement, with the low and the high end of the band around it.
    pub fn point(
        &mut self,
        sweep: &str,
        value: f64,
        algorithm: &str,
        metric: &str,
        mean: f64,
        spread: [f64; 2],
    ) -> &mut Self {
        if value.is_finite() && mean.is_finite() {
            let spread = spread.map(|end| if end.is_finite() { end } else { mean });
            self.points.push(Point {
                sweep: sweep.into(),
                value,
                algorithm: algorithm.into(),
                metric: metric.into(),
                mean,
                spread,
            });
        }
        self
    }

    /// The page.
    pub fn html(&self) -> String {
        Page::EXPERIMENT.html(&self.title, self, &[])
    }
}
