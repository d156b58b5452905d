use glowcast_host::audio::Audio;
use glowcast_spec::receiver::ReceiverParams;
use glowcast_spec::sign::{Color, Modulator, SignParams};
use glowcast_spec::time::{MICROSECOND, MILLISECOND, NANOSECOND, Picos};
use glowcast_testbench::receiver::Beam;
use glowcast_testbench::sign::meter::tone_in_audio;

use crate::support::*;

#[test]
fn a_sign_on_an_unrelated_clock_gives_over_57_db_on_both_outputs() {
    let sign = SignParams::default().with_modulator(Modulator::Fine);
    for ppm in [-83.0, 37.0] {
        let mut beam = Beam::default();
        beam.ppm = ppm;
        let (show, audio) = (text_on(Color::Green), tone(997.0, -1.0));
        let heard = listen_with(ReceiverParams::default(), sign, show, audio, &beam);
        for sound in [heard.i2s, heard.sigma_delta] {
            let tone = tone_in_audio(&sound, 997.0).unwrap();
            assert!(tone.sinad_db > 57.0, "{ppm} ppm: {tone:?}");
            assert!((tone.deviation_hz / 39_305.0 - 1.0).abs() < 0.005, "{ppm} ppm: {tone:?}");
        }
    }
}

#[test]
fn the_response_is_flat_within_a_decibel_to_15_khz() {
    for hz in [100.0, 10_000.0, 15_000.0] {
        let heard = listen(tone(hz, -1.0), &Beam::default());
        // The RC filter takes a little more.
        for (sound, most_db) in [(heard.i2s, 1.0), (heard.sigma_delta, 1.2)] {
            let tone = tone_in_audio(&sound, hz).unwrap();
            let gain_db = 20.0 * (tone.deviation_hz / 39_305.0).log10();
            assert!(
                gain_db.abs() < most_db && tone.sinad_db > 45.0,
                "{hz} Hz: {gain_db} dB, {tone:?}"
            );
        }
    }
}

#[test]
fn flashes_of_a_twentieth_of_a_period_still_give_55_db() {
    let flashes = flashes().into_iter().map(|(from, to)| (from, from + (to - from) / 10));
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
fn only_the_start_of_a_flash_is_heard_whichever_way_up_the_comparator_is() {
    // The ends say nothing, and the light is on for 38% of the time.
    let ragged = |(nth, (from, to)): (u64, (Picos, Picos))| {
        (from, from + (to - from) * (52 + nth * nth % 101 % 49) / 100)
    };
    let flashes: Vec<_> = (0..).zip(flashes()).map(ragged).collect();
    for pulses in [inverted(&flashes), flashes] {
        let heard = wire(ReceiverParams::default(), &pulses, LENGTH);
        assert!(sinad_db(&heard.i2s) > 57.0, "{} dB", sinad_db(&heard.i2s));
    }
}

#[test]
fn flashes_of_about_half_a_period_never_make_it_change_edges() {
    for percent in [46, 50, 54] {
        let stretch = |(from, to)| (from, from + (to - from) * percent / 50);
        let flashes: Vec<_> = flashes().into_iter().map(stretch).collect();
        let sinad_db = sinad_db(&wire(ReceiverParams::default(), &flashes, LENGTH).i2s);
        assert!(sinad_db > 57.0, "{percent}%: {sinad_db} dB");
    }
}

#[test]
fn a_lost_flash_is_put_midway_between_its_neighbors() {
    // On the clock's grid, with periods that swing between 8 and 12 us. Each fifth flash is midway,
    // which is not where the period before would put it.
    let periods = [8_000, 9_000, 9_000, 12_000, 11_000].into_iter().cycle().take(2_500);
    let flashes: Vec<_> = periods
        .scan(10 * NANOSECOND, |at, ns| {
            *at += ns * NANOSECOND;
            Some((*at, *at + MICROSECOND))
        })
        .collect();
    let without = |lost: usize| {
        let kept = flashes.iter().enumerate().filter(|(nth, _)| *nth < 500 || nth % 5 != lost);
        let kept: Vec<_> = kept.map(|(_, &flash)| flash).collect();
        wire(ReceiverParams::default(), &kept, 24 * MILLISECOND)
    };
    let whole = wire(ReceiverParams::default(), &flashes, 24 * MILLISECOND);
    assert!(without(1) == whole && without(3) != whole);
}

#[test]
fn one_lost_flash_in_fifty_does_not_click() {
    let flashes: Vec<_> = flashes().chunks(50).flat_map(|some| &some[1..]).copied().collect();
    let sinad_db = sinad_db(&wire(ReceiverParams::default(), &flashes, LENGTH).i2s);
    assert!(sinad_db > 48.0, "{sinad_db} dB");
}

#[test]
fn a_sign_that_scans_its_dark_rows_is_still_heard() {
    let lit_rows = flashes().into_iter().enumerate().filter(|(nth, _)| nth % 16 < 12);
    let flashes: Vec<_> = lit_rows.map(|(_, flash)| flash).collect();
    for pulses in [inverted(&flashes), flashes] {
        let heard = wire(ReceiverParams::default(), &pulses, LENGTH);
        assert!(sinad_db(&heard.i2s) > 12.0 && heard.muted.len() == 2, "{:?}", heard.muted);
    }
}

#[test]
fn the_offset_of_a_carrier_that_is_off_center_dies_away() {
    let mut beam = Beam::default();
    beam.ppm = 10_000.0;
    let heard = listen(Audio::silence(), &beam);
    for sound in [heard.i2s, heard.sigma_delta] {
        let mean = |from_ms: usize| sound[48 * from_ms..][..240].iter().sum::<f32>() / 240.0;
        // It starts at 1 kHz in 44.1, and the time constant is 35 ms.
        let (early, late) = (mean(13), mean(140));
        assert!((0.016..0.02).contains(&early) && late.abs() < 0.001, "{early}, then {late}");
    }
}

#[test]
fn a_full_scale_square_wave_clips_and_is_followed() {
    let square = (0..9_600).map(|n| if n / 240 % 2 == 0 { i16::MAX } else { i16::MIN });
    let heard = listen(Audio::from_samples(square.collect()), &Beam::default());
    let settled = &heard.i2s[2_400..];
    let near_a_rail = settled.iter().filter(|sample| sample.abs() > 0.9).count();
    let crossings = settled.windows(2).filter(|pair| (pair[0] < 0.0) != (pair[1] < 0.0)).count();
    assert!(near_a_rail > settled.len() * 95 / 100, "{near_a_rail} of {}", settled.len());
    assert_eq!((crossings, heard.muted.len()), (20, 2));
}
