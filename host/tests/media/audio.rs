//! Conversion, compressed formats and synthesized sound.

use std::f64::consts::TAU;
use std::io::Cursor;
use std::path::Path;
use std::time::Duration;

use glowcast_host::audio::Audio;
use hound::{SampleFormat, WavSpec, WavWriter};
use proptest::prelude::*;

use crate::support::{assert_says, damaged, drain, error_db, file, play, seeded, without_ffmpeg};

const FLAC: &[u8] = include_bytes!("data/tone.flac");
const MP3: &[u8] = include_bytes!("data/tone.mp3");
const UNTAGGED_MP3: &[u8] = include_bytes!("data/untagged.mp3");
const VORBIS: &[u8] = include_bytes!("data/tone.ogg");
const OPUS: &[u8] = include_bytes!("data/tone.opus");
const STEREO_MP3: &[u8] = include_bytes!("data/stereo.mp3");
const STEREO_VORBIS: &[u8] = include_bytes!("data/stereo.ogg");
const AAC: &[u8] = include_bytes!("data/aac.m4a");
const ALAC: &[u8] = include_bytes!("data/alac.m4a");
const MU_LAW: &[u8] = include_bytes!("data/mu-law.wav");

/// A fifth of a second of a tone, with one peak level for each channel.
fn tone_wav(rate_hz: u32, hz: f64, peaks: &[f64]) -> Vec<u8> {
    let spec = WavSpec {
        channels: peaks.len() as u16,
        sample_rate: rate_hz,
        bits_per_sample: 32,
        sample_format: SampleFormat::Float,
    };
    let mut bytes = Cursor::new(Vec::new());
    let mut writer = WavWriter::new(&mut bytes, spec).unwrap();
    for at in 0..rate_hz / 5 {
        let level = (TAU * hz * f64::from(at) / f64::from(rate_hz)).sin();
        peaks.iter().for_each(|peak| writer.write_sample((peak * level) as f32).unwrap());
    }
    writer.finalize().unwrap();
    bytes.into_inner()
}

fn peak_dbfs(samples: &[i16]) -> f64 {
    20.0 * (f64::from(samples.iter().map(|s| s.unsigned_abs()).max().unwrap()) / 32_768.0).log10()
}

#[test]
fn every_rate_keeps_level_timing_and_length() {
    for rate_hz in [8_000, 11_025, 22_050, 44_100, 44_101, 48_000, 96_000, 192_000, 768_000] {
        let (samples, warnings) = play(tone_wav(rate_hz, 997.0, &[0.89]));
        let error = error_db(&samples, 997.0, 0.89);
        assert!(error < -95.0, "{rate_hz} Hz: {error} dB");
        assert_eq!((samples.len(), warnings), (9_600, vec![]), "{rate_hz} Hz");
    }
}

#[test]
fn the_band_is_flat_to_15_khz_and_gone_by_17() {
    for rate_hz in [44_100, 48_000, 96_000] {
        for (hz, peak) in [(20.0, 0.9), (15_000.0, 0.9), (17_000.0, 0.0), (21_000.0, 0.0)] {
            let error = error_db(&play(tone_wav(rate_hz, hz, &[0.9])).0, hz, peak);
            assert!(error < -85.0, "{hz} Hz at {rate_hz} Hz: {error} dB");
        }
    }
}

#[test]
fn compressed_formats_keep_level_timing_and_length() {
    for (bytes, limit_db) in [(FLAC, -90.0), (MP3, -30.0), (VORBIS, -35.0), (MU_LAW, -35.0)] {
        let mut audio = Audio::open(&file(bytes)).unwrap();
        assert_eq!(audio.duration().unwrap().as_millis(), 250);
        let samples = drain(&mut audio);
        let error = error_db(&samples, 1_000.0, 0.5);
        assert!(error < limit_db, "{error} dB, not {limit_db}");
        assert!(samples.len().abs_diff(12_000) <= 2, "{} samples", samples.len());
        assert_eq!(audio.warnings(), [""; 0]);
    }
}

