//! What an experiment has measured, as a table and as a page of plots.

use jitney_report::ExperimentPage;

use super::Sweep;
use super::measure::{Burst, Measurements, OPERATORS};
use crate::table::write::{Layout, Table};

/// The results of an [`Experiment`](super::Experiment), or of its first part.
#[derive(Clone, Debug)]
pub struct Findings {
    pub(super) title: String,
    pub(super) notes: Vec<String>,
    pub(super) settings: Vec<(Sweep, usize, Measurements)>,
    pub(super) planned: usize,
}

/// A quantity that is a sum divided by a count.
struct Metric {
    name: &'static str,
    label: &'static str,
    unit: &'static str,
    of: fn(&Burst) -> (f64, f64),
}

#[rustfmt::skip]
const METRICS: [Metric; 7] = [
    Metric { name: "queries_per_request", label: "Shortest-time queries per request", unit: "",
        of: |burst| (burst.queries, burst.requests) },
    Metric { name: "insertion_us", label: "Insertion time", unit: "µs",
        of: |burst| (burst.search_us, burst.insertions) },
    Metric { name: "response_us", label: "Response time", unit: "µs",
        of: |burst| (burst.response_us, burst.requests) },
    Metric { name: "memory_bytes", label: "Route memory", unit: "bytes",
        of: |burst| (burst.memory_bytes, burst.requests) },
    Metric { name: "function_us", label: "Of the response: building functions", unit: "µs",
        of: |burst| (burst.function_us, burst.requests) },
    Metric { name: "function_bytes", label: "Of the memory: functions", unit: "bytes",
        of: |burst| (burst.function_bytes, burst.requests) },
    Metric { name: "leg_functions_per_request", label: "Leg functions built per request", unit: "",
        of: |burst| (burst.leg_functions, burst.requests) },
];

/// One operator at one value of a sweep.
#[derive(Clone, Copy)]
struct Row<'a> {
    sweep: Sweep,
    value: usize,
    operator: usize,
    measured: &'a Measurements,
}

impl Row<'_> {
    /// The metric's mean, and its standard error if there are two bursts or more.
    fn estimate(&self, metric: &Metric) -> (f64, Option<f64>) {
        ratio(self.measured.bursts.iter().map(|burst| (metric.of)(&burst[self.operator])))
    }
}

/// The total of the sums over the total of the counts, with its standard error. Requests of one burst meet
/// much the same fleet, so it is the bursts that count as independent draws.
fn ratio(bursts: impl ExactSizeIterator<Item = (f64, f64)> + Clone) -> (f64, Option<f64>) {
    let (sum, count) = bursts.clone().fold((0.0, 0.0), |total, burst| (total.0 + burst.0, total.1 + burst.1));
    if count == 0.0 {
        return (0.0, None);
    }
    let mean = sum / count;
    let draws = bursts.len() as f64;
    let squares: f64 = bursts.map(|(sum, count)| (sum - mean * count).powi(2)).sum();
    (mean, (draws > 1.0).then(|| (squares * draws / (draws - 1.0)).sqrt() / count))
}

impl Findings {
    /// Whether every setting has been measured.
    pub(super) fn is_complete(&self) -> bool {
        self.settings.len() == self.planned
    }

    /// Each operator's name, with its mean over all settings of a column of `results.csv`.
    pub fn means(&self, column: &str) -> Vec<(&'static str, f64)> {
        let Some(metric) = METRICS.iter().find(|metric| metric.name == column) else { return Vec::new() };
        let mean = |operator| {
            let rows = self.rows().filter(|row| row.operator == operator);
            rows.map(|row| row.estimate(metric).0).sum::<f64>() / self.settings.len() as f64
        };
        OPERATORS.iter().zip(0..).map(|(&(name, ..), operator)| (name, mean(operator))).collect()
    }

    fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        self.settings.iter().flat_map(|&(sweep, value, ref measured)| {
            (0..OPERATORS.len()).map(move |operator| Row { sweep, value, operator, measured })
        })
    }

    /// `results.csv`.
    pub(super) fn table(&self) -> Table<'_> {
        let mut layout = Layout::<Row<'_>>::new()
            .text("sweep", |row| row.sweep.as_str())
            .count("value", |row| row.value as u64)
            .text("algorithm", |row| OPERATORS[row.operator].0);
        for metric in &METRICS {
            layout = layout.number(metric.name, |row| row.estimate(metric).0);
        }
        for metric in &METRICS {
            layout = layout.number(&format!("{}_se", metric.name), |row| row.estimate(metric).1);
        }
        layout
            .count("trials", |row| {
                row.measured.bursts.iter().map(|burst| burst[0].requests as u64).sum::<u64>()
            })
            .number("served_share", |row| row.measured.served as f64 / row.measured.requests as f64)
            .of(self.rows())
    }

    /// `report.html`: a plot for each sweep and metric.
    pub(super) fn html(&self) -> String {
        let mut page = ExperimentPage::new(&self.title);
        if !self.is_complete() {
            page.note(&format!(
                "Unfinished: {} of {} settings are measured.",
                self.settings.len(),
                self.planned
            ));
        }
        for note in &self.notes {
            page.note(note);
        }
        for sweep in Sweep::ALL {
            page.sweep(sweep.as_str(), sweep.label());
        }
        for metric in &METRICS {
            page.metric(metric.name, metric.label, metric.unit);
            for row in self.rows() {
                let (mean, error) = row.estimate(metric);
                let band = [-1.0, 1.0].map(|side| (mean + side * error.unwrap_or(0.0)).max(0.0));
                page.point(
                    row.sweep.as_str(),
                    row.value as f64,
                    OPERATORS[row.operator].0,
                    metric.name,
                    mean,
                    band,
                );
            }
        }
        page.html()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_bursts_give_the_usual_standard_error() {
        // The bursts' means are 1 and 3: their deviation is √2, and over √2 draws that is 1.
        assert_eq!(ratio([(5.0, 5.0), (15.0, 5.0)].into_iter()), (2.0, Some(1.0)));
        assert_eq!(ratio([(6.0, 3.0)].into_iter()), (2.0, None));
        assert_eq!(ratio([(4.0, 0.0), (1.0, 0.0)].into_iter()), (0.0, None));
    }
}
