//! Mixing channels down to one.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use crate::support::{assert_says, error_db, play};

const HZ: f64 = 997.0;

/// An extensible WAV at 48 kHz of a tone, whose channels have these peaks for 0.2 s each.
fn wav(mask: u32, parts: &[&[f64]]) -> Vec<u8> {
    let channels = parts[0].len() as u16;
    let (low, high) = (mask as u16, (mask >> 16) as u16);
    let format = [0xfffe, channels, 48_000, 0, 0, 0, 4 * channels, 32, 22, 32, low, high, 3];
    let mut wav = b"RIFF\0\0\0\0WAVEfmt \x28\0\0\0".to_vec();
    wav.extend([format.map(u16::to_le_bytes).as_flattened(), &[0; 14], b"data\0\0\0\0"].concat());
    for at in 0..9_600 * parts.len() {
        let level = (TAU * HZ * at as f64 / 48_000.0).sin();
        wav.extend(parts[at / 9_600].iter().flat_map(|peak| ((peak * level) as f32).to_le_bytes()));
    }
    wav
}

#[test]
fn each_loudspeaker_has_its_share() {
    let (front, center, surround, lfe) = (FRAC_1_SQRT_2, 1.0, 0.5, 0.0);
    for (mask, levels) in [
        (0, &[front, front][..]),
        (0xb, &[front, front, lfe]),
        (0, &[front, front, center, lfe, surround, surround]),
        (0x60f, &[front, front, center, lfe, surround, surround]),
        (0x707, &[front, front, center, surround, surround, surround]),
        (0x63f, &[front, front, center, lfe, surround, surround, surround, surround]),
        // A mask with too few loudspeakers, one of LFE alone, and too many channels to guess.
        (0x4, &[front, front]),
        (0x8, &[1.0]),
        (0, &[1.0; 10]),
    ] {
        for (channel, level) in levels.iter().enumerate() {
            let mut peaks = vec![0.0; levels.len()];
            peaks[channel] = 0.9;
            let (samples, warnings) = play(wav(mask, &[&peaks]));
            let error = error_db(&samples, HZ, 0.9 * level / levels.iter().sum::<f64>());
            assert!(error < -90.0, "channel {channel} of {mask:#x}: {error} dB");
            assert_eq!(warnings.concat().contains("only its LFE"), *level == lfe);
        }
    }
}

#[test]
fn the_same_sound_in_every_channel_keeps_its_level() {
    let (samples, warnings) = play(wav(0x3f, &[&[0.9; 6]]));
    assert!(error_db(&samples, HZ, 0.9) < -85.0);
    assert_eq!(warnings, [""; 0]);
}

#[test]
fn channels_in_opposite_phase_are_heard_with_a_warning() {
    for (peaks, heard) in [([0.5, -0.5], 0.5), ([0.4, -0.5], -0.5), ([0.002, -0.002], 0.002)] {
        let (samples, warnings) = play(wav(0x3, &[&peaks]));
        assert!(error_db(&samples, HZ, heard) < -90.0, "{peaks:?}");
        assert_says(warnings.concat(), "opposite phase");
    }
    let (samples, warnings) = play(wav(0x3, &[&[0.8, -0.2]]));
    assert!(error_db(&samples, HZ, 0.3) < -90.0);
    assert_eq!(warnings, [""; 0]);
}

#[test]
fn a_passage_in_opposite_phase_is_heard_and_the_mix_returns_without_a_click() {
    let (usual, opposed): (&[f64], &[f64]) = (&[0.2, 0.6], &[0.5, -0.5]);
    let (samples, _) = play(wav(0x3, &[usual, opposed, opposed, opposed, usual, usual]));
    let peak = |part: usize| samples[part * 9_600..][2_000..8_000].iter().max().unwrap();
    let peaks = [0, 3, 5].map(|part| (f64::from(*peak(part)) / 3_276.8).round());
    assert_eq!(peaks, [4.0, 5.0, 4.0]);
    // The file itself jumps where its parts meet.
    let steps = samples.chunks(9_600).flat_map(|part| part[100..9_500].windows(2));
    assert!(steps.map(|pair| pair[0].abs_diff(pair[1])).max().unwrap() < 2_300);
}