#[test]
fn joined_ogg_files_play_one_after_the_other() {
    let (samples, warnings) = play([VORBIS, VORBIS].concat());
    assert!(samples.len().abs_diff(24_000) <= 4, "{} samples", samples.len());
    assert_eq!(warnings, [""; 0]);
}

#[test]
fn joined_files_may_differ_in_channels_and_rate() {
    for (first, second) in [
        (MP3, STEREO_MP3),
        (STEREO_MP3, MP3),
        (UNTAGGED_MP3, STEREO_MP3),
        (VORBIS, STEREO_VORBIS),
        (STEREO_VORBIS, VORBIS),
    ] {
        let (samples, warnings) = play([first, second].concat());
        let tone = &samples[play(first).0.len()..];
        assert!((11_990..15_000).contains(&tone.len()), "{} samples", tone.len());
        let middle = &tone[4_000..8_800];
        let cycles = middle.windows(2).filter(|pair| pair[0] < 0 && pair[1] >= 0).count();
        assert!(cycles.abs_diff(100) <= 1, "{cycles} cycles");
        assert!((peak_dbfs(middle) + 6.0).abs() < 0.7, "{} dBFS", peak_dbfs(middle));
        assert_eq!(warnings, [""; 0]);
    }
}

#[test]
fn a_joined_part_in_another_format_ends_the_sound_with_a_warning() {
    let (samples, warnings) = play([VORBIS, OPUS].concat());
    assert!(samples.len().abs_diff(12_000) <= 2, "{} samples", samples.len());
    assert_says(warnings.concat(), "stops after 0.250 s: the part that is joined on");
}

#[test]
fn m4a_needs_no_ffmpeg() {
    without_ffmpeg("m4a_needs_no_ffmpeg", || {
        let (samples, warnings) = play(ALAC);
        assert_eq!((samples.len(), warnings), (12_000, vec![]));
        assert!(error_db(&samples, 1_000.0, 0.5) < -80.0);
        // The encoder's delay is 1,024 samples at 44.1 kHz.
        let (samples, warnings) = play(AAC);
        let error = error_db(&samples[1_115..][..12_000], 1_000.0, 0.5);
        assert!(error < -25.0, "{error} dB");
        assert_eq!(warnings, [""; 0]);
    });
}

#[test]
fn a_rare_format_is_named_with_how_to_install_ffmpeg() {
    without_ffmpeg("a_rare_format_is_named", || {
        for (bytes, cause) in [
            (OPUS, "Opus needs ffmpeg"),
            (&[b"#!AMR\n", &[0; 200][..]].concat(), "AMR needs ffmpeg"),
            (&b"Dear diary, ".repeat(20), "sound file, and any other format needs ffmpeg"),
        ] {
            let refusal = Audio::open(&file(bytes)).unwrap_err();
            assert_says(&refusal, cause);
            assert_says(&refusal, "apt install ffmpeg");
        }
        assert_eq!(play([&[0; 300], STEREO_MP3].concat()), play(STEREO_MP3));
    });
}

#[cfg(target_os = "linux")]
#[test]
fn a_pipe_may_hold_an_m4a_but_nothing_that_ffmpeg_reads() {
    use crate::support::pipe;

    assert_eq!(drain(&mut Audio::open(&pipe(AAC).0).unwrap()), play(AAC).0);
    assert_says(
        Audio::open(&pipe(OPUS).0).unwrap_err(),
        "Opus is read by ffmpeg, so it needs a file",
    );
}

#[test]
fn an_mp3_plays_past_its_supposed_end() {
    assert_eq!(Audio::open(&file(UNTAGGED_MP3)).unwrap().duration(), None);
    for (bytes, length) in [(UNTAGGED_MP3, 48_000), (&[MP3, MP3].concat(), 24_000)] {
        let played = play(bytes).0.len();
        assert!((length..length + 6_000).contains(&played), "{played} samples");
    }
}

#[test]
fn a_damaged_packet_is_skipped_with_a_warning() {
    let mut bytes = FLAC.to_vec();
    bytes[FLAC.len() / 2] ^= 0xff;
    let (samples, warnings) = play(bytes);
    assert!((9_000..11_000).contains(&samples.len()), "{} samples", samples.len());
    assert_says(warnings.concat(), "skipped damaged packets in 1 place");
}

