//! The real chain: light from a panel's pins, the front end under ngspice, and the `receiver` gateware.

#![cfg(feature = "tools")]

mod spice;

use std::time::Duration;

use glowcast_host::audio::Audio;
use glowcast_host::font::Font;
use glowcast_host::sign::{Show, Stage};
use glowcast_spec::receiver::{ReceiverParams, pins::LIGHT};
use glowcast_spec::sign::{Connector, HubParams, Modulator, SignParams};
use glowcast_spec::time::{MICROSECOND, MILLISECOND, NANOSECOND, Picos};
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::receiver::{Heard, Rig};
use glowcast_testbench::sign::meter::tone_in_audio;
use glowcast_testbench::sign::receiver::{FrontEnd, Optics, PULSE, Sight};
use glowcast_testbench::sign::{Glow, Scenario};

/// By then the sign has its picture and its tone.
const SETTLED: Picos = 100 * MILLISECOND;

/// Three meters away in an office, behind the 45 mm lens.
fn office() -> (Optics, Sight) {
    let mut optics = Optics::default();
    optics.distance_m = 3.0;
    let sight = Sight::of(&optics, (64, 32)).unwrap();
    (optics, sight)
}

fn text(stage: &Stage) -> Show {
    Show::text(stage, &Font::built_in(32), "Big jump is on. Go").unwrap()
}

/// `length` of the light of a 64 x 32 panel that plays a loud tone.
fn light(depth: u32, show: impl Fn(&Stage) -> Show, length: Picos) -> Vec<Glow> {
    let sign = SignParams::hub(HubParams::new(Connector::Hub75, 64, 32).unwrap());
    let sign = sign.with_modulator(Modulator::Fine).with_depth(depth).unwrap();
    let tone = Audio::tone(997.0, -1.0, Duration::from_secs(1));
    let mut scenario = Scenario::new(&sign, Some(show(&Stage::new(64, 32, sign.palette()))), tone);
    scenario.retina().shine_at(&office().0).unwrap();
    scenario.run(&mut Engine::new(&sign, EngineKind::Model).unwrap(), SETTLED + length).unwrap();
    let flashes = scenario.retina().drain_glows().filter(|it| it.from > SETTLED + MICROSECOND);
    flashes.map(|it| Glow { from: it.from - SETTLED, until: it.until - SETTLED, ..it }).collect()
}

fn by_circuit(flashes: &[Glow], end: Picos) -> Vec<(Picos, bool)> {
    spice::edges(flashes, office().1.room_amps, end)
}

fn by_model(flashes: &[Glow]) -> Vec<(Picos, bool)> {
    let mut front_end = FrontEnd::new(&office().0, &office().1);
    let pulses = flashes.iter().filter_map(|&flash| front_end.trigger(flash));
    pulses.flat_map(|at| [(at, true), (at + PULSE, false)]).collect()
}

fn heard(edges: &[(Picos, bool)], length: Picos) -> Heard {
    let mut engine = Engine::new(&ReceiverParams::default(), EngineKind::Rtl).unwrap();
    edges.iter().for_each(|&(at, level)| engine.schedule(at, LIGHT, level));
    let mut rig = Rig::default();
    rig.run(&mut engine, length).unwrap();
    rig.take_heard()
}

/// The nanoseconds from each flash to its pulse. There must be one each, and no other.
fn delays(flashes: &[Glow], edges: &[(Picos, bool)]) -> Vec<f64> {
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
    let (flashes, end) = (light(1, text, 2 * MILLISECOND), 2 * MILLISECOND + 2 * MICROSECOND);
    let edges = by_circuit(&flashes, end);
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
        Glow { from, until: from + length, amps: leds * office().1.weakest_amps() }
    };
    let flashes = Vec::from_iter((0..120).map(flash));
    let delays = delays(&flashes, &by_circuit(&flashes, 845 * MICROSECOND));
    let [strong, weak] = [0, 1].map(|first| delays[first..].iter().step_by(2).sum::<f64>() / 60.0);
    assert!((strong - weak).abs() < 25.0, "{strong} and {weak} ns");
}

#[test]
fn the_model_has_the_circuits_jitter_to_within_3_db() {
    let amps = 3.0 * office().1.weakest_amps();
    let flash = |from| Glow { from, until: from + 3 * MICROSECOND, amps };
    let flashes = Vec::from_iter((1..=150).map(|nth| flash(nth * 7 * MICROSECOND)));
    let [circuit, model] =
        [by_circuit(&flashes, 1_055 * MICROSECOND), by_model(&flashes)].map(|edges| {
            let delays = delays(&flashes, &edges);
            let mean = delays.iter().sum::<f64>() / 150.0;
            (delays.iter().map(|ns| (ns - mean).powi(2)).sum::<f64>() / 150.0).sqrt()
        });
    assert!((0.71..1.41).contains(&(model / circuit)), "{model} and {circuit} ns");
}

/// The receiver takes 13 ms to fade in, and the meter 50 more.
fn sinad_at_3_m(name: &str, depth: u32, show: impl Fn(&Stage) -> Show) {
    let length = 66 * MILLISECOND;
    let flashes = light(depth, show, length);
    let [model, circuit] = [by_model(&flashes), by_circuit(&flashes, length)]
        .map(|edges| tone_in_audio(&heard(&edges, length).i2s[14 * 48..], 997.0).unwrap().sinad_db);
    println!("| {name} | {circuit:.1} dB | {model:.1} dB |");
    assert!(circuit >= 45.0 && (model - circuit).abs() <= 6.0);
}

#[test]
#[ignore = "it takes minutes: scripts/front-end runs it"]
fn plain_text_is_heard_at_45_db() {
    sinad_at_3_m("Scrolling amber text", 1, text);
}

#[test]
#[ignore = "it takes minutes: scripts/front-end runs it"]
fn a_photograph_is_heard_at_45_db() {
    let path = std::env::var_os("GLOWCAST_PHOTOGRAPH").expect("scripts/front-end names one");
    sinad_at_3_m("The photograph, at depth 8", 8, |stage| {
        Show::image(stage, path.as_ref()).unwrap()
    });
}
