//! The `receiver` design.

use documented::DocumentedFieldsOpt;
use glowcast_spec::receiver::{ReceiverParams, pins};
use rust_hdl::prelude::*;

use super::bridge::Bridge;
use super::dc_block::DcBlock;
use super::delay::Delay;
use super::flywheel::Flywheel;
use super::glitch_filter::GlitchFilter;
use super::i2s::I2sTransmitter;
use super::low_pass::LowPass;
use super::one_shot::OneShot;
use super::polarity::Polarity;
use super::sigma_delta::SigmaDelta;
use super::squelch::Squelch;
use crate::Gateware;
use crate::parts::Synchronizer;
use crate::top::top_level;

/// Turns the light of a sign back into sound.
///
/// It counts the starts of the flashes, so their length does not matter.
#[derive(LogicBlock, DocumentedFieldsOpt)]
pub struct Receiver {
    /// 30 MHz.
    pub clock: Signal<In, Clock>,
    /// The photodiode's comparator, either way up. Asynchronous to `clock`.
    pub light: Signal<In, Bit>,
    /// The I2S bit clock: 3 MHz, 64 to a frame. It never stops.
    pub bclk: Signal<Out, Bit>,
    /// The I2S word clock: 46,875 Hz, low for the left channel. It changes as `bclk` falls.
    pub lrclk: Signal<Out, Bit>,
    /// The same 16 bits on both channels, then zeros. It changes as `bclk` falls.
    pub sdata: Signal<Out, Bit>,
    /// The sound at 3 Mbit/s, for an RC filter. High for 25% to 75% of the time.
    pub sigma_delta: Signal<Out, Bit>,
    /// High while there is no carrier. The sound fades out within 1.3 ms of its rise.
    pub muted: Signal<Out, Bit>,
    synchronizer: Synchronizer,
    edges: GlitchFilter,
    polarity: Polarity,
    flywheel: Flywheel,
    bridge: Bridge,
    squelch: Squelch,
    delay: Delay,
    first_shot: OneShot,
    second_shot: OneShot,
    low_pass: LowPass,
    dc_block: DcBlock,
    i2s: I2sTransmitter,
    modulator: SigmaDelta,
}

impl Receiver {
    /// The receiver at power-up, silent.
    pub fn new(params: &ReceiverParams) -> Self {
        Self {
            clock: Signal::default(),
            light: Signal::default(),
            bclk: Signal::default(),
            lrclk: Signal::default(),
            sdata: Signal::default(),
            sigma_delta: Signal::default(),
            muted: Signal::default(),
            synchronizer: Synchronizer::new(false),
            edges: GlitchFilter::new(params.glitch_clocks()),
            polarity: Polarity::new(),
            flywheel: Flywheel::new(),
            bridge: Bridge::new(),
            squelch: Squelch::new(params.has_squelch()),
            delay: Delay::new(),
            first_shot: OneShot::new(),
            second_shot: OneShot::new(),
            low_pass: LowPass::new(),
            dc_block: DcBlock::new(),
            i2s: I2sTransmitter::default(),
            modulator: SigmaDelta::new(),
        }
    }
}

impl Logic for Receiver {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, synchronizer, edges, polarity, flywheel, bridge, squelch, delay);
        clock!(self, clock, first_shot, second_shot, low_pass, dc_block, i2s, modulator);
        self.synchronizer.raw.next = self.light.val();
        self.edges.raw.next = self.synchronizer.level.val();
        self.polarity.level.next = self.synchronizer.level.val();
        self.polarity.rose.next = self.edges.rose.val();
        self.polarity.fell.next = self.edges.fell.val();
        self.flywheel.trigger.next = self.polarity.start.val();

        self.squelch.steady.next = self.flywheel.steady.val();
        self.squelch.missing.next = self.flywheel.missing.val();
        self.squelch.crowded.next = self.flywheel.crowded.val();
        self.squelch.jumps.next = self.polarity.turns.val();
        self.muted.next = self.squelch.muted.val();

        self.bridge.beat.next = self.flywheel.beat.val();
        self.bridge.missing.next = self.flywheel.missing.val();
        self.delay.note.next = self.bridge.passed.val();
        self.delay.ago.next = self.bridge.ago.val();
        self.first_shot.beat.next = self.delay.beat.val();
        self.second_shot.beat.next = self.first_shot.ends.val();
        self.low_pass.first.next = self.first_shot.pulse.val();
        self.low_pass.second.next = self.second_shot.pulse.val();
        self.low_pass.gain.next = self.squelch.gain.val();
        self.dc_block.level.next = self.low_pass.level.val();
        self.dc_block.gain.next = self.squelch.gain.val();

        self.i2s.sample.next = self.dc_block.sample.val();
        self.bclk.next = self.i2s.bclk.val();
        self.lrclk.next = self.i2s.lrclk.val();
        self.sdata.next = self.i2s.sdata.val();
        self.modulator.step.next = self.i2s.bit_ends.val();
        self.modulator.sample.next = self.dc_block.sample.val();
        self.sigma_delta.next = self.modulator.pin.val();
    }
}

top_level!(Receiver {
    inputs: { light: pins::LIGHT }
    outputs: {
        bclk: pins::BCLK,
        lrclk: pins::LRCLK,
        sdata: pins::SDATA,
        sigma_delta: pins::SIGMA_DELTA,
        muted: pins::MUTED,
    }
});

impl Gateware for ReceiverParams {
    type Top = Receiver;

    fn block(&self) -> Receiver {
        Receiver::new(self)
    }
}
