//! Percentiles by the nearest rank.

/// The least value that this share of them do not exceed.
pub(super) fn percentile(values: &mut [f64], share: f64) -> Option<f64> {
    let rank = ((values.len() as f64 * share).ceil() as usize).checked_sub(1)?;
    Some(*values.select_nth_unstable_by(rank, f64::total_cmp).1)
}
