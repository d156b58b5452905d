//! Holds the beats back, so that the squelch can close before noise is heard.

use glowcast_spec::receiver::tuning::{DELAY, HOLD};
use rust_hdl::prelude::*;

use crate::parts::Ram;

/// Time is cut into spans of 128 cycles. No span has two beats of a flywheel, so a byte describes
/// it: whether it had one, and in which cycle.
const SPANS: usize = 512;
const _: () = assert!(HOLD >= 128 && DELAY as usize == (SPANS + 1) * 128);

/// Notes one flywheel's beat in this span, and replays that of an old span.
#[derive(LogicBlock, Default)]
struct Track {
    pub clock: Signal<In, Clock>,
    /// The cycle of the span.
    pub place: Signal<In, Bits<7>>,
    pub beat: Signal<In, Bit>,
    /// The last span's byte, while `place` is 0.
    pub noted: Signal<Out, Bits<8>>,
    pub recalled: Signal<In, Bits<8>>,
    pub replayed: Signal<Out, Bit>,
    note: DFF<Bits<8>>,
    now: Signal<Local, Bits<8>>,
}

impl Logic for Track {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, note);
        self.now.next = bit_cast::<8, 7>(self.place.val()) | 0x80;
        if self.beat.val() {
            self.note.d.next = self.now.val();
        } else if self.place.val() == 0 {
            self.note.d.next = 0.into();
        }
        self.noted.next = self.note.q.val();
        self.replayed.next = self.recalled.val() == self.now.val();
    }
}

/// Repeats the beats of both flywheels exactly [`DELAY`] cycles later, from two block RAMs.
#[derive(LogicBlock, Default)]
pub(super) struct Delay {
    pub clock: Signal<In, Clock>,
    /// Each is high for one cycle. Two beats less than 128 cycles apart are misuse, and lose one.
    pub first: Signal<In, Bit>,
    pub second: Signal<In, Bit>,
    pub late_first: Signal<Out, Bit>,
    pub late_second: Signal<Out, Bit>,
    place: DFF<Bits<7>>,
    span: DFF<Bits<9>>,
    low: Track,
    high: Track,
    ram: Ram<16, 9>,
    word: Signal<Local, Bits<16>>,
}

impl Delay {
    pub fn new() -> Self {
        Self { ram: Ram::new([0; SPANS]), ..Self::default() }
    }
}

impl Logic for Delay {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, place, span);
        clock!(self, clock, low, high, ram);
        // A word is addressed, read and rewritten in three cycles running.
        self.place.d.next = self.place.q.val() + 1;
        if self.place.q.val() == 126 {
            self.span.d.next = self.span.q.val() + 1;
        }
        self.ram.read.next = self.place.q.val() == 127;
        self.ram.read_address.next = self.span.q.val();
        self.ram.write.next = self.place.q.val() == 0;
        self.ram.write_address.next = self.span.q.val();
        self.ram.write_data.next = (bit_cast::<16, 8>(self.high.noted.val()) << 8)
            | bit_cast::<16, 8>(self.low.noted.val());
        self.word.next = self.ram.read_data.val();

        self.low.place.next = self.place.q.val();
        self.low.beat.next = self.first.val();
        self.low.recalled.next = self.word.val().get_bits::<8>(0);
        self.late_first.next = self.low.replayed.val();
        self.high.place.next = self.place.q.val();
        self.high.beat.next = self.second.val();
        self.high.recalled.next = self.word.val().get_bits::<8>(8);
        self.late_second.next = self.high.replayed.val();
    }
}
