//! Finds the files of a network, and looks at how they start.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::file::unpack;
use crate::file::xml::XmlReader;
use crate::table::{Field, Table, TableOptions};
use crate::{Error, Result};

/// Windows hides known endings, so people add a second one.
const TABLE_ENDINGS: [&str; 8] = ["csv", "parquet", "pq", "xlsx", "tsv", "txt", "csv.csv", "csv.txt"];

/// The text of a file that holds a few words, by its byte-order mark or else as UTF-8.
pub(super) fn small_text(path: &Path) -> Result<String> {
    Ok(encoding_rs::UTF_8.decode(&first_bytes(path, 1 << 20)?).0.into())
}

fn first_bytes(path: &Path, count: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    unpack::open(path)?.take(count).read_to_end(&mut bytes).map_err(|error| Error::reading(path, &error))?;
    Ok(bytes)
}

/// The first bytes of a file that is neither empty nor a pipe.
pub(super) fn start(path: &Path) -> Result<Vec<u8>> {
    // A file is opened once to tell its format and again to read it, and a pipe would have lost its start.
    if path.exists() && !path.is_file() && !path.is_dir() {
        return Err(Error::input("this is a pipe or a device")
            .with_remedy("Save it to a file")
            .in_file(path));
    }
    let start = first_bytes(path, 1024)?;
    if start.is_empty() {
        return Err(Error::input("it is empty").with_remedy("Download or export it again").in_file(path));
    }
    Ok(start)
}

/// The name of a file's root element, or `None` if it is not XML.
pub(super) fn root_element(path: &Path) -> Result<Option<String>> {
    // A byte-order mark, the zeros of UTF-16 and blank lines may come first.
    let is_padding =
        |byte: &u8| byte.is_ascii_whitespace() || matches!(byte, 0 | 0xbb | 0xbf | 0xef | 0xfe | 0xff);
    let start = start(path)?;
    // A PBF file starts with a length, whose last byte may be anything.
    if start.iter().find(|byte| !is_padding(byte)) != Some(&b'<') || start.starts_with(&[0, 0]) {
        return Ok(None);
    }
    Ok(XmlReader::open(path)?.next()?.map(|root| root.name().into()))
}

/// Whether the file is a table with this column.
pub(super) fn has_column(path: &Path, field: Field, options: &TableOptions) -> bool {
    Table::open(&path.into(), &[field], options).is_ok_and(|table| !matches!(table.find(field), Ok(None)))
}

/// The table that is called `name` or saved in another form: in any letter case, packed or not, and with any
/// ending that tables have.
pub(super) fn table_in(folder: &Path, name: &str) -> Option<PathBuf> {
    let exact = folder.join(name);
    if exact.exists() {
        return Some(exact);
    }
    forms_of(folder, name).into_iter().next()
}

/// Every file that [`table_in`] may take, the best first.
pub(super) fn forms_of(folder: &Path, name: &str) -> Vec<PathBuf> {
    let stem = name.trim_end_matches(".csv");
    let entries = entries(folder);
    let with_ending = |ending: &str| {
        let wanted = format!("{stem}.{ending}");
        entries.iter().filter(move |path| plain_name(path) == wanted).cloned()
    };
    TABLE_ENDINGS.into_iter().flat_map(with_ending).collect()
}

/// A file's name in lower case, without the ending that packing adds.
pub(super) fn plain_name(path: &Path) -> String {
    unpack::plain_name(&path.file_name().unwrap_or_default().to_string_lossy()).to_lowercase()
}

/// What a folder holds, in order of name.
pub(super) fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        folder.read_dir().into_iter().flatten().flatten().map(|e| e.path()).collect();
    paths.sort();
    paths
}
