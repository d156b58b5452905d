//! The I2S output.

use glowcast_spec::receiver::tuning::{BITS_PER_FRAME, CLOCKS_PER_BIT};
use rust_hdl::prelude::*;

/// Sends one sample a frame on both channels, as the top 16 of 32 bits, and makes both clocks.
/// `bclk`, `lrclk` and `sdata` come straight from flip-flops.
#[derive(LogicBlock, Default)]
pub(super) struct I2sTransmitter {
    pub clock: Signal<In, Clock>,
    /// Taken as `lrclk` falls.
    pub sample: Signal<In, Bits<16>>,
    pub bclk: Signal<Out, Bit>,
    pub lrclk: Signal<Out, Bit>,
    pub sdata: Signal<Out, Bit>,
    /// High in the last cycle of each bit.
    pub bit_ends: Signal<Out, Bit>,
    phase: DFF<Bits<4>>,
    high: DFF<Bit>,
    slot: DFF<Bits<6>>,
    /// Rotated as it is sent, so that it is whole again for the right channel.
    word: DFF<Bits<16>>,
    data: DFF<Bit>,
}

const _: () = assert!(CLOCKS_PER_BIT == 10 && BITS_PER_FRAME == 1 << 6);

impl Logic for I2sTransmitter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, high, slot, word, data);
        self.bit_ends.next = self.phase.q.val() == 9;
        self.phase.d.next = self.phase.q.val() + 1;
        if self.phase.q.val() == 4 {
            self.high.d.next = true;
        }
        if self.bit_ends.val() {
            self.phase.d.next = 0.into();
            self.high.d.next = false;
            self.slot.d.next = self.slot.q.val() + 1;
            // The flip-flop is what puts the data one bit behind `lrclk`, as I2S asks.
            self.data.d.next = self.word.q.val().get_bit(15) && !self.slot.q.val().get_bit(4);
            self.word.d.next = (self.word.q.val() << 1) | (self.word.q.val() >> 15);
            if self.slot.q.val().all() {
                self.word.d.next = self.sample.val();
            }
        }
        self.bclk.next = self.high.q.val();
        self.lrclk.next = self.slot.q.val().get_bit(5);
        self.sdata.next = self.data.q.val();
    }
}
