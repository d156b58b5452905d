//! Opening the user's files, with the same errors whatever they are meant to hold.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub use crate::ffmpeg::UNTRUSTED_EXTENSION;

/// Why the bytes of a file could not be had.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum FileError {
    #[error("{path}: no such file")]
    Missing { path: PathBuf },
    #[error("{path}: this is a folder, not a file")]
    Directory { path: PathBuf },
    #[error("{path}: the file is empty")]
    Empty { path: PathBuf },
    #[error("{path}: the file is larger than the limit of {} MiB", limit >> 20)]
    TooLarge { path: PathBuf, limit: u64 },
    #[error("{path}: cannot read the file: {cause}")]
    Unreadable { path: PathBuf, cause: io::Error },
}

impl FileError {
    pub(crate) fn from_io(path: &Path, cause: io::Error) -> Self {
        match cause.kind() {
            io::ErrorKind::NotFound => Self::Missing { path: path.into() },
            _ => Self::Unreadable { path: path.into(), cause },
        }
    }
}

/// Opens a file or a pipe. The length is `None` for a pipe.
pub(crate) fn open(path: &Path) -> Result<(File, Option<u64>), FileError> {
    let metadata = path.metadata().map_err(|cause| FileError::from_io(path, cause))?;
    if metadata.is_dir() {
        return Err(FileError::Directory { path: path.into() });
    }
    let file = File::open(path).map_err(|cause| FileError::from_io(path, cause))?;
    Ok((file, metadata.is_file().then_some(metadata.len())))
}

/// Reads the first `count` bytes, or all that there are. An empty file is an error.
pub(crate) fn head(file: &File, path: &Path, count: u64) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::new();
    match file.take(count).read_to_end(&mut bytes) {
        Ok(0) => Err(FileError::Empty { path: path.into() }),
        Ok(_) => Ok(bytes),
        Err(cause) => Err(FileError::from_io(path, cause)),
    }
}

/// Reads a whole file of at most `limit` bytes.
pub(crate) fn read(path: &Path, limit: u64) -> Result<Vec<u8>, FileError> {
    let too_large = || FileError::TooLarge { path: path.into(), limit };
    let (file, length) = open(path)?;
    if length.is_some_and(|length| length > limit) {
        return Err(too_large());
    }
    let bytes = head(&file, path, limit + 1)?;
    if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
}
