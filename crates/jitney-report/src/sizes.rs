//! The page of a search for the smallest fleet.

use serde_json::{Value, json};

use crate::html::Page;

/// The page for the `summary.json` of `jitney size`.
pub fn sizes_html(title: &str, summary: &Value) -> String {
    Page::SIZES.html(title, &json!({ "title": title, "summary": summary }), &[])
}
