//! Holds the beats back, so that the squelch can close before noise is heard.

use glowcast_spec::receiver::tuning::{DELAY, HOLD};
use rust_hdl::prelude::*;

use crate::parts::Ram;

/// Time is cut into spans of 128 cycles. No span has two beats, so a byte describes it: whether it
/// had one, and in which cycle.
const SPANS: usize = 512;
const _: () = assert!(HOLD > 128 && DELAY as usize == SPANS * 128);

/// Is told of beats after the event, and repeats each exactly [`DELAY`] cycles after it happened.
#[derive(LogicBlock, Default)]
pub(super) struct Delay {
    pub clock: Signal<In, Clock>,
    /// High for one cycle: there was a beat `ago` cycles before this one. That must be over 128, and
    /// of two beats less than 128 cycles apart one may be lost.
    pub note: Signal<In, Bit>,
    pub ago: Signal<In, Bits<10>>,
    /// High for one cycle.
    pub beat: Signal<Out, Bit>,
    /// The span, and in the low 7 bits its cycle.
    now: DFF<Bits<16>>,
    /// The time of a beat, and whether it has yet to be written.
    noted: DFF<Bits<16>>,
    waiting: DFF<Bit>,
    ram: Ram<8, 9>,
    soon: Signal<Local, Bits<16>>,
    this_cycle: Signal<Local, Bits<8>>,
}

impl Delay {
    pub fn new() -> Self {
        Self { ram: Ram::new([0; SPANS]), ..Self::default() }
    }
}

impl Logic for Delay {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, now, noted, waiting);
        clock!(self, clock, ram);
        self.soon.next = self.now.q.val() + 1;
        self.now.d.next = self.soon.val();
        self.this_cycle.next = self.now.q.val().get_bits::<8>(0) | 0x80;

        // A span's byte is read just before it starts, and wiped in its first cycle.
        self.ram.read.next = self.this_cycle.val().all();
        self.ram.read_address.next = self.soon.val().get_bits::<9>(7);
        self.beat.next = self.ram.read_data.val() == self.this_cycle.val();
        if self.this_cycle.val() == 0x80 {
            self.ram.write.next = true;
            self.ram.write_address.next = self.now.q.val().get_bits::<9>(7);
            self.ram.write_data.next = 0.into();
        } else {
            self.ram.write.next = self.waiting.q.val();
            self.ram.write_address.next = self.noted.q.val().get_bits::<9>(7);
            self.ram.write_data.next = self.noted.q.val().get_bits::<8>(0) | 0x80;
            self.waiting.d.next = false;
        }

        if self.note.val() {
            self.noted.d.next = self.now.q.val() - bit_cast::<16, 10>(self.ago.val());
            self.waiting.d.next = true;
        }
    }
}
