//! Text that a spreadsheet would run as a formula. It is written with an apostrophe before it.

/// Whether a spreadsheet would run the text as a formula. It reads a signed number as just that.
pub(super) fn is_formula(text: &str) -> bool {
    let is_number = || text.ends_with(|last: char| last.is_ascii_digit()) && text.parse::<f64>().is_ok();
    text.starts_with(['\t', '\r']) || (text.trim_start().starts_with(['=', '+', '-', '@']) && !is_number())
}

/// A cell without the apostrophe that the writer may have put before it.
pub(crate) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| is_formula(text)).unwrap_or(cell)
}
