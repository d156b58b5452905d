//! Random stimulus for the message display.

use glowcast_spec::Design;
use glowcast_spec::messages::{
    CHARACTERS, Link, LiveDigits, MessagesParams, UNITS, Unit, bcd, pins,
};
use glowcast_spec::time::SECOND;
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};

use super::{Controller, Value};
use crate::engine::Engine;
use crate::lockstep::{Exercised, Random};

/// The BCD number of a unit that passes `test`, or of any unit if none does.
fn pick(design: &MessagesParams, random: &mut Random, test: impl Fn(&Unit) -> bool) -> u16 {
    let addresses = (0..UNITS).filter(|&address| test(&design.rom().units()[address]));
    bcd(addresses.choose(random).unwrap_or_else(|| random.random_range(0..UNITS)) as u16)
}

/// Mostly short messages, since nothing else can be selected during a long one.
fn any_number(design: &MessagesParams, random: &mut Random) -> u16 {
    match random.random_range(0..40) {
        0 => pick(design, random, |unit| unit.link() == Link::Continues),
        1..5 => random.random_range(0..1 << 12),
        5..10 => random.random_range(0..1 << 9),
        10 => *[0x127, 0x128, 0x00A, 0x0A0, 0x099].choose(random).expect("there are some"),
        11..16 => bcd(random.random_range(0..UNITS as u16)),
        _ => {
            pick(design, random, |unit| unit.link() != Link::Continues && *unit != Unit::default())
        }
    }
}

/// Takes turns between a controller that keeps to the handshake and one that does not.
fn drive(design: &MessagesParams, engine: &mut Engine, random: &mut Random, cycles: u64) {
    let period = SECOND / u64::from(design.clock_hz());
    let character = period * u64::from(design.timing().character_clocks());
    let (scan, end) = (character * CHARACTERS as u64, cycles * period);

    // At 12 MHz there is time for only a few scans, so the first ones move every output.
    let mut controller = Controller::new(design.timing());
    controller.select(0x128);
    controller.select(pick(design, random, |unit| {
        unit.link() == Link::Continues && unit.live_digits() != LiveDigits::None
    }));
    controller.set_value(Value::from_codes(random.random()));
    controller.run(engine, end.min(2 * scan + character));

    while engine.now() < end {
        let mut controller = Controller::new(design.timing());
        controller.set_value(Value::from_codes(random.random()));
        if !pins::SEQUENCING.is_high(engine.outputs()) {
            controller.select(any_number(design, random));
        }
        controller.run(engine, end.min(engine.now() + random.random_range(character..3 * scan)));

        // Half of these pulses fall round the end of a scan, where a selection races the comma.
        let mut at = engine.now();
        if random.random_bool(0.5) {
            at = at.max(at.next_multiple_of(scan) - random.random_range(0..8 * period));
        }
        for _ in 0..random.random_range(0..4) {
            let number = match random.random_bool(0.1) {
                true => pick(design, random, |unit| unit.link() == Link::Continues),
                false => any_number(design, random),
            };
            engine.schedule(at + random.random_range(0..period), pins::BUS, number);
            for level in [true, false] {
                at += random.random_range(1..3 * period);
                engine.schedule(at, pins::SELECT, level);
            }
        }
        engine.run(end.min(at));
        engine.drain();
    }
}

impl Exercised for MessagesParams {
    fn exercise(&self, engine: &mut Engine, random: &mut Random) {
        drive(self, engine, random, 150_000);
    }

    fn soak(&self, engine: &mut Engine, random: &mut Random) {
        drive(self, engine, random, 3_000_000);
    }
}