#[test]
fn a_truncated_file_plays_what_it_has_and_warns() {
    for bytes in [FLAC, MP3, &tone_wav(48_000, 997.0, &[0.5])] {
        let (samples, warnings) = play(&bytes[..bytes.len() * 2 / 3]);
        assert!((2_000..9_000).contains(&samples.len()), "{} samples", samples.len());
        assert_says(warnings.concat(), "truncated");
    }
}

#[test]
fn loud_sound_saturates_and_warns() {
    let (samples, warnings) = play(tone_wav(48_000, 1_000.0, &[2.0]));
    assert_eq!([samples[4_812], samples[4_836]], [i16::MAX, i16::MIN]);
    assert_says(warnings.concat(), "clip, up to +6.0 dBFS");
    assert_eq!(play(tone_wav(48_000, 1_000.0, &[1.0])).1, [""; 0]);
}

#[test]
fn normalizing_puts_the_peak_at_minus_1_dbfs() {
    for peak in [0.001, 4.0] {
        let mut audio = Audio::open_normalized(&file(tone_wav(44_100, 997.0, &[peak]))).unwrap();
        assert!((peak_dbfs(&drain(&mut audio)) + 1.0).abs() < 0.001);
        assert_eq!(audio.warnings(), [""; 0]);
    }
    let mut silent = Audio::open_normalized(&file(tone_wav(48_000, 997.0, &[0.0]))).unwrap();
    assert_eq!(drain(&mut silent), [0; 9_600]);
}

#[test]
fn each_unplayable_file_is_named_with_its_own_cause() {
    let refusal = |path: &Path| Audio::open(path).unwrap_err().to_string();
    assert_eq!(refusal(Path::new("no such.wav")), "no such.wav: no such file");
    assert_eq!(refusal(Path::new(".")), ".: this is a folder, not a file");
    for (bytes, cause) in [
        (&b""[..], "the file is empty"),
        (b"Dear diary,", "not a WAV, AIFF, FLAC, MP3, M4A or Ogg Vorbis"),
        (&AAC[..100], "it has no index"),
        (&AAC[..2_000], "it has no index"),
        (&FLAC[..30], "damaged"),
        (&tone_wav(500, 100.0, &[0.5]), "the sample rate is 500 Hz"),
    ] {
        let path = file(bytes);
        assert_says(refusal(&path), cause);
        assert_says(refusal(&path), path.to_str().unwrap());
    }
}

#[test]
fn a_tone_is_exact() {
    let mut tone = Audio::tone(997.0, -6.0, Duration::from_millis(100));
    assert_eq!(tone.duration(), Some(Duration::from_millis(100)));
    let samples = drain(&mut tone);
    assert_eq!(samples.len(), 4_800);
    assert!(error_db(&samples, 997.0, 0.501_187) < -97.0);
}

#[test]
fn given_samples_are_played_untouched() {
    let samples = vec![i16::MIN, i16::MAX, 0, -1];
    assert_eq!(drain(&mut Audio::from_samples(samples.clone())), samples);
    assert_eq!(drain(&mut Audio::silence()), []);
}

#[test]
fn the_tune_has_headroom_and_no_clicks() {
    let samples = drain(&mut Audio::tune());
    assert_eq!(samples.len(), 6 * 48_000);
    assert!((peak_dbfs(&samples) + 3.0).abs() < 0.01);
    assert_eq!([samples[0], samples[samples.len() - 1]], [0, 0]);
    let bend = |s: &[i16]| (i32::from(s[0]) - 2 * i32::from(s[1]) + i32::from(s[2])).abs();
    assert!(samples.windows(3).map(bend).max().unwrap() < 1_500);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn damaged_compressed_sound_never_panics(
        bytes in prop::sample::select(vec![FLAC, MP3, VORBIS, MU_LAW, AAC, ALAC])
            .prop_flat_map(|bytes| damaged(bytes.to_vec())),
    ) {
        if let Ok(mut audio) = Audio::open(&file(bytes)) {
            while audio.read(&mut [0; 4_096]).is_ok_and(|count| count > 0) {}
        }
    }
}
