//! The station, seen from its pins.

use std::time::Duration;

use glowcast_host::audio::Audio;
use glowcast_spec::messages::{Link, LiveDigits, MessagesParams, Rom, Timing, Unit};
use glowcast_spec::sign::{Modulator, SignParams};
use glowcast_spec::station::{SLIDER_LINE, StationParams, message_of};
use glowcast_spec::switches::Key;
use glowcast_spec::time::{MILLISECOND, Picos, to_seconds};
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::sign::{self, meter::tone_in_edges};
use glowcast_testbench::station::{Scenario, text_of};
use glowcast_testbench::switches::Wiper;

const MS: Picos = MILLISECOND;

fn key(message: u8) -> Key {
    Key::all().find(|&key| message_of(key) == message).unwrap()
}

fn start(station: &StationParams, audio: Audio) -> (Engine, Scenario) {
    (Engine::new(station, EngineKind::Model).unwrap(), Scenario::new(station, audio, 1))
}

/// Every picture after the test pattern and the blank message 0. Each must be wholly text.
fn shown(scenario: &mut Scenario) -> Vec<(Picos, String)> {
    let pictures = scenario.sign.retina().take_pictures();
    pictures[2..].iter().map(|(at, picture)| (*at, text_of(picture).unwrap())).collect()
}

fn texts(shown: &[(Picos, String)]) -> Vec<&str> {
    shown.iter().map(|(_, text)| text.as_str()).collect()
}

#[test]
fn a_key_picks_the_message_and_the_slider_gives_its_digits() {
    let (mut engine, mut scenario) = start(&StationParams::default(), Audio::tune());
    scenario.switches.press(10 * MS, key(7), 30 * MS);
    for (at, wiper) in [(60, Wiper::On(9)), (110, Wiper::Bridging(19)), (160, Wiper::On(42))] {
        scenario.switches.place(at * MS, SLIDER_LINE, wiper);
    }
    scenario.run(&mut engine, 500 * MS).unwrap();
    let wanted = ["OVEN TEMP   =   ", "OVEN TEMP   =  9", "OVEN TEMP   = 19", "OVEN TEMP   = 42"];
    assert_eq!(texts(&shown(&mut scenario)), wanted);
    assert_eq!(scenario.lcd.text(), "07  42");
}

#[test]
fn every_key_selects_its_own_message() {
    let (mut rom, text) = (Rom::default(), |number| format!("{:16}", format!("MESSAGE {number}")));
    for number in 1..=40 {
        rom.set(number, Unit::new(&text(number), LiveDigits::None, Link::None).unwrap());
    }
    let messages = MessagesParams::new(rom, Timing::default());
    let (mut engine, mut scenario) =
        start(&StationParams::new(messages, Modulator::Basic).unwrap(), Audio::silence());
    (0..)
        .zip(Key::all())
        .for_each(|(index, key)| scenario.switches.press(index * 60 * MS, key, 28 * MS));
    scenario.run(&mut engine, 40 * 60 * MS).unwrap();
    assert_eq!(texts(&shown(&mut scenario)), (1..=40).map(text).collect::<Vec<_>>());
}

#[test]
fn a_long_message_is_paged_through_and_a_key_pressed_meanwhile_waits() {
    let messages = MessagesParams::new(Rom::example(), Timing::new(12_000_000, 4000, 60).unwrap());
    let (mut engine, mut scenario) =
        start(&StationParams::new(messages, Modulator::Basic).unwrap(), Audio::silence());
    scenario.switches.place(0, SLIDER_LINE, Wiper::On(5));
    scenario.switches.press(0, key(12), 40 * MS);
    scenario.switches.press(300 * MS, key(1), 40 * MS);
    scenario.run(&mut engine, 2100 * MS).unwrap();
    let shown = shown(&mut scenario);
    assert_eq!(texts(&shown), ["FEEDER JAM AT   ", "STATION     =  5", "MACHINE READY   "]);
    assert!(shown.windows(2).all(|pair| (to_seconds(pair[1].0 - pair[0].0) - 1.0).abs() < 0.01));
}

#[test]
fn the_sound_is_that_of_the_sign_flash_for_flash() {
    let tone = || Audio::tone(997.0, -1.0, Duration::from_secs(1));
    let edges = |scenario: &mut sign::Scenario| -> Vec<_> {
        scenario.retina().drain_light().filter(|it| it.1 > 0).map(|(at, _)| (at, true)).collect()
    };
    let (mut engine, mut station) = start(&StationParams::default(), tone());
    station.switches.press(20 * MS, key(7), 40 * MS);
    station.switches.slide(90 * MS, SLIDER_LINE, Wiper::On(30));
    station.run(&mut engine, 200 * MS).unwrap();
    assert_eq!(shown(&mut station).len(), 2);

    let mut alone = sign::Scenario::new(&SignParams::default(), None, tone());
    alone
        .run(&mut Engine::new(&SignParams::default(), EngineKind::Model).unwrap(), 200 * MS)
        .unwrap();
    let of_station = edges(&mut station.sign);
    assert!(of_station == edges(&mut alone));
    assert!(tone_in_edges(&of_station, 997.0).unwrap().sinad_db > 50.0);
}
