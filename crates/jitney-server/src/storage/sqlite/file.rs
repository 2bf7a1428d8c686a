//! The database's file, its lock, and the check that it is still the one that was opened.

use std::fs::{self, File, Metadata, TryLockError};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::{Error, Result};

/// What has happened to the file while it was in use.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Loss {
    /// Its path leads to another file or to none. Open connections can still read it.
    Moved,
    /// Something else was copied into it.
    Overwritten,
}

/// A database file that this process alone may write.
pub(crate) struct DatabaseFile {
    path: PathBuf,
    /// It stays open, since closing any handle of a file lifts the locks that SQLite has on it.
    file: File,
    /// The system lifts this lock however the process ends. It is on a file of its own, so that backups
    /// and queries can still read the database. Its text says which write-ahead log goes with which database.
    /// A process that only reads has none.
    lock: Option<File>,
    /// Why the file must not be used any more.
    lost: OnceLock<String>,
}

impl DatabaseFile {
    pub(in crate::storage) fn claim(given: &Path) -> Result<Self> {
        let unusable =
            |error| Error::input(format_args!("cannot open the database {}: {error}", given.display()));
        if !given.exists() {
            create_private(given).map_err(unusable)?;
        }
        // Every spelling of the path, and every symbolic link to it, must lead to the same lock.
        let path = given.canonicalize().map_err(unusable)?;
        if !path.is_file() {
            return Err(unusable(io::Error::other("it is not a file")));
        }
        let lock = create_private(&beside(&path, "-lock")).map_err(unusable)?;
        lock.try_lock().map_err(|error| match error {
            TryLockError::Error(error) => unusable(error),
            TryLockError::WouldBlock => Error::input(format_args!(
                "another jitney is already serving from {}; stop it or choose another database. \
                 A standby needs PostgreSQL",
                path.display()
            )),
        })?;
        let file = File::open(&path).map_err(unusable)?;
        let claimed = Self { path, file, lock: Some(lock), lost: OnceLock::new() };
        claimed.check_log_is_its_own()?;
        Ok(claimed)
    }

    /// A file that exists, and that a service may be writing.
    pub(in crate::storage) fn for_reading(path: &Path) -> Result<Self> {
        let file = File::open(path).map_err(|error| {
            Error::input(format_args!("cannot open the database {}: {error}", path.display()))
        })?;
        Ok(Self { path: path.into(), file, lock: None, lost: OnceLock::new() })
    }

    pub(in crate::storage) fn path(&self) -> &Path {
        &self.path
    }

    /// The identity of the write-ahead log.
    pub(super) fn log(&self) -> Option<u64> {
        fs::metadata(beside(&self.path, "-wal")).ok().as_ref().map(identity)
    }

    /// Notes that the present log goes with this database.
    pub(super) fn note_log(&self) -> io::Result<()> {
        let Some(mut lock) = self.lock.as_ref() else { return Ok(()) };
        lock.set_len(0)?;
        write!(lock, "{} {}", self.log().unwrap_or_default(), identity(&self.file.metadata()?))
    }

    /// SQLite would replay a killed service's log into a backup that was moved in since, and ruin it.
    fn check_log_is_its_own(&self) -> Result<()> {
        let note = self.lock.as_ref().and_then(|lock| io::read_to_string(lock).ok()).unwrap_or_default();
        let Some((log, database)) = note.split_once(' ') else { return Ok(()) };
        let own = self.file.metadata().map_err(Error::fault)?;
        if self.log() != Some(log.parse().unwrap_or_default()) || database.parse() == Ok(identity(&own)) {
            return Ok(());
        }
        Err(Error::input(format_args!(
            "{0}-wal has the last writes of another database, which {0} has replaced; put that one back, \
             or move {0}-wal and {0}-shm away",
            self.path.display()
        )))
    }

    /// For a file that is in WAL mode.
    pub(super) fn loss(&self) -> Option<Loss> {
        let [at_path, own] = [fs::metadata(&self.path), self.file.metadata()];
        match at_path {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Some(Loss::Moved),
            Ok(other) if own.is_ok_and(|own| identity(&own) != identity(&other)) => return Some(Loss::Moved),
            _ => {}
        }
        // Byte 18 of the header is 2 in WAL mode, and 1 in what `VACUUM INTO` writes.
        let mut header = [0; 19];
        let mut file = &self.file;
        match file.rewind().and_then(|()| file.read_exact(&mut header)) {
            Ok(()) => (header[18] != 2).then_some(Loss::Overwritten),
            Err(error) => (error.kind() == io::ErrorKind::UnexpectedEof).then_some(Loss::Overwritten),
        }
    }

    /// Makes an empty file beside the database, for a copy of it.
    pub(super) fn create_rescue_file(&self) -> io::Result<PathBuf> {
        let path = beside(&self.path, &format!("-rescued-{}", jiff::Timestamp::now().as_second()));
        create_private(&path).map(|_| path)
    }

    /// Stops all use of the file. Its log goes, so that it cannot be replayed into whatever is there now.
    pub(super) fn give_up(&self, reason: String) {
        let _ = self.lost.set(reason);
        for suffix in ["-wal", "-shm"] {
            let _ = fs::remove_file(beside(&self.path, suffix));
        }
    }

    /// Fails once the file has been given up.
    pub(super) fn check(&self) -> Result<()> {
        self.lost.get().map_or(Ok(()), |reason| Err(Error::fault(reason)))
    }

    /// Whether the path still leads to this file.
    pub(super) fn is_in_place(&self) -> bool {
        self.loss() != Some(Loss::Moved)
    }
}

fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// What tells a file from another that took its name.
#[cfg(unix)]
fn identity(metadata: &Metadata) -> u64 {
    std::os::unix::fs::MetadataExt::ino(metadata)
}

/// Windows lets nothing take the name of a file that SQLite has open.
#[cfg(not(unix))]
fn identity(_: &Metadata) -> u64 {
    0
}

/// Bookings say where people go, so other users of the machine do not get to read them.
fn create_private(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.create(true).read(true).append(true).open(path)
}
