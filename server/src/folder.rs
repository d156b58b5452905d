//! The state folder: one server at a time has it, and its files are replaced whole or not at all.

use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::refusal;

/// Of every JSON file in the folder.
const VERSION: u64 = 1;
/// What a file is called until it is whole.
const UNFINISHED: &str = ".glowcast-unfinished-";

/// Why the state folder cannot be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum StateError {
    #[error("{path}: {cause}")]
    Io { path: PathBuf, cause: io::Error },
    #[error("{path}: another `glowcast serve` has this folder; stop it, or give another --state")]
    InUse { path: PathBuf },
    #[error("{path}: {cause}; repair the file, or move it away to go on without it")]
    Damaged { path: PathBuf, cause: String },
    #[error("{path}: it has version {version}, and this glowcast knows only {VERSION}; update it")]
    Newer { path: PathBuf, version: u64 },
}

pub(crate) struct Folder {
    path: PathBuf,
    /// The system lets go of it however the process ends.
    _lock: File,
}

impl Folder {
    pub fn open(path: &Path) -> Result<Self, StateError> {
        let failed = |cause| StateError::Io { path: path.into(), cause };
        fs::create_dir_all(path).map_err(failed)?;
        let lock =
            File::options().append(true).create(true).open(path.join("lock")).map_err(failed)?;
        lock.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => StateError::InUse { path: path.into() },
            TryLockError::Error(cause) => failed(cause),
        })?;
        let folder = Self { path: path.into(), _lock: lock };
        for name in folder.names()?.iter().filter(|name| name.starts_with(UNFINISHED)) {
            fs::remove_file(folder.join(name)).map_err(failed)?;
        }
        Ok(folder)
    }

    pub fn join(&self, name: &str) -> PathBuf {
        self.path.join(name)
    }

    pub fn names(&self) -> Result<Vec<String>, StateError> {
        let name = |entry: fs::DirEntry| entry.file_name().to_string_lossy().into_owned();
        let names = fs::read_dir(&self.path).and_then(|all| all.map(|it| it.map(name)).collect());
        names.map_err(|cause| StateError::Io { path: self.path.clone(), cause })
    }

    /// A file that only its owner can read, and that is removed unless it is [kept](Self::keep).
    pub fn begin(&self, suffix: &str) -> io::Result<tempfile::NamedTempFile> {
        tempfile::Builder::new().prefix(UNFINISHED).suffix(suffix).tempfile_in(&self.path)
    }

    pub fn keep(&self, file: tempfile::NamedTempFile, name: &str) -> io::Result<()> {
        file.as_file().sync_all()?;
        file.persist(self.join(name))?;
        // This makes the new name outlast a power cut. Not every system can do it.
        let _ = File::open(&self.path).and_then(|folder| folder.sync_all());
        Ok(())
    }

    pub fn write(&self, name: &str, bytes: &[u8]) -> io::Result<()> {
        let mut file = self.begin("")?;
        file.write_all(bytes)?;
        self.keep(file, name)
    }

    /// `None` if there is no such file.
    pub fn read(&self, name: &str) -> Result<Option<Vec<u8>>, StateError> {
        match fs::read(self.join(name)) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(None),
            read => read.map(Some).map_err(|cause| StateError::Io { path: self.join(name), cause }),
        }
    }

    /// Writes an object as JSON, with the version.
    pub fn save(&self, name: &str, content: &impl Serialize) -> io::Result<()> {
        let mut value = serde_json::to_value(content)?;
        value["version"] = VERSION.into();
        self.write(name, format!("{value:#}\n").as_bytes())
    }

    pub fn load<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>, StateError> {
        let Some(bytes) = self.read(name)? else { return Ok(None) };
        let damaged = |cause: String| StateError::Damaged { path: self.join(name), cause };
        let mut object: serde_json::Map<String, Value> =
            refusal::parse(&bytes).map_err(|refusal| damaged(refusal.cause))?;
        match object.shift_remove("version").as_ref().and_then(Value::as_u64) {
            Some(VERSION) => serde_path_to_error::deserialize(Value::Object(object))
                .map(Some)
                .map_err(|error| damaged(error.to_string())),
            Some(version @ VERSION..) => Err(StateError::Newer { path: self.join(name), version }),
            _ => Err(damaged("it has no version".into())),
        }
    }
}

/// Unguessable hexadecimal digits, two for each of `BYTES`.
pub(crate) fn random_name<const BYTES: usize>() -> io::Result<String> {
    let mut bytes = [0; BYTES];
    getrandom::fill(&mut bytes).map_err(|cause| io::Error::other(cause.to_string()))?;
    Ok(bytes.map(|byte| format!("{byte:02x}")).concat())
}
