//! Tells the formats of networks apart by their content, whatever the files are called.

use std::path::{Path, PathBuf};

/// The file of this name in a folder, in any letter case, and gzipped or not.
pub(super) fn table_in(folder: &Path, name: &str) -> Option<PathBuf> {
    let exact = folder.join(name);
    if exact.exists() {
        return Some(exact);
    }
    entries(folder).into_iter().find(|path| {
        let found = path.file_name().unwrap_or_default().to_string_lossy();
        found.strip_suffix(".gz").unwrap_or(&found).eq_ignore_ascii_case(name)
    })
}

/// What a folder holds, in order of name.
pub(super) fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        folder.read_dir().into_iter().flatten().flatten().map(|e| e.path()).collect();
    paths.sort();
    paths
}
