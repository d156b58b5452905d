//! What every sound decoder does, and the choice of one by a file's first bytes.

use std::io::{BufReader, Cursor, Read, Seek};
use std::path::Path;

use symphonia::core::io::ReadOnlySource;

use super::{AudioError, codec, wav};
use crate::file::{self, FileError};

/// A source of mono sound at the file's own rate.
pub(super) trait Decoder: Send {
    fn rate_hz(&self) -> u32;

    /// The number of frames that the file claims to hold. A frame is one sample of each channel.
    fn frames(&self) -> Option<u64>;

    /// How many times so far some sound could not be decoded, and was skipped.
    fn damaged_places(&self) -> u64 {
        0
    }

    /// Any other fault that the decoder has met so far.
    fn complaint(&self) -> Option<String> {
        None
    }

    /// Decodes a little more. Not called again after [`Event::End`].
    fn next(&mut self) -> Result<Event, AudioError>;
}

pub(super) enum Event {
    /// The next levels, with full scale at 1.
    Sound(Vec<f64>),
    /// No more sound, with the reason if there should have been more.
    End { early: Option<String> },
}

impl Event {
    /// The mean of the channels in each frame.
    pub fn mixed_down(interleaved: &[f64], channels: usize) -> Self {
        let mean = |frame: &[f64]| frame.iter().sum::<f64>() / channels as f64;
        Self::Sound(interleaved.chunks_exact(channels.max(1)).map(mean).collect())
    }

    /// The end, which is early if the file promised `more`.
    pub fn end(more: bool) -> Self {
        Self::End { early: more.then(|| "the file is truncated or damaged".into()) }
    }
}

pub(super) fn open(path: &Path) -> Result<Box<dyn Decoder>, AudioError> {
    let (mut file, length) = file::open(path)?;
    let head = file::head(&file, path, wav::SIGNATURE_BYTES)?;
    if wav::is_signature(&head) {
        wav::open(path, BufReader::new(file), length)
    } else if head.get(4..8) == Some(b"ftyp") {
        // Searching such a file for MP3 frames would find false ones.
        Err(AudioError::UnsupportedCodec { path: path.into(), codec: "MP4 or M4A".into() })
    } else if length.is_some() {
        file.rewind().map_err(|cause| FileError::from_io(path, cause))?;
        codec::open(path, Box::new(file))
    } else {
        codec::open(path, Box::new(ReadOnlySource::new(Cursor::new(head).chain(file))))
    }
}
