use glowcast_host::audio::Audio;
use glowcast_spec::receiver::ReceiverParams;
use glowcast_spec::sign::Color;
use glowcast_spec::time::{MICROSECOND, MILLISECOND};
use glowcast_testbench::receiver::Beam;

use crate::support::*;

/// The low-pass may come to rest a step away from zero.
const SILENT: f32 = 2.0 / 32_768.0;

/// From 20 ms to 70 ms.
fn blocked(chatter_hz: f64) -> Beam {
    let mut beam = Beam::default();
    beam.blocked.push(20 * MILLISECOND..70 * MILLISECOND);
    beam.chatter_hz = chatter_hz;
    beam
}

#[test]
fn a_blocked_beam_mutes_it_whether_the_comparator_rests_or_chatters_and_it_recovers() {
    for chatter_hz in [0.0, 10e3, 50e3, 100e3, 1e6, 10e6] {
        let heard = listen(tone(997.0, -1.0), &blocked(chatter_hz));
        let changes: Vec<_> = heard.muted.iter().map(|&(at, on)| (at / MILLISECOND, on)).collect();
        assert!(
            matches!(changes[..], [(0, true), (0, false), (20..=21, true), (70, false)]),
            "{chatter_hz} Hz: {changes:?}"
        );
        assert!(peak(&heard.i2s, 24, 70) < SILENT, "{chatter_hz} Hz");
        assert!(peak(&heard.sigma_delta, 24, 70) < 1e-3, "{chatter_hz} Hz");
        assert!(peak(&heard.i2s, 15, 20) > 0.85 && sinad_db(&heard.i2s[48 * 70..]) > 55.0);
    }
}

#[test]
fn the_squelch_closes_before_any_chatter_is_heard_and_opens_after_it() {
    for (seed, chatter_hz) in (0..).zip([0.0, 10e3, 30e3, 50e3, 100e3, 300e3, 1e6]) {
        let mut beam = blocked(chatter_hz);
        beam.optics.seed = seed;
        let heard = listen(Audio::silence(), &beam);
        assert_eq!(heard.muted.len(), 4);
        let peaks = [heard.i2s, heard.sigma_delta].map(|sound| peak(&sound, 0, 149));
        assert!(peaks.iter().all(|&peak| peak < 0.01), "{chatter_hz} Hz: {peaks:?}");
    }
}

#[test]
fn without_its_squelch_the_same_chatter_roars() {
    let (receiver, show) = (ReceiverParams::default().with_squelch(false), text_on(Color::Green));
    let heard = listen_with(receiver, clean_sign(), show, Audio::silence(), &blocked(50e3));
    assert!(peak(&heard.i2s, 24, 70) > 0.5 && heard.muted == [(0, false)]);
}

#[test]
fn a_carrier_that_is_off_center_fades_in_and_out_without_a_click() {
    let flashes: Vec<_> =
        (0..2_500).map(|n| 8 * n * MICROSECOND).map(|at| (at, at + MICROSECOND)).collect();
    let sound = wire(ReceiverParams::default(), &flashes, 30 * MILLISECOND).i2s;
    assert!(peak(&sound, 12, 15) > 0.45 && peak(&sound, 25, 29) < SILENT);
    let steepest = sound.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f32::max);
    assert!(steepest < 0.02, "{steepest}");
}

#[test]
fn a_comparator_that_turns_over_fades_the_sound_and_does_not_click() {
    let flashes: Vec<_> =
        (0..4_000).map(|n| 10 * n * MICROSECOND).map(|at| (at, at + 3 * MICROSECOND)).collect();
    let (before, after) = flashes.split_at(1_500);
    let pulses = [before, &inverted(after)].concat();
    let heard = wire(ReceiverParams::default(), &pulses, 39 * MILLISECOND);
    assert!(peak(&heard.i2s, 0, 38) < 0.01, "{}", peak(&heard.i2s, 0, 38));
}
