//! Finds the files of a table that Spark, Dask or Arrow wrote as a folder.

use std::fs::File;
use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;

use crate::file::unpack;
use crate::{Error, Result};

/// Real tables have a few levels, such as year, month and day. A link can make a loop.
const DEEPEST: usize = 16;
/// What a folder's name has in place of a missing value.
const NO_VALUE: &str = "__HIVE_DEFAULT_PARTITION__";

pub(super) struct Part {
    pub(super) path: PathBuf,
    /// The columns that its folders stand for, as `date=2025-03-10` does, with their values.
    pub(super) keys: Vec<(String, String)>,
}

/// The parts in order of name, or the file itself if it is no folder.
pub(super) fn find(path: &Path) -> Result<Vec<Part>> {
    if !path.is_dir() {
        return Ok(vec![Part { path: path.into(), keys: Vec::new() }]);
    }
    let mut parts = Vec::new();
    collect(path, &[], 0, &mut parts)?;
    if parts.is_empty() {
        return Err(
            Error::input("this is a folder with no Parquet file").with_remedy("Give the path of a file")
        );
    }
    Ok(parts)
}

fn collect(folder: &Path, keys: &[(String, String)], depth: usize, parts: &mut Vec<Part>) -> Result<()> {
    if depth > DEEPEST {
        return Err(Error::input(format_args!("its folders are nested more than {DEEPEST} deep")));
    }
    let paths = folder.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = paths.map_err(|error| Error::reading(folder, &error))?;
    paths.sort_by_cached_key(|path| (natural_order(&name_of(path)), path.clone()));
    for path in paths {
        let name = name_of(&path);
        if name == "_delta_log" {
            return Err(Error::input("this is a Delta Lake table, whose files may hold deleted rows")
                .with_remedy("Export it as Parquet"));
        }
        // The writers keep their checksums and marks of success under such names.
        if name.starts_with('.') || (name.starts_with('_') && !name.contains('=')) {
            continue;
        }
        if path.is_dir() {
            let keys: Vec<_> = keys.iter().cloned().chain(key_of(&name)).collect();
            collect(&path, &keys, depth + 1, parts)?;
        } else if is_parquet(&path)? {
            parts.push(Part { path, keys: keys.into() });
        } else {
            return Err(Error::input(format_args!(
                "this is a folder, and {name:?} in it is no Parquet file"
            ))
            .with_remedy(
                "Give the path of a file, or of a folder that holds only the Parquet parts of one table",
            ));
        }
    }
    Ok(())
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

fn is_parquet(path: &Path) -> Result<bool> {
    // Opening a pipe would wait for its writer.
    if !path.is_file() {
        return Ok(false);
    }
    let start = File::open(path).and_then(|file| unpack::peek(file, 4));
    Ok(start.map_err(|error| Error::reading(path, &error))?.0 == b"PAR1")
}

fn key_of(folder: &str) -> Option<(String, String)> {
    let (name, value) = folder.split_once('=')?;
    let decode = |text| percent_decode_str(text).decode_utf8_lossy().into_owned();
    Some((decode(name), if value == NO_VALUE { String::new() } else { decode(value) }))
}

/// A key by which `part.2` comes before `part.10`, as Dask numbers them.
fn natural_order(name: &str) -> Vec<(usize, Vec<u8>)> {
    let runs = name.as_bytes().chunk_by(|one, next| one.is_ascii_digit() == next.is_ascii_digit());
    runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run.into())).collect()
}
