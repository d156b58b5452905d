//! The `receiver` design.

use std::ops::Range;

use glowcast_spec::pins::{Change, Levels};
use glowcast_spec::receiver::tuning::{BITS_PER_FRAME, CLOCKS_PER_BIT};
use glowcast_spec::receiver::{ReceiverParams, pins};

use super::carrier::{Flywheel, Polarity, Squelch};
use super::sound::{DcBlock, Ladder, SigmaDelta};
use crate::{Model, Modelled, step};

/// The edges from one fall of the bit clock to the next, and to its rise.
const BIT: u64 = CLOCKS_PER_BIT as u64;
const RISE: u64 = BIT / 2;

struct Receiver {
    now: u64,
    light: bool,
    /// The light at the latest clock edges, the newest in bit 0.
    seen: u32,
    /// The bits of `seen` that are past the synchronizer, and must agree on a new level.
    window: u32,
    level: bool,
    /// The level that the last cycle changed to.
    edge: Option<bool>,
    polarity: Polarity,
    flywheel: Flywheel,
    squelch: Squelch,
    ladder: Ladder,
    dc_block: DcBlock,
    modulator: SigmaDelta,
    /// The I2S frame that is being sent, from its top bit down.
    frame: u64,
    outputs: Levels,
}

impl Receiver {
    /// Moves the pins that change as the bit clock falls, or are set at power-up.
    fn start_bit(&mut self, sample: i16) {
        let slot = self.now / BIT % u64::from(BITS_PER_FRAME);
        if slot == 0 {
            let word = u64::from(sample.cast_unsigned());
            self.frame = (word << 48 | word << 16) >> 1;
        }
        self.outputs = pins::LRCLK.put(slot >= 32)
            | pins::SDATA.put(self.frame >> (63 - slot) & 1)
            | pins::SIGMA_DELTA.put(self.modulator.is_high());
    }

    /// Counts an edge, and returns whether it moves the bit clock.
    #[inline]
    fn count(&mut self, sample: i16) -> bool {
        self.now += 1;
        let phase = self.now % BIT;
        if phase == 0 {
            self.modulator.step(sample);
            self.start_bit(sample);
        } else if phase == RISE {
            self.outputs |= pins::BCLK.mask();
        }
        phase == 0 || phase == RISE
    }

    /// What the one-shots give the low-pass.
    #[inline]
    fn source(&self) -> i32 {
        (self.flywheel.pulses(self.now) - 1) * self.squelch.gain.cast_signed()
    }

    /// The edges in which only the filters and the outputs have anything to do.
    fn coasts_for(&self) -> u64 {
        let watched = self.window | 0b11;
        let is_steady = self.seen & watched == watched * u32::from(self.light);
        if !is_steady || self.level != self.light || self.edge.is_some() {
            return 0;
        }
        let Self { now, flywheel, squelch, polarity, .. } = self;
        flywheel.rests_for(*now).min(squelch.rests_for(*now)).min(polarity.rests_for())
    }

    /// Runs those edges, and logs each change at its count.
    fn coast(&mut self, edges: Range<u64>, log: &mut Vec<Change>) {
        let (source, gain, start) = (self.source(), self.squelch.gain, self.now);
        // Copies stay in the processor's registers.
        let (mut ladder, mut dc_block) = (self.ladder, self.dc_block);
        let mut at = edges.start;
        while at < edges.end {
            if self.count(dc_block.sample) {
                log.push(Change { at, levels: self.outputs() });
            }
            dc_block.tick(self.now, ladder.tick(source), gain);

            // For the rest of the bit, the filters run alone and the bit clock rises.
            let phase = self.now % BIT;
            let rest = (BIT - 1 - phase).min(edges.end - 1 - at);
            let rest = rest.min(dc_block.rests_for(self.now, gain));
            (0..rest).for_each(|_| _ = dc_block.pass(ladder.tick(source)));
            if (phase + 1..=phase + rest).contains(&RISE) {
                self.outputs |= pins::BCLK.mask();
                log.push(Change { at: at + RISE - phase, levels: self.outputs() });
            }
            (self.now, at) = (self.now + rest, at + rest + 1);
        }
        (self.ladder, self.dc_block) = (ladder, dc_block);
        self.polarity.pass(self.light, (self.now - start) as u32);
    }

    fn advance(&mut self, mut ran: u64, until: u64, log: &mut Vec<Change>) {
        while ran < until {
            let edges = self.coasts_for().min(until - ran);
            if edges > 0 {
                self.coast(ran + 1..ran + edges + 1, log);
                ran += edges;
            } else {
                ran = step(self, (ran, ran + 1), 0, log);
            }
        }
    }
}

impl Model for Receiver {
    fn drive(&mut self, inputs: Levels) {
        self.light = pins::LIGHT.is_high(inputs);
    }

    /// From the outputs back to the input, so that each stage sees the last one's old state.
    #[inline]
    fn tick(&mut self) {
        self.count(self.dc_block.sample);
        let (now, level) = (self.now, self.ladder.tick(self.source()));
        self.dc_block.tick(now, level, self.squelch.gain);
        let evidence = self.flywheel.tick(now, self.edge == Some(!self.polarity.dark));
        self.squelch.tick(now, evidence, self.polarity.tick(self.seen & 2 != 0));

        self.seen = self.seen << 1 | u32::from(self.light);
        let flips = self.seen & self.window == if self.level { 0 } else { self.window };
        self.level ^= flips;
        self.edge = flips.then_some(self.level);
    }

    #[inline]
    fn outputs(&self) -> Levels {
        self.outputs | pins::MUTED.put(self.squelch.muted)
    }

    fn can_play(&self) -> bool {
        true
    }

    fn play(&mut self, inputs: &[Change], edges: u64, log: &mut Vec<Change>) {
        let mut ran = 0;
        for input in inputs {
            self.advance(ran, input.at, log);
            self.drive(input.levels);
            ran = input.at;
        }
        self.advance(ran, edges, log);
    }
}

impl Modelled for ReceiverParams {
    boxed_model!();

    fn model(&self) -> impl Model + use<> {
        let mut receiver = Receiver {
            now: 0,
            light: false,
            seen: 0,
            window: ((2 << self.glitch_clocks()) - 1) << 2,
            level: false,
            edge: None,
            polarity: Polarity::default(),
            flywheel: Flywheel::new(),
            squelch: Squelch::new(self.has_squelch()),
            ladder: Ladder::default(),
            dc_block: DcBlock::default(),
            modulator: SigmaDelta::default(),
            frame: 0,
            outputs: 0,
        };
        receiver.start_bit(0);
        receiver
    }
}
