//! A folder of results that changes all at once, or not at all.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use super::swap::{Swap, read_names};
use crate::{Error, Result};

/// Lists the files that jitney wrote, so that the next run removes those and no others.
const MANIFEST: &str = ".jitney-files";
/// Names that users give their own inputs too.
const INPUT_NAMES: [&str; 5] = ["requests.csv", "vehicles.csv", "nodes.csv", "edges.csv", "traffic.csv"];

/// A folder that is being written. Nothing in it changes before [`Self::commit`], and an input never does.
#[derive(Debug)]
pub struct OutputFolder {
    path: PathBuf,
    /// With links resolved.
    inputs: Vec<PathBuf>,
    earlier: Vec<String>,
    keep_earlier: bool,
    written: Vec<String>,
    created: bool,
    swap: Swap,
    _lock: Option<File>,
}

impl OutputFolder {
    /// Opens or makes a folder whose earlier results, if any, are to go.
    pub fn replace(path: impl AsRef<Path>, inputs: &[PathBuf]) -> Result<Self> {
        Self::open(path.as_ref(), inputs, false)
    }

    /// Opens or makes a folder whose earlier results are to stay, but for those that are written again.
    pub fn add_to(path: impl AsRef<Path>, inputs: &[PathBuf]) -> Result<Self> {
        Self::open(path.as_ref(), inputs, true)
    }

    fn open(path: &Path, inputs: &[PathBuf], keep_earlier: bool) -> Result<Self> {
        if let Some(file) = path.ancestors().find(|part| part.exists()).filter(|part| !part.is_dir()) {
            return Err(Error::input("this is a file").in_file(file).with_remedy("Give --out a folder"));
        }
        let failed = |error| Error::writing(path, &error);
        let created = !path.exists();
        fs::create_dir_all(path).map_err(failed)?;
        // Some systems cannot lock a folder. They get by without.
        let lock = File::open(path).ok();
        if let Some(Err(TryLockError::WouldBlock)) = lock.as_ref().map(File::try_lock) {
            let error = Error::failure("another run is writing to this folder").in_file(path);
            return Err(error.with_remedy("Wait for it, or choose another --out"));
        }
        let swap = Swap::recover(path).map_err(failed)?;
        Ok(Self {
            path: path.into(),
            inputs: inputs.iter().filter_map(|input| input.canonicalize().ok()).collect(),
            earlier: read_names(&path.join(MANIFEST)).map_err(failed)?,
            keep_earlier,
            written: Vec::new(),
            created,
            swap,
            _lock: lock,
        })
    }

    /// Whether it holds a file of this name.
    pub(crate) fn holds(&self, name: &str) -> bool {
        self.path.join(name).exists()
    }

    /// Checks that a file of this name may be written, so that a long run can be refused before it starts.
    pub(crate) fn check(&self, name: &str) -> Result<()> {
        let path = self.path.join(name);
        let problem = if !super::swap::is_plain_name(name) {
            "this is not a plain file name"
        } else if self.is_input(name) {
            "this is an input, and the results would overwrite it"
        } else if path.is_dir() {
            "this folder stands where a result would be written"
        } else if INPUT_NAMES.contains(&name)
            && !self.earlier.iter().any(|own| own == name)
            && is_users_table(&path)
        {
            "this is not from an earlier run, and the results would overwrite it"
        } else {
            return Ok(());
        };
        Err(Error::input(problem).in_file(path).with_remedy("Choose another folder with --out"))
    }

    fn is_input(&self, name: &str) -> bool {
        self.path.join(name).canonicalize().is_ok_and(|path| self.inputs.contains(&path))
    }

    /// Writes a file out of sight. Files appear in the order of writing.
    pub fn write(
        &mut self,
        name: &str,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        self.check(name)?;
        let written = self.swap.create(name).and_then(|file| {
            let mut out = BufWriter::new(file);
            content(&mut out)?;
            out.into_inner()?.sync_data()
        });
        self.written.retain(|other| other != name);
        written.map_err(|error| Error::writing(self.path.join(name), &error))?;
        self.written.push(name.into());
        Ok(())
    }

