//! The table with which a simulation ends.

use indicatif::HumanCount;
use jitney_io::internal::{Distribution, Summary};

/// The service figures, one to a line. Lines with nothing to tell are left out.
pub(crate) fn table(summary: &Summary) -> String {
    let reasons: Vec<_> = summary
        .rejected_by_reason
        .iter()
        .map(|(reason, &times)| format!("{} {reason}", count(times)))
        .collect();
    let distance = summary.distance_m;
    let response = summary.response_us;
    let mut driven = format!("{}, {} of it empty", kilometres(distance.total), percent(summary.empty_share));
    if distance.repositioning > 0.0 {
        driven += &format!(", with {} of repositioning", kilometres(distance.repositioning));
    }
    let any_served = summary.served > 0;
    let served = format!("{} of {} requests", count(summary.served), count(summary.requests));
    let lines = [
        (true, "Served", format!("{served} ({})", percent(summary.served_share))),
        (summary.rejected > 0, "Rejected", reasons.join(", ")),
        (
            summary.cancelled > 0,
            "Cancelled",
            format!("{}, with {} no-shows", count(summary.cancelled), count(summary.no_shows)),
        ),
        (summary.late > 0, "Late", format!("{}, by {}", count(summary.late), spread(summary.late_s))),
        (any_served, "Wait", spread(summary.wait_s)),
        (any_served, "Detour", spread(summary.detour_s)),
        (any_served, "Pooled", format!("{} of rides", percent(summary.pooled_share))),
        (
            summary.improve.searches > 0 && summary.plan.is_none(),
            "Improved",
            format!(
                "{} moves to another vehicle, {} requests rescued",
                HumanCount(summary.improve.moved),
                HumanCount(summary.improve.rescued)
            ),
        ),
        (
            summary.plan.is_some(),
            "Vehicles",
            format!("{} used of {}", count(summary.vehicles_used), count(summary.vehicles)),
        ),
        (true, "Driven", driven),
        (any_served, "Hours", hours(summary)),
        (summary.costs.cost.is_some(), "Cost", cost(summary)),
        (
            summary.requests > 0 && summary.plan.is_none() && !summary.recorded,
            "Response",
            format!("{} on average, 99% within {}", span(response.mean / 1e6), span(response.p99 / 1e6)),
        ),
        (
            !summary.recorded,
            "Run time",
            format!(
                "{} to prepare, {} to {}",
                span(summary.prepare_seconds),
                span(summary.dispatch_seconds),
                if summary.plan.is_some() { "plan" } else { "dispatch" }
            ),
        ),
    ];
    let shown = lines.into_iter().filter(|line| line.0);
    shown.map(|(_, name, text)| format!("{name:<11}{text}\n")).collect()
}

fn hours(summary: &Summary) -> String {
    let hours = summary.costs.vehicle_hours;
    let rides = summary.costs.rides_per_vehicle_hour;
    format!(
        "{:.1} in service and {:.1} busy, with {rides:.1} rides for each in service",
        hours.in_service, hours.busy
    )
}

fn cost(summary: &Summary) -> String {
    let each = summary.costs.cost_per_ride.map(|cost| format!(", or {cost:.2} a ride"));
    format!("{:.2}{}", summary.costs.cost.unwrap_or_default(), each.unwrap_or_default())
}

fn spread(seconds: Distribution) -> String {
    format!("{} on average, 90% within {}", span(seconds.mean), span(seconds.p90))
}

fn count(count: usize) -> HumanCount {
    HumanCount(count as u64)
}

pub(crate) fn percent(share: f64) -> String {
    // One rejection in a large run must not read as none.
    let tenths = if share < 1.0 { (1000.0 * share).round().min(999.0) } else { 1000.0 };
    format!("{:.1}%", tenths / 10.0)
}

fn kilometres(metres: f64) -> String {
    let kilometres = metres / 1000.0;
    if kilometres < 100.0 {
        format!("{kilometres:.1} km")
    } else {
        format!("{} km", count(kilometres.round() as usize))
    }
}

/// A span of time, in the unit that suits it.
pub(crate) fn span(seconds: f64) -> String {
    match seconds {
        ..1e-9 => "0 s".into(),
        ..1e-3 => format!("{:.0} µs", seconds * 1e6),
        ..1.0 => format!("{:.1} ms", seconds * 1e3),
        ..60.0 => format!("{seconds:.1} s"),
        _ => format!("{:.1} min", seconds / 60.0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_all_is_a_hundred_percent() {
        assert_eq!([0.0, 0.9312, 0.99999, 1.0].map(percent), ["0.0%", "93.1%", "99.9%", "100.0%"]);
    }

    #[test]
    fn a_span_takes_the_unit_that_suits_it() {
        assert_eq!(
            [0.0, 85e-6, 0.0123, 42.0, 270.0].map(span),
            ["0 s", "85 µs", "12.3 ms", "42.0 s", "4.5 min"]
        );
    }
}
