//! The many ways in which WAV files are written.

use std::time::Duration;

use glowcast_host::audio::Audio;
use proptest::prelude::*;

use crate::support::{assert_says, damaged, drain, file, seeded};

const PCM: u16 = 1;
const FLOAT: u16 = 3;
const FRAMES: usize = 480;
/// A quarter of full scale, in 16 bits.
const QUARTER: [u8; 2] = [0x00, 0x20];

fn chunk(id: &[u8; 4], size: u32, body: &[u8]) -> Vec<u8> {
    [id, &size.to_le_bytes(), body].concat()
}

/// The format chunk of mono sound at 48 kHz. The byte rate is 0, since nothing should rely on it.
fn format(tag: u16, sample_bytes: u16, bits: u16) -> Vec<u8> {
    let words = [tag, 1, 48_000, 0, 0, 0, sample_bytes, bits];
    chunk(b"fmt ", 16, words.map(u16::to_le_bytes).as_flattened())
}

fn data(sample: &[u8]) -> Vec<u8> {
    chunk(b"data", (sample.len() * FRAMES) as u32, &sample.repeat(FRAMES))
}

fn riff(chunks: &[Vec<u8>]) -> Vec<u8> {
    [b"RIFF\0\0\0\0WAVE".to_vec(), chunks.concat()].concat()
}

/// Checks that the file is whole, and holds one level throughout.
#[track_caller]
fn assert_steady(wav: Vec<u8>, level: i16) {
    let mut audio = Audio::open(&file(wav)).unwrap();
    assert_eq!(audio.duration(), Some(Duration::from_millis(10)));
    let samples = drain(&mut audio);
    assert_eq!((samples.len(), samples[FRAMES / 2], audio.warnings()), (FRAMES, level, vec![]));
}

#[test]
fn every_depth_has_the_same_full_scale() {
    for (tag, bits, sample) in [
        (PCM, 8, &[0x60][..]),
        (PCM, 12, &[0x00, 0xe0]),
        (PCM, 16, &[0x00, 0xe0]),
        (PCM, 24, &[0x01, 0x00, 0xe0]),
        (PCM, 32, &[0x01, 0x00, 0x00, 0xe0]),
        (FLOAT, 32, &(-0.25_f32).to_le_bytes()),
        (FLOAT, 64, &(-0.25_f64).to_le_bytes()),
    ] {
        assert_steady(riff(&[format(tag, sample.len() as u16, bits), data(sample)]), -8_192);
    }
}

#[test]
fn padded_24_bit_samples_are_found_at_either_end() {
    for sample in [[0x00, 0x01, 0x00, 0xe0], [0x01, 0x00, 0xe0, 0x00], [0x01, 0x00, 0xe0, 0xff]] {
        assert_steady(riff(&[format(PCM, 4, 24), data(&sample)]), -8_192);
    }
}

#[test]
fn a_wrong_frame_size_or_a_missing_depth_is_worked_out() {
    for frame_bytes in [0, 1, 4, 16] {
        assert_steady(riff(&[format(PCM, frame_bytes, 16), data(&QUARTER)]), 8_192);
    }
    assert_steady(riff(&[format(PCM, 8, 8), data(&[0xa0])]), 8_192);
    let oldest = chunk(b"fmt ", 14, &format(PCM, 2, 16)[8..22]);
    assert_steady(riff(&[oldest, data(&QUARTER)]), 8_192);
}

#[test]
fn g711_plays_whatever_the_length_of_its_format_chunk() {
    for (tag, code, level) in [(6, 0xd5, 8), (6, 0x35, -8_448), (7, 0xfe, 8), (7, 0x1f, -8_316)] {
        for extra in [0, 2, 4, 24] {
            let body = [&format(tag, 1, 8)[8..], &vec![0; extra]].concat();
            assert_steady(riff(&[chunk(b"fmt ", body.len() as u32, &body), data(&[code])]), level);
        }
    }
}

#[test]
fn rifx_is_big_endian_throughout() {
    for (tag, sample) in
        [(PCM, &[0x20, 0x01][..]), (PCM, &[0x20, 0x01, 0x00]), (FLOAT, &0.25003_f32.to_be_bytes())]
    {
        let bytes = sample.len() as u16;
        let words = [tag, 1, 0, 48_000, 0, 0, bytes, 8 * bytes].map(u16::to_be_bytes);
        let size = (u32::from(bytes) * FRAMES as u32).to_be_bytes();
        let header = [b"RIFX\0\0\0\0WAVEfmt \0\0\0\x10", words.as_flattened(), b"data", &size];
        assert_steady([header.concat(), sample.repeat(FRAMES)].concat(), 8_193);
    }
}

