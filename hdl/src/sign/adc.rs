//! Takes sound from an ADC that is an I2S slave.

use glowcast_spec::sign::AudioIn;
use rust_hdl::prelude::*;

const _: () = assert!(AudioIn::FRAME_CLOCKS == 256);

/// Makes the bit and word clocks, and gives the mean of the top 16 bits of both channels.
///
/// ```text
/// count   | 0   1   2   3 | 4   5   6   7 | 8
///                  _______         _______
/// bck     |_______|       |_______|       |___
/// data    X               X      MSB      X      read as bck falls, 293 ns after it has settled
/// ```
#[derive(LogicBlock, Default)]
pub(super) struct AdcReader {
    pub clock: Signal<In, Clock>,
    pub bck: Signal<Out, Bit>,
    pub lrck: Signal<Out, Bit>,
    /// It follows `bck`, so it needs no synchronizer.
    pub data: Signal<In, Bit>,
    /// One cycle in each frame, with `sample`.
    pub strobe: Signal<Out, Bit>,
    pub sample: Signal<Out, Bits<16>>,
    count: DFF<Bits<8>>,
    word: DFF<Bits<16>>,
    left: DFF<Bits<16>>,
    due: DFF<Bit>,
    slot: Signal<Local, Bits<5>>,
    /// Both channels, each halved.
    left_half: Signal<Local, Bits<16>>,
    right_half: Signal<Local, Bits<16>>,
}

impl Logic for AdcReader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count, word, left, due);
        self.count.d.next = self.count.q.val() + 1;
        self.bck.next = self.count.q.val().get_bit(1);
        self.lrck.next = self.count.q.val().get_bit(7);
        self.slot.next = self.count.q.val().get_bits::<5>(2);

        if self.count.q.val().get_bits::<2>(0).all()
            && self.slot.val().any()
            && self.slot.val() <= 16
        {
            self.word.d.next = (self.word.q.val() << 1) | bit_cast::<16, 1>(self.data.val().into());
        }
        if self.count.q.val() == 127 {
            self.left.d.next = self.word.q.val();
        }
        self.due.d.next = self.count.q.val().all();

        self.left_half.next = (self.left.q.val() >> 1) | (self.left.q.val() & 0x8000);
        self.right_half.next = (self.word.q.val() >> 1) | (self.word.q.val() & 0x8000);
        self.sample.next = self.left_half.val() + self.right_half.val();
        self.strobe.next = self.due.q.val();
    }
}
