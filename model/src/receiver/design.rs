//! The `receiver` design.

use glowcast_spec::pins::Levels;
use glowcast_spec::receiver::tuning::{BITS_PER_FRAME, CLOCKS_PER_BIT};
use glowcast_spec::receiver::{ReceiverParams, pins};

use super::carrier::{Flywheel, Polarity, Squelch};
use super::sound::{DcBlock, Ladder, SigmaDelta};
use crate::{Model, Modelled};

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
    fn start_bit(&mut self) {
        let slot = self.now / u64::from(CLOCKS_PER_BIT) % u64::from(BITS_PER_FRAME);
        if slot == 0 {
            let word = u64::from(self.dc_block.sample.cast_unsigned());
            self.frame = (word << 48 | word << 16) >> 1;
        }
        self.outputs = pins::LRCLK.put(slot >= 32)
            | pins::SDATA.put(self.frame >> (63 - slot) & 1)
            | pins::SIGMA_DELTA.put(self.modulator.is_high());
    }
}

impl Model for Receiver {
    fn drive(&mut self, inputs: Levels) {
        self.light = pins::LIGHT.is_high(inputs);
    }

    /// From the outputs back to the input, so that each stage sees the last one's old state.
    #[inline]
    fn tick(&mut self) {
        self.now += 1;
        let (now, phase) = (self.now, (self.now % u64::from(CLOCKS_PER_BIT)) as u32);
        if phase == 0 {
            self.modulator.step(self.dc_block.sample);
            self.start_bit();
        } else if phase == CLOCKS_PER_BIT / 2 {
            self.outputs |= pins::BCLK.mask();
        }

        let gain = self.squelch.gain;
        let level = self.ladder.tick((self.flywheel.pulses(now) - 1) * gain.cast_signed());
        self.dc_block.tick(now, level, gain);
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
}

impl Modelled for ReceiverParams {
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
        receiver.start_bit();
        receiver
    }
}
