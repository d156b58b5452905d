//! The real chain: light from a panel's pins, the front end under ngspice, and the `receiver` gateware.

#![cfg(feature = "tools")]

mod spice;

use std::f64::consts::PI;
use std::time::Duration;

use glowcast_host::audio::Audio;
use glowcast_host::font::Font;
use glowcast_host::sign::{Show, Stage};
use glowcast_spec::receiver::{ReceiverParams, pins::LIGHT};
use glowcast_spec::sign::{Connector, HubParams, Modulator, SignParams};
use glowcast_spec::time::{MICROSECOND, MILLISECOND, NANOSECOND, Picos};
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::receiver::{Heard, Rig};
use glowcast_testbench::sign::Scenario;
use glowcast_testbench::sign::meter::tone_in_audio;

use spice::Flash;

/// An LED of 40 mcd at 200 lm/W, seen from 3 m through a clear aperture of 40.5 mm that passes 92%,
/// on silicon of 0.35 A/W: 9.2 nA.
const AMPS_PER_LED: f64 = 0.040 / 200.0 / (3.0 * 3.0) * (PI / 4.0 * 0.0405 * 0.0405) * 0.92 * 0.35;
/// By then the sign has its picture and its tone.
const SETTLED: Picos = 100 * MILLISECOND;

/// `length` of the light of a 64 x 32 panel that plays a loud tone: under text, or at depth 8 under
/// the demo's scene.
fn light(depth: u32, length: Picos) -> Vec<Flash> {
    let sign = SignParams::hub(HubParams::new(Connector::Hub75, 64, 32).unwrap());
    let sign = sign.with_modulator(Modulator::Fine).with_depth(depth).unwrap();
    let stage = Stage::new(64, 32, sign.palette());
    let show = match depth {
        1 => Show::text(&stage, &Font::built_in(32), "Big jump is on. Go"),
        _ => Show::scene(&stage, &Font::built_in(10), "glowcast"),
    };
    let tone = Audio::tone(997.0, -1.0, Duration::from_secs(1));
    let mut scenario = Scenario::new(&sign, Some(show.unwrap()), tone);
    scenario.run(&mut Engine::new(&sign, EngineKind::Model).unwrap(), SETTLED + length).unwrap();
    let light = Vec::from_iter(scenario.retina().drain_light());
    let flashes = light.as_chunks().0.iter().filter(|[(from, _), _]| *from > SETTLED + MICROSECOND);
    let flash = |&[(from, leds), (until, _)]: &[(Picos, u32); 2]| Flash {
        from: from - SETTLED,
        until: until - SETTLED,
        amps: f64::from(leds) * AMPS_PER_LED,
    };
    flashes.map(flash).collect()
}

fn heard(edges: &[(Picos, bool)], length: Picos) -> Heard {
    let mut engine = Engine::new(&ReceiverParams::default(), EngineKind::Rtl).unwrap();
    edges.iter().for_each(|&(at, level)| engine.schedule(at, LIGHT, level));
    let mut rig = Rig::default();
    rig.run(&mut engine, length).unwrap();
    rig.take_heard()
}

/// The nanoseconds from each flash to its pulse. There must be one each, and no other.
fn delays(flashes: &[Flash], edges: &[(Picos, bool)]) -> Vec<f64> {
    let rises = Vec::from_iter(edges.iter().filter(|(_, is_high)| *is_high));
    assert_eq!(rises.len(), flashes.len(), "a flash was lost, or made up");
    flashes
        .iter()
        .zip(rises)
        .map(|(flash, rise)| (rise.0 as f64 - flash.from as f64) / 1e3)
        .collect()
}

#[test]
fn text_at_3_m_gives_a_pulse_for_each_flash_and_opens_the_squelch() {
    let (flashes, end) = (light(1, 2 * MILLISECOND), 2 * MILLISECOND + 2 * MICROSECOND);
    let edges = spice::edges(&flashes, end);
    let delays = delays(&flashes, &edges);
    let rms =
        (delays.iter().map(|ns| (ns - 505.0).powi(2)).sum::<f64>() / delays.len() as f64).sqrt();
    assert!(rms < 40.0, "{rms} ns");
    assert!(matches!(heard(&edges, end).muted[..], [(0, true), (_, false)]));
}

#[test]
fn a_hundredfold_step_in_strength_hardly_moves_the_pulse() {
    let flash = |nth: u64| {
        let (from, leds) = ((nth + 1) * 7 * MICROSECOND, [400.0, 4.0][nth as usize % 2]);
        let length = [3_500, 500, 1_200][nth as usize % 3] * NANOSECOND;
        Flash { from, until: from + length, amps: leds * AMPS_PER_LED }
    };
    let flashes = Vec::from_iter((0..120).map(flash));
    let delays = delays(&flashes, &spice::edges(&flashes, 845 * MICROSECOND));
    let [strong, weak] = [0, 1].map(|first| delays[first..].iter().step_by(2).sum::<f64>() / 60.0);
    assert!((strong - weak).abs() < 25.0, "{strong} and {weak} ns");
}

/// The receiver takes 13 ms to fade in, and the meter 50 more.
fn sinad_at_3_m(name: &str, depth: u32) {
    let length = 66 * MILLISECOND;
    let sound = heard(&spice::edges(&light(depth, length), length), length).i2s;
    let sinad_db = tone_in_audio(&sound[14 * 48..], 997.0).unwrap().sinad_db;
    println!("| {name} | {sinad_db:.1} dB |");
    assert!(sinad_db >= 45.0);
}

#[test]
#[ignore = "it takes minutes: scripts/front-end runs it"]
fn plain_text_is_heard_at_45_db() {
    sinad_at_3_m("Scrolling amber text", 1);
}

#[test]
#[ignore = "it takes minutes: scripts/front-end runs it"]
fn a_scene_in_full_color_is_heard_at_45_db() {
    sinad_at_3_m("The demo's scene, at depth 8", 8);
}
