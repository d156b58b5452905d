//! Sound from a file or a synthesizer, as the mono 48 kHz samples that the sign plays.
//!
//! A file is streamed a block at a time, so memory does not grow with its length:
//!
//! ```text
//! decode -> mix down -> resample -> low-pass -> gain -> round to 16 bits
//! ```

mod ahead;
mod codec;
mod decode;
mod low_pass;
mod mix;
mod open;
mod piped;
mod resample;
mod stream;
mod synth;
mod wav;

use std::fmt;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::ChildStdout;
use std::sync::LazyLock;
use std::time::Duration;

use glowcast_spec::sign::SAMPLE_HZ;

use crate::ffmpeg::{HOW_TO_INSTALL, Process};
use crate::file::FileError;
use ahead::Ahead;
use stream::Stream;

/// The sample rates that a file may have.
pub const RATES_HZ: RangeInclusive<u32> = 1_000..=768_000;

/// The formats that need no ffmpeg.
const FORMATS: &str = "WAV, AIFF, FLAC, MP3, M4A or Ogg Vorbis";

/// The peak of normalized sound.
const NORMAL_PEAK_DBFS: f64 = -1.0;

/// Why a sound file could not be played.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum AudioError {
    #[error(transparent)]
    File(#[from] FileError),
    #[error("{path}: not a {FORMATS} sound file")]
    NotAudio { path: PathBuf },
    #[error("{path}: {codec} is not supported; convert it to {FORMATS}")]
    UnsupportedCodec { path: PathBuf, codec: String },
    #[error("{path}: {format} needs ffmpeg, which is not on the PATH; {HOW_TO_INSTALL}")]
    NoFfmpeg { path: PathBuf, format: String },
    #[error("{path}: {format} is read by ffmpeg, so it needs a file and not a pipe")]
    NeedsFile { path: PathBuf, format: String },
    #[error("{path}: {cause}")]
    Ffmpeg { path: PathBuf, cause: String },
    #[error("{path}: the file has no sound")]
    NoSound { path: PathBuf },
    #[error("{path}: the sound file is damaged: {cause}")]
    Damaged { path: PathBuf, cause: String },
    #[error("{path}: the sound file holds no samples")]
    NoSamples { path: PathBuf },
    #[error(
        "{path}: the sample rate is {rate_hz} Hz, and must be {} to {} Hz",
        RATES_HZ.start(),
        RATES_HZ.end()
    )]
    Rate { path: PathBuf, rate_hz: u32 },
    #[error("{path}: normalizing reads the sound twice, so it needs a file and not a pipe")]
    NotRepeatable { path: PathBuf },
}

/// A mono sound at [`SAMPLE_HZ`], read once from start to end.
///
/// ```
/// use std::time::Duration;
/// use glowcast_host::audio::Audio;
///
/// let mut tone = Audio::tone(997.0, -1.0, Duration::from_millis(10));
/// assert_eq!(tone.read(&mut [0; 1024])?, 480);
/// # Ok::<(), glowcast_host::audio::AudioError>(())
/// ```
pub struct Audio {
    source: Source,
    duration: Option<Duration>,
}

enum Source {
    File(Box<Stream>),
    Ahead(Ahead),
    Samples(Box<dyn Iterator<Item = i16> + Send>),
}

impl Audio {
    /// Opens a sound file, to be played at the level that it has.
    ///
    /// WAV, AIFF, FLAC, MP3, M4A and Ogg Vorbis are built in. Opus and other formats are decoded
    /// by ffmpeg, if it is installed.
    pub fn open(path: &Path) -> Result<Self, AudioError> {
        open::stream(path, 1.0).map(Self::from_stream)
    }

    /// Opens a file to be played with its peak at -1 dBFS. Finding the peak reads all of it.
    pub fn open_normalized(path: &Path) -> Result<Self, AudioError> {
        let first_pass = open::stream(path, 1.0)?;
        if !path.is_file() {
            return Err(AudioError::NotRepeatable { path: path.into() });
        }
        let peak = first_pass.peak()?;
        let gain = if peak.is_normal() { amplitude(NORMAL_PEAK_DBFS) / peak } else { 1.0 };
        open::stream(path, gain).map(Self::from_stream)
    }

