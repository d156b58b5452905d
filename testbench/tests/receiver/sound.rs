use glowcast_host::audio::Audio;
use glowcast_spec::receiver::ReceiverParams;
use glowcast_spec::sign::{Color, Modulator, SignParams};
use glowcast_spec::time::{MICROSECOND, MILLISECOND, NANOSECOND};
use glowcast_testbench::receiver::Beam;
use glowcast_testbench::sign::meter::tone_in_audio;

use crate::support::*;

#[test]
fn a_sign_on_an_unrelated_clock_gives_well_over_55_db_on_both_outputs() {
    let sign = SignParams::default().with_modulator(Modulator::Fine);
    for ppm in [-83.0, 37.0] {
        let mut beam = Beam::default();
        beam.ppm = ppm;
        let (show, audio) = (text_on(Color::Green), tone(997.0, -1.0));
        let heard = listen_with(ReceiverParams::default(), sign, show, audio, &beam);
        for sound in [heard.i2s, heard.sigma_delta] {
            let tone = tone_in_audio(&sound, 997.0).unwrap();
            assert!(tone.sinad_db > 60.0, "{ppm} ppm: {tone:?}");
            assert!((tone.deviation_hz / 39_305.0 - 1.0).abs() < 0.005, "{ppm} ppm: {tone:?}");
            // The sign's oscillator shows in its carrier, so the clocks really do differ.
            assert!((tone.carrier_hz - 100_000.0 - ppm / 10.0).abs() < 1.5, "{ppm} ppm: {tone:?}");
        }
    }
}

#[test]
fn the_response_is_flat_within_a_decibel_to_15_khz() {
    for hz in [100.0, 10_000.0, 15_000.0] {
        let heard = listen(tone(hz, -1.0), &Beam::default());
        for sound in [heard.i2s, heard.sigma_delta] {
            let tone = tone_in_audio(&sound, hz).unwrap();
            let gain_db = 20.0 * (tone.deviation_hz / 39_305.0).log10();
            assert!(gain_db.abs() < 1.0 && tone.sinad_db > 45.0, "{hz} Hz: {gain_db} dB, {tone:?}");
        }
    }
}

#[test]
fn flashes_of_a_twentieth_of_a_period_still_give_55_db() {
    let flashes = flashes().into_iter().map(|(from, to)| (to - (to - from) / 10, to));
    let flashes: Vec<_> = flashes.collect();
    for glitch_ns in [100, 300] {
        let sinad_db =
            sinad_db(&wire(ReceiverParams::new(glitch_ns).unwrap(), &flashes, LENGTH).i2s);
        assert!(sinad_db > 55.0, "{glitch_ns} ns: {sinad_db} dB");
    }
}

#[test]
fn glitches_in_every_flash_and_every_gap_change_no_sample() {
    let (clean, glitch) = (&flashes()[..3_000], 100 * NANOSECOND);
    let spoil = |&(from, to)| {
        let (hole, spike) = (from + MICROSECOND, to + 2 * MICROSECOND);
        [(from, hole), (hole + glitch, to), (spike, spike + glitch)]
    };
    let spoiled: Vec<_> = clean.iter().flat_map(spoil).collect();
    let hear = |ns, pulses| wire(ReceiverParams::new(ns).unwrap(), pulses, 25 * MILLISECOND);
    let expected = hear(100, clean);
    assert!(peak(&expected.i2s, 15, 24) > 0.85 && hear(100, &spoiled) == expected);
    assert_eq!(peak(&hear(0, &spoiled).i2s, 15, 24), 0.0, "with no filter they are noise");
}

#[test]
fn one_lost_flash_in_fifty_does_not_click() {
    let mut flashes = flashes();
    flashes = flashes.chunks(50).flat_map(|some| &some[1..]).copied().collect();
    let sinad_db = sinad_db(&wire(ReceiverParams::default(), &flashes, LENGTH).i2s);
    assert!(sinad_db > 40.0, "{sinad_db} dB");
}

#[test]
fn a_full_scale_square_wave_clips_and_is_followed() {
    let square = (0..9_600).map(|n| if n / 240 % 2 == 0 { i16::MAX } else { i16::MIN });
    let heard = listen(Audio::from_samples(square.collect()), &Beam::default());
    let settled = &heard.i2s[2_400..];
    let near_a_rail = settled.iter().filter(|sample| sample.abs() > 0.97).count();
    let crossings = settled.windows(2).filter(|pair| (pair[0] < 0.0) != (pair[1] < 0.0)).count();
    assert!(near_a_rail > settled.len() * 95 / 100, "{near_a_rail} of {}", settled.len());
    assert_eq!((crossings, heard.muted.len()), (20, 2));
}

/// The patent's paragraph 9.
#[test]
fn a_background_color_gives_clearer_sound_and_more_range_than_one_color() {
    let sinad_db = |background, distance_m| {
        let mut beam = Beam::default();
        beam.optics.distance_m = distance_m;
        let (show, audio) = (text_on(background), tone(997.0, -1.0));
        sinad_db(&listen_with(ReceiverParams::default(), clean_sign(), show, audio, &beam).i2s)
    };
    // So close, light is not short: what spoils one color is its dark rows.
    let [two, one] = [Color::Green, Color::Off].map(|background| sinad_db(background, 1.0));
    assert!(one > 10.0 && two > one + 30.0, "{two} dB against {one} dB");
    let [two, one] = [Color::Green, Color::Off].map(|background| sinad_db(background, 8.0));
    assert!(two > 40.0 && one < 10.0, "{two} dB against {one} dB");
}
