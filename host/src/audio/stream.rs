//! A sound file on its way from the decoder to 16-bit samples.

use std::mem;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::decode::{Block, Decoder, Event};
use super::mix::Mixer;
use super::resample::Resampler;
use super::{AudioError, fill, peak, quantize};

/// Filtering moves a full-scale peak by a hair, which is not worth a warning.
const CLIP_LEVEL: f64 = 1.001;

pub(super) struct Stream {
    path: PathBuf,
    decoder: Box<dyn Decoder>,
    mixer: Mixer,
    /// For the rate of the latest sound.
    resampler: Option<Resampler>,
    gain: f64,
    /// Converted sound that has not been read yet.
    ready: Vec<f64>,
    ended: bool,
    decoded_s: f64,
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
    /// Decodes the start, so that a file with nothing to play is refused at once.
    pub fn new(path: &Path, decoder: Box<dyn Decoder>, gain: f64) -> Result<Self, AudioError> {
        let mut stream = Self {
            path: path.into(),
            decoder,
            mixer: Mixer::default(),
            resampler: None,
            gain,
            ready: Vec::new(),
            ended: false,
            decoded_s: 0.0,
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
        self.decoder.duration()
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
        let (peak_dbfs, end_s) = (20.0 * loudest.log10(), self.decoded_s);
        let warnings = [
            (*clipped > 0).then(|| {
                format!("{clipped} samples clip, up to {peak_dbfs:+.1} dBFS; normalize the sound")
            }),
            (*not_numbers > 0)
                .then(|| format!("{not_numbers} samples are not numbers, and play as silence")),
            (damaged > 0).then(|| format!("skipped damaged packets in {damaged} place(s)")),
            self.mixer.warning(),
            self.decoder.complaint(),
            early_end.as_ref().map(|why| format!("the sound stops after {end_s:.3} s: {why}")),
        ];
        let path = self.path.display();
        warnings.into_iter().flatten().map(|warning| format!("{path}: {warning}")).collect()
    }

    /// Decodes until some sound is ready. Returns false if there is no more.
    fn refill(&mut self) -> Result<bool, AudioError> {
        while self.ready.is_empty() && !self.ended {
            match self.decoder.next()? {
                Event::Sound(block) => self.convert(block)?,
                Event::Skipped => {}
                Event::End { early } => self.end(early),
            }
        }
        Ok(!self.ready.is_empty())
    }

    fn convert(&mut self, mut block: Block) -> Result<(), AudioError> {
        let rate_hz = block.rate_hz;
        // Files that are joined end to end may each have their own rate.
        if self.resampler.as_ref().is_none_or(|it| it.rate_hz() != rate_hz) {
            self.flush();
            self.resampler = Resampler::new(rate_hz);
        }
        let Some(resampler) = &mut self.resampler else {
            if self.decoded_s == 0.0 {
                return Err(AudioError::Rate { path: self.path.clone(), rate_hz });
            }
            self.end(Some(format!("its sample rate changes to {rate_hz} Hz")));
            return Ok(());
        };
        // One of these would spread through the filters to a whole block.
        for level in block.levels.iter_mut().filter(|level| !(**level as f32).is_finite()) {
            *level = 0.0;
            self.faults.not_numbers += 1;
        }
        let levels = self.mixer.mix(&block);
        self.decoded_s += levels.len() as f64 / f64::from(rate_hz);
        resampler.push(&levels, &mut self.ready);
        Ok(())
    }

    fn end(&mut self, early: Option<String>) {
        self.faults.early_end = early;
        self.flush();
        self.ended = true;
    }

    fn flush(&mut self) {
        if let Some(mut resampler) = self.resampler.take() {
            resampler.flush(&mut self.ready);
        }
    }
}

impl Faults {
    fn watch_for_clipping(&mut self, level: f64) {
        self.clipped += u64::from(level.abs() > CLIP_LEVEL);
        self.loudest = self.loudest.max(level.abs());
    }
}
