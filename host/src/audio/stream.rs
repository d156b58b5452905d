//! A sound file on its way from the decoder to 16-bit samples.

use std::mem;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::decode::{self, Decoder, Event};
use super::resample::Resampler;
use super::{AudioError, fill, peak, quantize};

/// Filtering moves a full-scale peak by a hair, which is not worth a warning.
const CLIP_LEVEL: f64 = 1.001;

pub(super) struct Stream {
    path: PathBuf,
    decoder: Box<dyn Decoder>,
    rate_hz: u32,
    resampler: Resampler,
    gain: f64,
    /// Converted sound that has not been read yet.
    ready: Vec<f64>,
    ended: bool,
    frames: u64,
    faults: Faults,
}

#[derive(Default)]
struct Faults {
    clipped: u64,
    loudest: f64,
    not_numbers: u64,
    early_end: Option<String>,
}

impl Stream {
    /// Opens a file and decodes its start, so that one with nothing to play is refused at once.
    pub fn open(path: &Path, gain: f64) -> Result<Self, AudioError> {
        Self::new(path, decode::open(path)?, gain)
    }

    pub fn new(path: &Path, decoder: Box<dyn Decoder>, gain: f64) -> Result<Self, AudioError> {
        let rate_hz = decoder.rate_hz();
        let path = PathBuf::from(path);
        let Some(resampler) = Resampler::new(rate_hz) else {
            return Err(AudioError::Rate { path, rate_hz });
        };
        let mut stream = Self {
            path,
            decoder,
            rate_hz,
            resampler,
            gain,
            ready: Vec::new(),
            ended: false,
            frames: 0,
            faults: Faults::default(),
        };
        if stream.refill()? {
            Ok(stream)
        } else if stream.decoder.damaged_places() > 0 {
            Err(AudioError::Damaged { path: stream.path, cause: "none of it decodes".into() })
        } else {
            Err(AudioError::NoSamples { path: stream.path })
        }
    }

    pub fn duration(&self) -> Option<Duration> {
        Duration::try_from_secs_f64(self.seconds(self.decoder.frames()?)).ok()
    }

    /// The highest level in the rest of the sound, before gain.
    pub fn peak(mut self) -> Result<f64, AudioError> {
        let mut highest = 0.0;
        while self.refill()? {
            highest = peak(&mem::take(&mut self.ready)).max(highest);
        }
        Ok(highest)
    }

    pub fn read(&mut self, out: &mut [i16]) -> Result<usize, AudioError> {
        let mut filled = 0;
        while filled < out.len() && self.refill()? {
            let count = self.ready.len().min(out.len() - filled);
            let levels = self.ready.drain(..count).map(|level| level * self.gain);
            let levels = levels.inspect(|&level| self.faults.watch_for_clipping(level));
            filled += fill(&mut out[filled..], levels.map(quantize));
        }
        Ok(filled)
    }

    pub fn warnings(&self) -> Vec<String> {
        let Faults { clipped, loudest, not_numbers, early_end } = &self.faults;
        let damaged = self.decoder.damaged_places();
        let (peak_dbfs, end_s) = (20.0 * loudest.log10(), self.seconds(self.frames));
        let warnings = [
            (*clipped > 0).then(|| {
                format!("{clipped} samples clip, up to {peak_dbfs:+.1} dBFS; normalize the sound")
            }),
            (*not_numbers > 0)
                .then(|| format!("{not_numbers} samples are not numbers, and play as silence")),
            (damaged > 0).then(|| format!("skipped damaged packets in {damaged} place(s)")),
            self.decoder.complaint(),
            early_end.as_ref().map(|why| format!("the sound stops after {end_s:.3} s: {why}")),
        ];
        let path = self.path.display();
        warnings.into_iter().flatten().map(|warning| format!("{path}: {warning}")).collect()
    }

    fn seconds(&self, frames: u64) -> f64 {
        frames as f64 / f64::from(self.rate_hz)
    }

    /// Decodes until some sound is ready. Returns false if there is no more.
    fn refill(&mut self) -> Result<bool, AudioError> {
        while self.ready.is_empty() && !self.ended {
            match self.decoder.next()? {
                Event::Sound(mut levels) => {
                    // One of these would spread through the filters to a whole block.
                    for level in levels.iter_mut().filter(|level| !(**level as f32).is_finite()) {
                        *level = 0.0;
                        self.faults.not_numbers += 1;
                    }
                    self.frames += levels.len() as u64;
                    self.resampler.push(&levels, &mut self.ready);
                }
                Event::End { early } => {
                    self.faults.early_end = early;
                    self.resampler.flush(&mut self.ready);
                    self.ended = true;
                }
            }
        }
        Ok(!self.ready.is_empty())
    }
}

impl Faults {
    fn watch_for_clipping(&mut self, level: f64) {
        self.clipped += u64::from(level.abs() > CLIP_LEVEL);
        self.loudest = self.loudest.max(level.abs());
    }
}
