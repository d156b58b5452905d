//! A WAV file, written as the simulation runs.

use std::io::{Seek, Write};

use anyhow::{Context, Result, ensure};
use glowcast_spec::sign::SAMPLE_HZ;
use hound::{SampleFormat, WavSpec, WavWriter};

const CANNOT_WRITE: &str = "cannot write the recording";
/// A WAV file's length is a 32-bit count of bytes, which runs out soon after this.
const LONGEST_HOURS: u64 = 12;

/// Streams sound into a mono 48 kHz 16-bit WAV file, in constant memory.
pub(crate) struct Recording<W: Write + Seek> {
    wav: WavWriter<W>,
    envelope: Envelope,
}

impl<W: Write + Seek> Recording<W> {
    pub(crate) fn new(writer: W) -> Result<Self> {
        let spec = WavSpec {
            channels: 1,
            sample_rate: SAMPLE_HZ,
            bits_per_sample: 16,
            sample_format: SampleFormat::Int,
        };
        let wav = WavWriter::new(writer, spec).context(CANNOT_WRITE)?;
        Ok(Self { wav, envelope: Envelope { spans: Vec::new(), span_samples: 1, samples: 0 } })
    }

    /// Appends samples, clipping those beyond +/-1.
    pub(crate) fn push(&mut self, samples: &[f32]) -> Result<()> {
        let room = LONGEST_HOURS * 3600 * u64::from(SAMPLE_HZ) - self.envelope.samples;
        ensure!(samples.len() as u64 <= room, "a recording holds {LONGEST_HOURS} hours at most");
        for sample in samples.iter().map(|sample| sample.clamp(-1.0, 1.0)) {
            self.wav.write_sample((sample * 32_768.0).round() as i16).context(CANNOT_WRITE)?;
            self.envelope.push(sample);
        }
        Ok(())
    }

    /// Completes the header, flushes the writer, and returns the outline of the sound.
    pub(crate) fn finish(self) -> Result<Envelope> {
        self.wav.finalize().context(CANNOT_WRITE)?;
        Ok(self.envelope)
    }
}

/// The outline of a sound of any length: its lowest and highest sample in each span of time.
#[derive(Debug)]
pub(crate) struct Envelope {
    spans: Vec<(f32, f32)>,
    span_samples: u64,
    samples: u64,
}

impl Envelope {
    /// About one to a pixel of a plot. At this many, neighbors merge.
    const MOST_SPANS: usize = 1024;

    /// The start in seconds, the lowest sample and the highest sample of each span.
    pub(crate) fn spans(&self) -> impl DoubleEndedIterator<Item = (f64, f32, f32)> {
        let span_s = self.span_samples as f64 / f64::from(SAMPLE_HZ);
        self.spans.iter().enumerate().map(move |(n, &(low, high))| (n as f64 * span_s, low, high))
    }

    fn push(&mut self, sample: f32) {
        let union = |a: (f32, f32), b: (f32, f32)| (a.0.min(b.0), a.1.max(b.1));
        if self.samples == self.span_samples * Self::MOST_SPANS as u64 {
            self.spans = self.spans.chunks(2).map(|pair| union(pair[0], pair[1])).collect();
            self.span_samples *= 2;
        }
        match self.spans.get_mut((self.samples / self.span_samples) as usize) {
            Some(span) => *span = union(*span, (sample, sample)),
            None => self.spans.push((sample, sample)),
        }
        self.samples += 1;
    }
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use super::*;
    use crate::report::small_disk;

    #[test]
    fn samples_read_back_and_loud_ones_clip() {
        let mut file = Cursor::new(Vec::new());
        let mut recording = Recording::new(&mut file).unwrap();
        recording.push(&[0.0, 0.5, -0.25]).unwrap();
        recording.push(&[1.5, -1.5]).unwrap();
        recording.finish().unwrap();

        let wav = hound::WavReader::new(file.get_ref().as_slice()).unwrap();
        assert_eq!((wav.spec().sample_rate, wav.spec().channels), (48_000, 1));
        let samples: Vec<i16> = wav.into_samples().map(Result::unwrap).collect();
        assert_eq!(samples, [0, 16_384, -8_192, 32_767, -32_768]);
    }

    #[test]
    fn the_envelope_stays_small_and_keeps_a_lone_click_in_its_place() {
        let mut sound = vec![0.0; 480_000];
        sound[144_000] = -0.75;
        let mut recording = Recording::new(Cursor::new(Vec::new())).unwrap();
        recording.push(&sound).unwrap();
        let envelope = recording.finish().unwrap();

        assert!((512..=1024).contains(&envelope.spans().count()));
        let loud: Vec<_> = envelope.spans().filter(|(_, low, high)| low != high).collect();
        assert!(matches!(loud[..], [(2.98..=3.0, -0.75, 0.0)]), "{loud:?}");
    }

    #[test]
    fn a_full_disk_is_an_error() {
        let mut recording = Recording::new(small_disk(100)).unwrap();
        recording.push(&[0.0; 100]).unwrap();
        assert_eq!(recording.finish().unwrap_err().to_string(), CANNOT_WRITE);
    }
}
