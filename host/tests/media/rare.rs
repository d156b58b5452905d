//! Sounds and images in the many formats that ffmpeg writes, some of which only it reads.

use std::fs;

use glowcast_host::audio::Audio;
use glowcast_host::sign::Show;

use crate::studio::Studio;
use crate::support::{assert_says, drain, error_db, file, letters_at, play, stage};

const TONE: &str = "0.5*sin(2*PI*1000*t)";

/// The bytes of half a second of sound. `channels` has a formula for each.
fn sound(channels: &str, options: &str) -> Vec<u8> {
    let studio = Studio::new();
    fs::read(studio.make(&[&format!("aevalsrc='{channels}':s=48000:d=0.5")], options)).unwrap()
}

/// The peak of a sine with the same power as the middle of the sound.
fn level(samples: &[i16]) -> f64 {
    let squares = samples[9_600..19_200].iter().map(|&it| (f64::from(it) / 32_768.0).powi(2));
    (squares.sum::<f64>() / 4_800.0).sqrt()
}

#[test]
fn lossless_sound_is_exact() {
    for options in [
        "-c:a pcm_s24le a.w64",
        "-c:a pcm_f64le -rf64 always a.wav",
        "-c:a pcm_s64le -write_bext 1 a.wav",
        "a.aiff",
        "a.caf",
        "a.au",
        "a.wv",
    ] {
        let (samples, warnings) = play(sound(TONE, options));
        assert_eq!((samples.len(), warnings), (24_000, vec![]), "{options}");
        assert!(error_db(&samples, 1_000.0, 0.5) < -85.0, "{options}");
    }
}

#[test]
fn lossy_sound_keeps_its_level_and_length() {
    for options in [
        "a.opus",
        "-c:a libopus a.webm",
        "-c:a pcm_alaw a.wav",
        "-c:a adpcm_ms a.wav",
        "-c:a adpcm_yamaha a.wav",
        "-c:a libmp3lame a.wav",
        "a.aac",
        "-movflags frag_keyframe+empty_moov a.m4a",
        "a.mp2",
        "a.ac3",
        "a.wma",
    ] {
        let (samples, warnings) = play(sound(TONE, options));
        assert!(samples.len().abs_diff(24_000) < 3_000, "{options}: {} samples", samples.len());
        assert!((level(&samples) - 0.5).abs() < 0.03, "{options}: {}", level(&samples));
        assert_eq!(warnings, [""; 0], "{options}");
    }
}

#[test]
fn surround_sound_is_mixed_alike_in_every_format() {
    let center_and_lfe = format!("0|0|{TONE}|0.5*sin(2*PI*50*t)|0|0");
    for options in ["a.wav", "a.flac", "a.ogg", "a.m4a", "-c:a alac a.m4a", "a.opus"] {
        let level = level(&play(sound(&center_and_lfe, options)).0);
        assert!((level - 0.146).abs() < 0.01, "{options}: {level}");
    }
}

#[test]
fn opus_has_a_length_can_be_normalized_and_does_not_cancel() {
    let path = file(sound(&format!("{TONE}|-{TONE}"), "a.opus"));
    let mut audio = Audio::open_normalized(&path).unwrap();
    assert!(audio.duration().unwrap().as_millis().abs_diff(500) < 10);
    assert!((0.8..0.9).contains(&level(&drain(&mut audio))));
    assert_says(audio.warnings().concat(), "opposite phase");
}

#[test]
fn a_file_with_no_sound_is_refused_with_its_cause() {
    let studio = Studio::new();
    for (path, cause) in [
        (&*studio.make(&["color=d=0.1"], "-c:v mpeg4 a.mp4"), "the file has no sound"),
        (&studio.make(&["testsrc=d=0.04"], "a.png"), "the file has no sound"),
        (&file("Dear diary, ".repeat(20)), "not a WAV"),
        (
            &file([b"wvpk", &[0; 200][..]].concat()),
            "damaged, or the installed ffmpeg cannot read WavPack",
        ),
    ] {
        assert_says(Audio::open(path).unwrap_err(), cause);
    }
}

#[test]
fn images_are_read_in_each_format_and_kind() {
    let studio = Studio::new();
    let halves = "color=red:32x16:d=0.04,format=rgb24,drawbox=16:0:16:16:lime:fill";
    for options in [
        "a.avif",
        "a.jp2",
        "a.pcx",
        "a.sgi",
        "a.sun",
        "a.webp",
        "-pix_fmt pal8 a.tiff",
        "-pix_fmt rgb48le -compression_algo lzw a.tiff",
        "-pix_fmt pal8 a.bmp",
        "-pix_fmt pal8 -f apng a.png",
        "-c:v png -pix_fmt rgba a.ico",
        "a.tga",
    ] {
        let path = file(fs::read(studio.make(&[halves], options)).unwrap());
        let show = Show::image(&stage(2, 1), &path).unwrap_or_else(|it| panic!("{options}: {it}"));
        assert_eq!(letters_at(&show, 0), ["RG"], "{options}");
    }
    let bitmap = studio.make(&["color=white:32x16:d=0.04"], "a.xbm");
    assert_eq!(letters_at(&Show::image(&stage(2, 1), &bitmap).unwrap(), 0), ["AA"]);
    let refusal = Show::image(&stage(2, 1), &file(b"\0\0\0\x1cftypavif")).unwrap_err();
    assert_says(refusal, "it is damaged, or the installed ffmpeg cannot read AVIF");
}
