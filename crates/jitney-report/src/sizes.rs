//! The page of a search for the smallest fleet.

use crate::Result;
use crate::data::day::About;
use crate::html::Page;

/// The page for the `summary.json` of `jitney size`.
pub fn sizes_html(title: &str, summary_json: &str) -> Result<String> {
    let about = About { title: title.into(), ..About::new(summary_json)? };
    Ok(Page::SIZES.html(title, &about, &[]))
}
