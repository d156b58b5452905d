//! The sound of the `fine` modulator, on the starts of its flashes.

use std::time::Duration;

use glowcast_host::audio::Audio;
use glowcast_spec::sign::{Connector, HubParams, Modulator, SignParams, pins};
use glowcast_spec::time::{MICROSECOND, MILLISECOND, NANOSECOND, Picos};
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::sign::meter::{ToneFigures, loudest_in_edges, tone_in_edges};

use crate::support::*;

fn fine() -> SignParams {
    SignParams::default().with_modulator(Modulator::Fine)
}

fn settled_edges(sign: &SignParams, audio: Audio) -> Vec<(Picos, bool)> {
    let mut edges = play(sign, Some(scrolling(sign, 100.0)), audio, 400 * MILLISECOND).starts();
    edges.retain(|&(at, _)| at > 50 * MILLISECOND);
    edges
}

fn heard(sign: &SignParams, hz: f64) -> ToneFigures {
    let tone = Audio::tone(hz, -1.0, Duration::from_secs(1));
    tone_in_edges(&settled_edges(sign, tone), hz).unwrap()
}

#[test]
fn tones_up_to_5_khz_come_through_at_80_db() {
    for hz in [100.0, 440.0, 1_000.0, 3_000.0, 5_000.0] {
        let tone = heard(&fine(), hz);
        assert!(tone.sinad_db >= 80.0, "{hz} Hz: {tone:?}");
    }
}

#[test]
fn a_dimmed_hub75_panel_sounds_as_clean() {
    let hub = SignParams::hub(HubParams::new(Connector::Hub75, 64, 32).unwrap());
    let tone = heard(&hub.with_modulator(Modulator::Fine).with_brightness(10).unwrap(), 997.0);
    assert!(tone.sinad_db >= 80.0, "{tone:?}");
}

#[test]
fn the_response_is_flat_to_14_khz() {
    for hz in [50.0, 7_000.0, 10_000.0, 12_500.0, 14_000.0] {
        let gain_db = 20.0 * (heard(&fine(), hz).deviation_hz / 39_300.0).log10();
        assert!(gain_db.abs() < 0.25, "{hz} Hz: {gain_db} dB");
    }
}

#[test]
fn silence_has_no_idle_tone_whatever_phase_a_sound_left() {
    for click in [0, 1, 77, -3_000, 12_345, i16::MAX] {
        let edges = settled_edges(&fine(), Audio::from_samples(vec![click]));
        let loudest_dbfs = loudest_in_edges(&edges).unwrap();
        assert!(loudest_dbfs < -75.0, "after {click}: {loudest_dbfs} dBFS");
    }
}

#[test]
fn overshoot_never_takes_the_carrier_out_of_range_or_cuts_a_dead_time_short() {
    let hub = HubParams::new(Connector::Hub75, 64, 32).unwrap().with_dead_time(1583).unwrap();
    for sign in [fine(), SignParams::hub(hub).with_modulator(Modulator::Fine)] {
        let square = (0..19_200).map(|at: i32| [i16::MIN, i16::MAX][(at * at / 997 % 2) as usize]);
        let edges = settled_edges(&sign, Audio::from_samples(square.collect()));
        let periods = || edges.windows(2).map(|pair| (pair[1].0 - pair[0].0) / NANOSECOND);
        let range = (periods().min().unwrap(), periods().max().unwrap());
        // The limits are 6,937 and 17,906 ns, and each edge may be moved by two slots.
        assert!(matches!(range, (6_900..6_945, 17_880..17_940)), "{range:?}");
    }
}

#[test]
fn losing_the_lock_puts_the_light_out() {
    let mut engine = Engine::new(&fine(), EngineKind::Model).unwrap();
    engine.run(100 * MICROSECOND);
    while pins::OE_N.is_high(engine.outputs()) {
        assert!(engine.run_to_change(MILLISECOND, pins::OE_N.mask()));
    }
    engine.schedule(engine.now(), pins::LOCKED, false);
    engine.run(engine.now() + 200 * NANOSECOND);
    assert!(pins::OE_N.is_high(engine.outputs()));
    assert!(!engine.run_to_change(MILLISECOND, !0));
}