    /// Plays these samples exactly as they are.
    pub fn from_samples(samples: Vec<i16>) -> Self {
        Self::generate(samples.len() as u64, move |at| samples[at as usize])
    }

    /// A sine wave that starts at zero and peaks at `dbfs`.
    pub fn tone(hz: f64, dbfs: f64, length: Duration) -> Self {
        let peak = amplitude(dbfs);
        Self::generate(samples_in(length), move |at| quantize(peak * synth::sine(hz, seconds(at))))
    }

    /// Six seconds of music that peak at -3 dBFS.
    pub fn tune() -> Self {
        // Making it takes tens of milliseconds, which a live sign would add to every request.
        static TUNE: LazyLock<Vec<i16>> =
            LazyLock::new(|| synth::tune().into_iter().map(quantize).collect());
        Self::generate(TUNE.len() as u64, |at| TUNE[at as usize])
    }

    /// A sound that ends at once.
    pub fn silence() -> Self {
        Self::from_samples(Vec::new())
    }

    /// Has another thread decode the sound ahead of its time. An error then ends the sound, and is
    /// one of its [`warnings`](Self::warnings).
    #[must_use]
    pub fn read_ahead(self) -> Self {
        Self { duration: self.duration, source: Source::Ahead(Ahead::start(self)) }
    }

    /// Fills `out` unless the sound ends first, and returns the number of samples written.
    pub fn read(&mut self, out: &mut [i16]) -> Result<usize, AudioError> {
        match &mut self.source {
            Source::File(stream) => stream.read(out),
            Source::Samples(samples) | Source::Ahead(Ahead { samples, .. }) => {
                Ok(fill(out, samples))
            }
        }
    }

    /// The whole length, if it is known ahead.
    ///
    /// This is the file's own claim: only [`read`](Self::read) knows where the sound really ends.
    pub fn duration(&self) -> Option<Duration> {
        self.duration
    }

    /// What was wrong with the sound read so far: clipping, damage, channels that cancel or an
    /// early end.
    pub fn warnings(&self) -> Vec<String> {
        match &self.source {
            Source::File(stream) => stream.warnings(),
            Source::Ahead(ahead) => ahead.warnings.get().cloned().unwrap_or_default(),
            Source::Samples(_) => Vec::new(),
        }
    }

    /// Plays what ffmpeg decodes from `path`, as a WAV.
    pub(crate) fn from_ffmpeg(
        path: &Path,
        process: Process,
        output: ChildStdout,
        length: Option<Duration>,
    ) -> Result<Self, AudioError> {
        let decoder = piped::Piped::new(path, process, output, length)?;
        Stream::new(path, Box::new(decoder), 1.0).map(Self::from_stream)
    }

    fn from_stream(stream: Stream) -> Self {
        Self { duration: stream.duration(), source: Source::File(Box::new(stream)) }
    }

    fn generate(count: u64, sample: impl Fn(u64) -> i16 + Send + 'static) -> Self {
        let source = Source::Samples(Box::new((0..count).map(sample)));
        Self { source, duration: Duration::try_from_secs_f64(seconds(count)).ok() }
    }
}

impl fmt::Debug for Audio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Audio").field("duration", &self.duration).finish_non_exhaustive()
    }
}

/// Moves samples into `out` until either runs out, and counts them.
fn fill(out: &mut [i16], samples: impl Iterator<Item = i16>) -> usize {
    out.iter_mut().zip(samples).map(|(slot, sample)| *slot = sample).count()
}

/// The 16-bit sample nearest to `level`, saturating at full scale, which is 1.
fn quantize(level: f64) -> i16 {
    (level * 32_768.0).round() as i16
}

fn amplitude(dbfs: f64) -> f64 {
    10_f64.powf(dbfs / 20.0)
}

fn peak(levels: &[f64]) -> f64 {
    levels.iter().fold(0.0, |peak, level| level.abs().max(peak))
}

fn seconds(samples: u64) -> f64 {
    samples as f64 / f64::from(SAMPLE_HZ)
}

fn samples_in(length: Duration) -> u64 {
    (length.as_secs_f64() * f64::from(SAMPLE_HZ)).round() as u64
}
