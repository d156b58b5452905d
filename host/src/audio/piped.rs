//! Sound that ffmpeg decodes.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::ChildStdout;

use glowcast_spec::sign::SAMPLE_HZ;

use super::AudioError;
use super::decode::{Decoder, Event};
use crate::ffmpeg::Process;
use crate::file::FileError;

/// 1,024 samples, which is one block of the resampler.
const BLOCK_BYTES: u64 = 4_096;

pub(super) struct Piped {
    path: PathBuf,
    process: Process,
    output: ChildStdout,
    frames: Option<u64>,
    has_begun: bool,
}

impl Piped {
    pub fn new(path: &Path, process: Process, output: ChildStdout, frames: Option<u64>) -> Self {
        Self { path: path.into(), process, output, frames, has_begun: false }
    }
}

impl Decoder for Piped {
    fn rate_hz(&self) -> u32 {
        SAMPLE_HZ
    }

    fn frames(&self) -> Option<u64> {
        self.frames
    }

    fn complaint(&self) -> Option<String> {
        self.process
            .complaint()
            .map(|cause| format!("some sound may be lost; ffmpeg says: {cause}"))
    }

    fn next(&mut self) -> Result<Event, AudioError> {
        let mut bytes = Vec::new();
        let read = self.output.by_ref().take(BLOCK_BYTES).read_to_end(&mut bytes);
        if read.map_err(|cause| FileError::from_io(&self.path, cause))? > 0 {
            self.has_begun = true;
            let levels = bytes.as_chunks().0.iter().map(|&level| f32::from_le_bytes(level).into());
            return Ok(Event::Sound(levels.collect()));
        }
        let succeeded = self.process.finish();
        match self.process.complaint() {
            Some(cause) if !self.has_begun => {
                Err(AudioError::Damaged { path: self.path.clone(), cause: cause.into() })
            }
            _ => Ok(Event::End { early: (!succeeded).then(|| "ffmpeg failed".into()) }),
        }
    }
}
