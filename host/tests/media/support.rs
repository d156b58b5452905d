//! What the media tests share.

use std::f64::consts::TAU;
use std::io::Write;
use std::time::Duration;

use glowcast_host::audio::Audio;
use glowcast_host::sign::{Show, Stage};
use glowcast_spec::sign::{Palette, SAMPLE_HZ};
use tempfile::{Builder, TempPath};

pub use crate::fuzz::{damaged, seeded};

/// A temporary file with an awkward name, and an extension that says nothing of its content.
pub fn file(bytes: impl AsRef<[u8]>) -> TempPath {
    let mut file = Builder::new().prefix("smörgås bord ").suffix(".dat").tempfile().unwrap();
    file.write_all(bytes.as_ref()).unwrap();
    file.into_temp_path()
}

#[track_caller]
pub fn assert_says(message: impl ToString, part: &str) {
    let message = message.to_string();
    assert!(message.contains(part), "{message:?} does not say {part:?}");
}

pub fn stage(width: usize, height: usize) -> Stage {
    Stage::new(width, height, Palette::RedGreen)
}

pub fn true_color(width: usize, height: usize) -> Stage {
    Stage::new(width, height, Palette::TrueColor)
}

pub fn letters_at(show: &Show, milliseconds: u64) -> Vec<String> {
    show.picture_at(Duration::from_millis(milliseconds)).letters()
}

pub fn drain(audio: &mut Audio) -> Vec<i16> {
    let (mut samples, mut block) = (Vec::new(), [0; 1000]);
    loop {
        let count = audio.read(&mut block).unwrap();
        samples.extend_from_slice(&block[..count]);
        if count < block.len() {
            assert_eq!(audio.read(&mut block).unwrap(), 0, "only the last read may be short");
            return samples;
        }
    }
}

/// The RMS distance from a sine that starts at zero, in dB relative to a full-scale one.
///
/// It is small only if level, frequency and delay are all right. The ringing ends are left out.
pub fn error_db(samples: &[i16], hz: f64, peak: f64) -> f64 {
    let middle = samples.len() / 4..samples.len() * 3 / 4;
    let ideal = |at: usize| peak * (TAU * hz * at as f64 / f64::from(SAMPLE_HZ)).sin();
    let errors = middle.clone().map(|at| f64::from(samples[at]) / 32_768.0 - ideal(at));
    10.0 * (2.0 * errors.map(|error| error * error).sum::<f64>() / middle.len() as f64).log10()
}