#[test]
fn wave64_has_long_names_and_sizes() {
    let chunk = |name: &[u8], body: &[u8]| {
        let size = (24 + body.len() as u64).to_le_bytes();
        [name, &[0xf3; 12], &size, body, &vec![0; body.len().wrapping_neg() % 8]].concat()
    };
    let wav = [
        [&b"riff\x2e\x91\xcf\x11\xa5\xd6\x28\xdb"[..], &[0; 12], b"wave", &[0xf3; 12]].concat(),
        chunk(b"junk", b"odd"),
        chunk(b"fmt ", &format(PCM, 2, 16)[8..]),
        chunk(b"data", &QUARTER.repeat(FRAMES)),
        chunk(b"junk", b"after the sound"),
    ];
    assert_steady(wav.concat(), 8_192);
}

#[test]
fn other_chunks_are_skipped_whether_padded_or_not() {
    for odd in [&b"abc\0"[..], b"abc"] {
        let other = || chunk(b"LIST", 3, odd);
        assert_steady(
            riff(&[other(), format(PCM, 2, 16), other(), data(&QUARTER), other()]),
            8_192,
        );
    }
}

#[test]
fn data_of_unknown_size_runs_to_the_end_of_the_file() {
    for size in [0, 0x7fff_f000, 0x7fff_ffff, 0xffff_ffff] {
        let data = chunk(b"data", size, &QUARTER.repeat(FRAMES));
        assert_steady(riff(&[format(PCM, 2, 16), data]), 8_192);
    }
}

#[test]
fn rf64_takes_its_size_from_the_ds64_chunk() {
    let sizes = chunk(b"ds64", 16, [0, 2 * FRAMES as u64].map(u64::to_le_bytes).as_flattened());
    let data = chunk(b"data", u32::MAX, &QUARTER.repeat(FRAMES + 9));
    let mut wav = riff(&[sizes, format(PCM, 2, 16), data]);
    for name in [b"RF64", b"BW64"] {
        wav[..4].copy_from_slice(name);
        assert_steady(wav.clone(), 8_192);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_pipe_plays_but_cannot_be_normalized() {
    let wav = riff(&[format(PCM, 2, 16), chunk(b"data", u32::MAX, &QUARTER.repeat(FRAMES))]);
    let pipe = || crate::support::pipe(&wav);
    let mut audio = Audio::open(&pipe().0).unwrap();
    assert_eq!((audio.duration(), drain(&mut audio).len()), (None, FRAMES));
    assert_says(Audio::open_normalized(&pipe().0).unwrap_err(), "not a pipe");
}

#[test]
fn a_sample_that_is_not_a_number_spoils_only_itself() {
    let mut wav = riff(&[format(FLOAT, 4, 32), data(&0.25_f32.to_le_bytes())]);
    wav[44..48].copy_from_slice(&f32::NAN.to_le_bytes());
    let mut audio = Audio::open(&file(wav)).unwrap();
    assert_eq!(drain(&mut audio)[FRAMES / 2], 8_192);
    assert_says(audio.warnings().concat(), "not numbers");
}

#[test]
fn a_broken_header_is_explained() {
    for (chunks, cause) in [
        (vec![format(PCM, 2, 16)], "ends before its data chunk"),
        (vec![data(&QUARTER)], "no valid format chunk"),
        (vec![chunk(b"fmt ", 16, &[0; 16]), data(&QUARTER)], "no valid format chunk"),
        (vec![format(0x7654, 2, 16), chunk(b"data", 2, &QUARTER)], "WAV format 0x7654"),
        (vec![format(PCM, 2, 16), data(&[])], "holds no samples"),
        (vec![format(PCM, 2, 16), data(&[]), chunk(b"LIST", 4, b"INFO")], "holds no samples"),
    ] {
        assert_says(Audio::open(&file(riff(&chunks))).unwrap_err(), cause);
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_damaged_header_never_panics(
        bytes in prop::sample::select(vec![PCM, 2, FLOAT, 6, 0x11, 0xfffe]).prop_flat_map(|tag| {
            damaged(riff(&[format(tag, 4, 32), chunk(b"data", 16, &[0x55; 16])]))
        }),
    ) {
        if let Ok(mut audio) = Audio::open(&file(bytes)) {
            prop_assert!(!drain(&mut audio).is_empty());
        }
    }
}
