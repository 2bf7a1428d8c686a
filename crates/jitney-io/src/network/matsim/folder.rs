//! Finds a network and its change events among the files of a scenario, or of a run's output.

use std::path::{Path, PathBuf};

use crate::Result;
use crate::file::unpack;
use crate::matsim::file_in;

const OUTPUT_NETWORK: &str = "output_network.xml";

pub(in crate::network) fn network_in(folder: &Path) -> Result<Option<PathBuf>> {
    file_in(folder, &["network.xml", OUTPUT_NETWORK])
}

/// The change events that belong to a network file.
pub(in crate::network) fn changes_beside(network: &Path) -> Result<Option<PathBuf>> {
    let folder = network.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(".".as_ref());
    let name = network.file_name().unwrap_or_default().to_string_lossy();
    match unpack::plain_name(&name).strip_suffix(OUTPUT_NETWORK) {
        Some(run) => file_in(folder, &[&format!("{run}output_change_events.xml")]),
        None => file_in(folder, &["networkChangeEvents.xml"]),
    }
}
