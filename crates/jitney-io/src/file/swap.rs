//! Exchanges several files of a folder so that old and new ones are never seen together.
//!
//! The folder cannot be swapped whole, because users keep their own files in it. So all old files move out
//! and then all new ones move in, under a journal from which a broken exchange is undone.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

#[derive(Debug)]
pub(super) struct Swap {
    folder: PathBuf,
    staging: PathBuf,
    new: PathBuf,
    old: PathBuf,
    /// Names the new files, and exists only during an exchange.
    journal: PathBuf,
}

impl Swap {
    /// Undoes what an interrupted run left, and finds out at once whether the folder can be written.
    pub(super) fn recover(folder: &Path) -> io::Result<Self> {
        let staging = folder.join(".jitney-staging");
        let [new, old, journal] = ["new", "old", "journal"].map(|name| staging.join(name));
        let swap = Self { folder: folder.into(), staging, new, old, journal };
        fs::create_dir_all(&swap.staging)?;
        swap.abandon()?;
        Ok(swap)
    }

    pub(super) fn create(&self, name: &str) -> io::Result<File> {
        fs::create_dir_all(&self.new)?;
        File::create(self.new.join(name))
    }

    /// Removes the `stale` files and puts the `fresh` ones in place, in their order.
    pub(super) fn exchange(&self, stale: &[String], fresh: &[String]) -> io::Result<()> {
        let moved = self
            .begin(stale, fresh)
            .and_then(|moves| moves.iter().try_for_each(|(from, to)| fs::rename(from, to)));
        let done = moved.and_then(|()| fs::remove_file(&self.journal));
        // With the journal gone there is nothing to undo, and a failure to tidy up costs no result.
        let _ = self.abandon();
        done
    }

    /// Writes the journal and lists the moves. The last file to come is the first to go, so it marks a whole set.
    fn begin(&self, stale: &[String], fresh: &[String]) -> io::Result<Vec<(PathBuf, PathBuf)>> {
        fs::create_dir_all(&self.old)?;
        let draft = self.journal.with_extension("draft");
        fs::write(&draft, fresh.join("\n"))?;
        fs::rename(draft, &self.journal)?;
        let going = fresh.iter().rev().chain(stale).map(|name| (self.folder.join(name), self.old.join(name)));
        let coming = fresh.iter().map(|name| (self.new.join(name), self.folder.join(name)));
        Ok(going.filter(|(file, _)| file.symlink_metadata().is_ok()).chain(coming).collect())
    }

    /// Undoes an unfinished exchange, and drops the files that were never put in place.
    pub(super) fn abandon(&self) -> io::Result<()> {
        if self.journal.exists() {
            for name in read_names(&self.journal)? {
                let placed = self.folder.join(&name);
                let staged = self.new.join(&name);
                if placed.exists() && !staged.exists() {
                    fs::rename(placed, staged)?;
                }
            }
            for file in fs::read_dir(&self.old)? {
                let file = file?;
                fs::rename(file.path(), self.folder.join(file.file_name()))?;
            }
            fs::remove_file(&self.journal)?;
        }
        if self.staging.exists() { fs::remove_dir_all(&self.staging) } else { Ok(()) }
    }
}

/// Whether the name stays inside its folder.
pub(super) fn is_plain_name(name: &str) -> bool {
    Path::new(name).file_name().is_some_and(|last| last == name) && !name.contains('\n')
}

/// The file names in a list, which need not exist.
pub(super) fn read_names(list: &Path) -> io::Result<Vec<String>> {
    let bytes = if list.exists() { fs::read(list)? } else { Vec::new() };
    Ok(String::from_utf8_lossy(&bytes).lines().filter(|name| is_plain_name(name)).map(String::from).collect())
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn an_exchange_that_stops_after_any_move_is_undone() {
        // Two old files go and two new ones come.
        for moves_made in 0..=4 {
            let dir = tempfile::tempdir().unwrap();
            let read = |name| fs::read_to_string(dir.path().join(name)).ok();
            let swap = Swap::recover(dir.path()).unwrap();
            for (old, new) in [("both", "both"), ("stale", "added")] {
                fs::write(dir.path().join(old), "old").unwrap();
                swap.create(new).unwrap().write_all(b"new").unwrap();
            }
            let moves = swap.begin(&["stale".into()], &["added".into(), "both".into()]).unwrap();
            moves[..moves_made].iter().for_each(|(from, to)| fs::rename(from, to).unwrap());
            let seen: String = ["both", "stale", "added"].into_iter().filter_map(read).collect();
            assert!(!(seen.contains("old") && seen.contains("new")));

            Swap::recover(dir.path()).unwrap();
            assert_eq!([read("both").unwrap(), read("stale").unwrap()], ["old", "old"]);
            assert_eq!(fs::read_dir(&dir).unwrap().count(), 2);
        }
    }
}
