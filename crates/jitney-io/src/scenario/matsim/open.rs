//! Tells MATSim's files from tables.

use std::path::PathBuf;

use crate::file::unpack;
use crate::file::xml::XmlReader;
use crate::matsim::file_in;
use crate::table::Source;
use crate::{Error, Result};

/// A kind of file.
pub(super) struct Wanted<'a> {
    /// What it is called in a folder of MATSim's.
    pub(super) names: &'a [&'a str],
    pub(super) roots: &'a [&'a str],
    pub(super) description: &'a str,
}

/// The path of an XML file and its reader, past its root, or `None` if the source is something else.
pub(super) fn open(source: &Source, wanted: &Wanted<'_>) -> Result<Option<(PathBuf, XmlReader)>> {
    let path = match source.path() {
        Some(folder) if folder.is_dir() => file_in(folder, wanted.names)?,
        // A pipe can be read only once, and is taken to be a table.
        path => path.filter(|path| path.is_file()).map(PathBuf::from),
    };
    let Some(path) = path else { return Ok(None) };
    let (start, _) =
        unpack::peek(unpack::open(&path)?, 256).map_err(|error| Error::reading(&path, &error))?;
    let start: String = start.into_iter().filter(u8::is_ascii_graphic).map(char::from).collect();
    if !["<?xml", "<!", "<population", "<plans", "<vehicles", "<transitSchedule"]
        .iter()
        .any(|opening| start.starts_with(opening))
    {
        return Ok(None);
    }
    let mut xml = XmlReader::open(&path)?;
    if let Some(root) = xml.next()?.filter(|root| !wanted.roots.contains(&root.name())) {
        return Err(root
            .error("this XML is not what is needed here")
            .with_remedy(format_args!("Give a table, or {}", wanted.description)));
    }
    Ok(Some((path, xml)))
}
