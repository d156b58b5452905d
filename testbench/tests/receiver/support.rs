use std::time::Duration;

use glowcast_host::audio::Audio;
use glowcast_host::font::Font;
use glowcast_host::sign::{Show, Stage};
use glowcast_spec::receiver::ReceiverParams;
use glowcast_spec::receiver::pins::LIGHT;
use glowcast_spec::sign::{Color, Modulator, SignParams};
use glowcast_spec::time::{MILLISECOND, Picos};
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::receiver::{Beam, Heard, Rig, Scenario};
use glowcast_testbench::sign;
use glowcast_testbench::sign::meter::tone_in_audio;

pub const LENGTH: Picos = 150 * MILLISECOND;

pub fn tone(hz: f64, dbfs: f64) -> Audio {
    Audio::tone(hz, dbfs, Duration::from_secs(1))
}

/// A sign whose modulator adds no noise to speak of.
pub fn clean_sign() -> SignParams {
    SignParams::default().with_modulator(Modulator::External)
}

/// Scrolling red text on `background`.
pub fn text_on(background: Color) -> Option<Show> {
    let sign = SignParams::default();
    let stage = Stage::new(sign.columns() as usize, sign.rows() as usize, sign.palette());
    let stage = stage.color(Color::Red).background(background).scroll(30.0);
    Some(Show::text(&stage, &Font::built_in(sign.rows() as usize), "PLATFORM 9").unwrap())
}

pub fn listen_with(
    receiver: ReceiverParams,
    sign: SignParams,
    show: Option<Show>,
    audio: Audio,
    beam: &Beam,
) -> Heard {
    let mut engine = Engine::new(&receiver, EngineKind::Model).unwrap();
    let mut scenario = Scenario::new(&sign, sign::Scenario::new(&sign, show, audio), beam).unwrap();
    scenario.run(&mut engine, LENGTH).unwrap();
    scenario.rig.take_heard()
}

/// What the default receiver makes of a clean sign with a background.
pub fn listen(audio: Audio, beam: &Beam) -> Heard {
    listen_with(ReceiverParams::default(), clean_sign(), text_on(Color::Green), audio, beam)
}

/// What a receiver makes of a pin that is high during each of `pulses`, with no optics between.
pub fn wire(receiver: ReceiverParams, pulses: &[(Picos, Picos)], length: Picos) -> Heard {
    let mut engine = Engine::new(&receiver, EngineKind::Model).unwrap();
    for &(from, to) in pulses {
        engine.schedule(from, LIGHT, true);
        engine.schedule(to, LIGHT, false);
    }
    let mut rig = Rig::default();
    rig.run(&mut engine, length).unwrap();
    rig.take_heard()
}

/// When each flash starts and ends under the test tone, if it lasts for half of its period.
pub fn flashes() -> Vec<(Picos, Picos)> {
    let mut engine = Engine::new(&clean_sign(), EngineKind::Model).unwrap();
    let mut scenario = sign::Scenario::new(&clean_sign(), text_on(Color::Green), tone(997.0, -1.0));
    scenario.run(&mut engine, LENGTH).unwrap();
    let light = scenario.retina().drain_light();
    let starts: Vec<_> = light.filter(|&(_, leds)| leds > 0).map(|(at, _)| at).collect();
    starts.array_windows().map(|&[from, next]| (from, from.midpoint(next))).collect()
}

/// The pulses of a comparator that is the other way up.
pub fn inverted(pulses: &[(Picos, Picos)]) -> Vec<(Picos, Picos)> {
    pulses.array_windows().map(|&[(_, from), (to, _)]| (from, to)).collect()
}

/// Of the test tone. Silence has none, and counts as 0 dB.
pub fn sinad_db(sound: &[f32]) -> f64 {
    tone_in_audio(sound, 997.0).map_or(0.0, |tone| tone.sinad_db)
}

/// The loudest sample between two times in milliseconds.
pub fn peak(sound: &[f32], from_ms: usize, to_ms: usize) -> f32 {
    sound[48 * from_ms..48 * to_ms].iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}
