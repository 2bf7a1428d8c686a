//! A command's one output file.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use jitney_io::Error;

use crate::failure::Result;

/// Refuses a path that is one of the inputs. `flag` is the one that gave it.
pub(crate) fn refuse_input<'a>(
    path: &Path,
    flag: &str,
    mut inputs: impl Iterator<Item = &'a PathBuf>,
) -> Result {
    // Opening a pipe to compare it would wait for its other end.
    let same = |input: &PathBuf| input.is_file() && same_file::is_same_file(input, path).unwrap_or(false);
    if path.is_file() && inputs.any(same) {
        let error =
            Error::input(format_args!("this is an input, and {flag} would overwrite it")).in_file(path);
        return Err(error.with_remedy("Choose another file").into());
    }
    Ok(())
}

/// Replaces a file all at once or not at all. A pipe or a device is written as it is.
pub(crate) fn write(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result {
    if path.is_dir() {
        return Err(Error::input("this is a folder")
            .in_file(path)
            .with_remedy("Give --out a file, such as trips.csv")
            .into());
    }
    let fill = |file: &File| {
        let mut out = BufWriter::new(file);
        content(&mut out)?;
        out.flush()
    };
    let written = if path.exists() && !path.is_file() {
        File::options().write(true).open(path).and_then(|file| fill(&file))
    } else {
        replace(&path.canonicalize().unwrap_or_else(|_| path.into()), fill)
    };
    Ok(written.map_err(|error| Error::writing(path, &error))?)
}

fn replace(path: &Path, fill: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    let folder = path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // A file that is made in this way has the usual permissions, and not those of a private one.
    let draft =
        tempfile::Builder::new().prefix(".jitney-").make_in(folder, |draft| File::create_new(draft))?;
    fill(draft.as_file())?;
    draft.as_file().sync_data()?;
    draft.persist(path).map(drop).map_err(|failed| failed.error)
}
