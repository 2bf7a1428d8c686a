//! Values that hold at certain hours, as in `no @ (Mo-Fr 07:30-09:00)`.
//!
//! The map is read as on a working day, so that a run on it needs no dates.

use crate::time::{DAY, Weekdays, undated_seconds};

/// What a tag such as `access:conditional` says.
#[derive(Default)]
pub(super) struct Conditional<'a> {
    /// Each value with a start and an end in seconds from midnight. Later ones override earlier ones.
    spans: Vec<(&'a str, f64, f64)>,
    /// Whether some condition is about something else than the hours of a working day.
    pub(super) has_others: bool,
}

impl<'a> Conditional<'a> {
    pub(super) fn parse(text: &'a str) -> Self {
        let mut parsed = Self::default();
        let mut depth = 0;
        let clauses = text.split(|letter| {
            depth += i32::from(letter == '(') - i32::from(letter == ')');
            letter == ';' && depth <= 0
        });
        for clause in clauses.filter(|clause| !clause.trim().is_empty()) {
            let Some((value, condition)) = clause.split_once('@') else {
                parsed.has_others = true;
                continue;
            };
            let rules = condition.trim_matches(['(', ')', ' ']).split(';').map(str::trim);
            // Holidays are no working days.
            for rule in rules.filter(|rule| !rule.ends_with("H off")) {
                match hours_of(rule) {
                    Some(hours) => parsed
                        .spans
                        .extend(hours.into_iter().map(|[from, until]| (value.trim(), from, until))),
                    None => parsed.has_others = true,
                }
            }
        }
        parsed
    }

    /// The value that holds at a time of day, if any does.
    pub(super) fn at(&self, time: f64) -> Option<&'a str> {
        let holds = |from: f64, until: f64| {
            let length = if until > from { until - from } else { until + DAY - from };
            (time - from).rem_euclid(DAY) < length
        };
        self.spans.iter().rfind(|(_, from, until)| holds(*from, *until)).map(|(value, ..)| *value)
    }

    /// The times of day at which the value may change.
    pub(super) fn changes(&self) -> impl Iterator<Item = f64> {
        self.spans.iter().flat_map(|(_, from, until)| [from % DAY, until % DAY])
    }
}

/// The spans of a rule such as `Mo-Fr 07:00-09:00,16:00-18:00`, if it holds on most working days.
fn hours_of(rule: &str) -> Option<Vec<[f64; 2]>> {
    let (days, hours) =
        rule.split_at(rule.find(|letter: char| letter.is_ascii_digit()).unwrap_or(rule.len()));
    let days = days.replace(",PH", "").replace("PH,", "");
    if !days.trim().is_empty() && !days.parse::<Weekdays>().ok()?.has_most_working_days() {
        return None;
    } else if hours.is_empty() || hours == "24/7" {
        return (!rule.is_empty()).then(|| vec![[0.0, DAY]]);
    }
    let time =
        |text: &str| undated_seconds(text.trim()).filter(|&time| text.contains(':') && time <= 2.0 * DAY);
    let span = |text: &str| text.split_once('-').and_then(|(from, until)| Some([time(from)?, time(until)?]));
    hours.split(',').map(span).collect()
}
