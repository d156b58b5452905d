//! Sound that ffmpeg decodes, and hands over as a WAV.

use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::process::ChildStdout;
use std::time::Duration;

use super::decode::{Decoder, Event};
use super::{AudioError, wav};
use crate::ffmpeg::Process;

pub(super) struct Piped {
    path: PathBuf,
    process: Process,
    wav: Box<dyn Decoder>,
    duration: Option<Duration>,
    has_begun: bool,
}

impl Piped {
    pub fn new(
        path: &Path,
        mut process: Process,
        output: ChildStdout,
        duration: Option<Duration>,
    ) -> Result<Self, AudioError> {
        let wav = wav::open(path, BufReader::new(output), None).map_err(|error| {
            process.finish();
            process.complaint().map_or(error, |cause| damaged(path, cause))
        })?;
        Ok(Self { path: path.into(), process, wav, duration, has_begun: false })
    }
}

impl Decoder for Piped {
    fn duration(&self) -> Option<Duration> {
        self.duration
    }

    fn complaint(&self) -> Option<String> {
        self.process
            .complaint()
            .map(|cause| format!("some sound may be lost; ffmpeg says: {cause}"))
    }

    fn next(&mut self) -> Result<Event, AudioError> {
        if let sound @ Event::Sound(_) = self.wav.next()? {
            self.has_begun = true;
            return Ok(sound);
        }
        let succeeded = self.process.finish();
        match self.process.complaint() {
            Some(cause) if !self.has_begun => Err(damaged(&self.path, cause)),
            _ => Ok(Event::End { early: (!succeeded).then(|| "ffmpeg failed".into()) }),
        }
    }
}

fn damaged(path: &Path, cause: &str) -> AudioError {
    AudioError::Damaged { path: path.into(), cause: cause.into() }
}
