//! The appender's stimulus and proofs.

use glowcast_spec::Design;
use glowcast_spec::label::AppenderParams;
use glowcast_spec::label::appender::{RAIL_RX, RX};
use glowcast_spec::label::wire::{BAUD, MAX_DATA, OVERHEAD};
use glowcast_spec::time::SECOND;
use rand::RngExt;

use super::{BIT, GAP};
use crate::engine::Engine;
use crate::lockstep::{Exercised, Random};
use crate::proof::{Proof, Proved};
use crate::uart::Transmitter;

/// Random bytes with a true checksum, and `length` in their length byte.
fn reply(random: &mut Random, count: usize, length: u8) -> Vec<u8> {
    let random_byte = |place| if place == 2 { length } else { random.random() };
    let mut bytes: Vec<u8> = (0..count - 1).map(random_byte).collect();
    bytes.push(bytes.iter().fold(0, |sum: u8, &byte| sum.wrapping_sub(byte)));
    bytes
}

/// A sound reply; and then, up to `cycles`, replies of every kind, echoes, collisions and glitches.
fn heckle(design: &AppenderParams, engine: &mut Engine, random: &mut Random, cycles: u64) {
    let (mut pc, mut label) = (Transmitter::new(RX, BAUD), Transmitter::new(RAIL_RX, BAUD));
    label.send(engine, &reply(random, OVERHEAD, OVERHEAD as u8));
    pc.pause(label.free_at());
    pc.send(engine, &[random.random()]);
    engine.run(label.free_at() + GAP + 25 * BIT);
    let clock = SECOND / u64::from(design.clock_hz());
    while engine.cycles() < cycles {
        let count = random.random_range(OVERHEAD - 1..=OVERHEAD + MAX_DATA + 1);
        let mut bytes = reply(random, count, count as u8);
        match random.random_range(0..12) {
            0 => bytes[random.random_range(0..count)] ^= 1 << random.random_range(0..8),
            1 => {
                let length = count as u8 ^ 1 << random.random_range(0..8);
                bytes = reply(random, count, length);
            }
            2 => bytes.push(0),
            3 => {
                label.pause(engine.now() + random.random_range(0..2 * BIT));
                pc.send(engine, &bytes);
            }
            4 => {
                for pin in [RX, RAIL_RX] {
                    let at = engine.now() + random.random_range(0..BIT);
                    engine.schedule(at, pin, false);
                    engine.schedule(at + random.random_range(clock..BIT), pin, true);
                }
                label.pause(engine.now() + 2 * BIT);
            }
            _ => {}
        }
        let (head, tail) = bytes.split_at(random.random_range(0..count));
        label.send(engine, head);
        if random.random_ratio(1, 6) {
            label.pause(label.free_at() + random.random_range(17 * BIT..21 * BIT));
        }
        label.send(engine, tail);
        let rest = if random.random_ratio(1, 4) { 0..8 * GAP } else { 7 * GAP..8 * GAP };
        engine.run(label.free_at() + random.random_range(rest));
    }
}

impl Exercised for AppenderParams {
    fn exercise(&self, engine: &mut Engine, random: &mut Random) {
        heckle(self, engine, random, 120_000);
    }

    fn soak(&self, engine: &mut Engine, random: &mut Random) {
        heckle(self, engine, random, 2_000_000);
    }
}

impl Proved for AppenderParams {
    fn proofs(&self) -> Vec<Proof> {
        let echo = Proof::new("echo", include_str!("echo.sv"))
            .of_part("repeater")
            .parameter("BIT", self.timing().bit_clocks())
            .broken("no_echo", "rail_rx || deaf", "rail_rx");
        let relay = Proof::new("relay", include_str!("relay.sv"))
            .of_part("relay")
            .parameter("RAIL", self.rail())
            .one_word_rams()
            .broken("only_sound", "sum == 8'd0", "1'b1")
            .broken("lengthened", "length + 8'd2", "length");
        vec![echo, relay]
    }

    /// The one with the fewest clocks to a bit.
    fn proved_variants() -> Vec<Self> {
        Self::variants()[1..2].to_vec()
    }
}
