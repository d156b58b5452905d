//! What the media tests share.

use std::f64::consts::TAU;
use std::io::Write;
use std::process::Command;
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

/// The name of a pipe that holds `bytes`, and its open end.
#[cfg(target_os = "linux")]
pub fn pipe(bytes: &[u8]) -> (std::path::PathBuf, std::io::PipeReader) {
    use std::os::fd::AsRawFd;

    let (reader, mut writer) = std::io::pipe().unwrap();
    writer.write_all(bytes).unwrap();
    (format!("/dev/fd/{}", reader.as_raw_fd()).into(), reader)
}

/// Runs `body` with nothing on the PATH. The other tests need theirs, so the one called `test`
/// runs again in a process of its own.
pub fn without_ffmpeg(test: &str, body: impl FnOnce()) {
    if std::env::var_os("PATH").is_some_and(|path| path == "nowhere") {
        return body();
    }
    let mut again = Command::new(std::env::current_exe().unwrap());
    let ran = again.arg(test).env("PATH", "nowhere").output().unwrap();
    assert_says(String::from_utf8_lossy(&ran.stdout), "ok. 1 passed");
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

/// All of a sound file's samples, and its warnings.
pub fn play(bytes: impl AsRef<[u8]>) -> (Vec<i16>, Vec<String>) {
    let mut audio = Audio::open(&file(bytes)).unwrap();
    (drain(&mut audio), audio.warnings())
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