    /// Puts the files written since the last commit in place of the earlier results.
    pub fn commit(&mut self) -> Result<()> {
        let others = self.earlier.iter().filter(|name| !self.written.contains(name));
        let (mut owned, stale): (Vec<_>, Vec<_>) = others
            .filter(|name| self.keep_earlier || !self.is_input(name))
            .filter(|name| self.path.join(name).is_file())
            .cloned()
            .partition(|_| self.keep_earlier);
        owned.extend_from_slice(&self.written);
        let mut fresh = std::mem::take(&mut self.written);
        fresh.insert(0, MANIFEST.into());
        self.swap
            .create(MANIFEST)
            .and_then(|mut file| file.write_all(owned.join("\n").as_bytes()))
            .and_then(|()| self.swap.exchange(&stale, &fresh))
            .map_err(|error| Error::writing(&self.path, &error))?;
        self.earlier = owned;
        Ok(())
    }

    /// Chooses whether later commits keep the earlier results.
    pub(crate) fn keep_earlier(&mut self, keep: bool) {
        self.keep_earlier = keep;
    }
}

/// Whether the file is a table, and not one that only a run writes.
fn is_users_table(path: &Path) -> bool {
    let mut start = Vec::new();
    File::open(path).and_then(|file| file.take(4096).read_to_end(&mut start)).is_ok()
        && start.iter().any(|byte| b",;\t".contains(byte))
        && !start.starts_with(b"id,status,")
}

impl Drop for OutputFolder {
    fn drop(&mut self) {
        // What cannot be tidied now is tidied by the next run.
        let _ = self.swap.abandon();
        if self.created {
            // This removes it only if it is still empty.
            let _ = fs::remove_dir(&self.path);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(mut folder: OutputFolder, names: &[&str], text: &str) -> OutputFolder {
        for name in names {
            folder.write(name, |out| out.write_all(text.as_bytes())).unwrap();
        }
        folder
    }

    fn contents(path: &Path) -> Vec<String> {
        let names =
            fs::read_dir(path).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let line = |name: String| format!("{name}={}", fs::read_to_string(path.join(&name)).unwrap());
        let mut lines: Vec<_> = names.filter(|name| name != MANIFEST).map(line).collect();
        lines.sort();
        lines
    }

    #[test]
    fn a_commit_removes_stale_results_and_nothing_else() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path();
        fs::write(path.join("notes"), "mine").unwrap();
        written(OutputFolder::replace(path, &[]).unwrap(), &["a", "b", "input"], "1").commit().unwrap();
        written(OutputFolder::add_to(path, &[]).unwrap(), &["c"], "2").commit().unwrap();
        assert_eq!(contents(path), ["a=1", "b=1", "c=2", "input=1", "notes=mine"]);
        written(OutputFolder::replace(path, &[path.join("input")]).unwrap(), &["a"], "3").commit().unwrap();
        assert_eq!(contents(path), ["a=3", "input=1", "notes=mine"]);
    }

    #[test]
    fn a_failed_write_leaves_the_earlier_results() {
        let dir = tempfile::tempdir().unwrap();
        written(OutputFolder::replace(&dir, &[]).unwrap(), &["a", "b"], "1").commit().unwrap();
        let mut folder = written(OutputFolder::replace(&dir, &[]).unwrap(), &["a"], "2");
        let error = folder.write("b", |_| Err(io::ErrorKind::StorageFull.into())).unwrap_err();
        assert!(!error.is_bad_input());
        drop(folder);
        assert_eq!(contents(dir.path()), ["a=1", "b=1"]);
    }

    #[test]
    fn a_new_folder_with_no_results_goes_again() {
        let dir = tempfile::tempdir().unwrap();
        drop(written(OutputFolder::replace(dir.path().join("out"), &[]).unwrap(), &["a"], "1"));
        assert!(contents(dir.path()).is_empty());
    }

    #[cfg(unix)]
    #[test]
    fn two_runs_cannot_share_a_folder() {
        let dir = tempfile::tempdir().unwrap();
        let mut first = written(OutputFolder::replace(&dir, &[]).unwrap(), &["a"], "1");
        assert!(OutputFolder::replace(&dir, &[]).unwrap_err().to_string().contains("another run"));
        first.commit().unwrap();
        assert_eq!(contents(dir.path()), ["a=1"]);
    }
}
