//! MATSim's conventions that its networks, plans and fleets share.

use std::path::{Path, PathBuf};

use crate::file::unpack;
use crate::{Error, Result};

/// The attribute in which a network or a population names its coordinate system.
pub(crate) const CRS_ATTRIBUTE: &str = "coordinateReferenceSystem";
/// The system of coordinates that are nowhere on earth.
pub(crate) const NO_CRS: &str = "Atlantis";

/// The one file in a folder that has one of these names, packed or not. In MATSim's output, the run's id and a
/// dot may come first, as in `berlin.output_network.xml.zst`. The first name that some file has wins.
pub(crate) fn file_in(folder: &Path, names: &[&str]) -> Result<Option<PathBuf>> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut found: Vec<String> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    // A file that was unpacked comes just before its packed twin.
    found.sort();
    found.dedup_by(|packed, plain| unpack::plain_name(packed) == plain);
    for name in names {
        let suffix = format!(".{name}").to_ascii_lowercase();
        let fits = |file: &&String| {
            // macOS leaves a file `._NAME` beside each that it copies to another kind of disk.
            !file.starts_with('.')
                && format!(".{}", unpack::plain_name(file)).to_ascii_lowercase().ends_with(&suffix)
        };
        match found.iter().filter(fits).collect::<Vec<_>>()[..] {
            [] => {}
            [only] => return Ok(Some(folder.join(only))),
            [first, second, ..] => {
                let error = Error::input(format_args!("this folder holds both {first:?} and {second:?}"));
                return Err(error.with_remedy("Give the path of the file to read").in_file(folder));
            }
        }
    }
    Ok(None)
}
