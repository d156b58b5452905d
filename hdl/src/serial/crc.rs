//! The CRC-32 of Ethernet and zlib.

use glowcast_spec::sign::link::{CRC_POLYNOMIAL, CRC_RESIDUE};
use rust_hdl::prelude::*;

use crate::parts::{Parameter, PresetDff, parameter};

/// Takes a byte in eight cycles. A bit at a time is less logic, and no line is that fast.
#[derive(LogicBlock, Default)]
pub(crate) struct Crc32 {
    pub clock: Signal<In, Clock>,
    /// Starts a new message. Wins over `feed`.
    pub clear: Signal<In, Bit>,
    /// Takes `data`, at most every ninth cycle. The outputs are right nine cycles later.
    pub feed: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    /// The bytes so far are a message followed by its CRC.
    pub good: Signal<Out, Bit>,
    /// The complement of the CRC's first byte. Feeding it back brings up the next.
    pub low_byte: Signal<Out, Bits<8>>,
    remainder: PresetDff<Bits<32>>,
    /// The bits still to go in, under a marker bit.
    pending: DFF<Bits<9>>,
    polynomial: Parameter<32>,
    residue: Parameter<32>,
    preset: Parameter<32>,
}

impl Crc32 {
    pub fn new() -> Self {
        Self {
            remainder: PresetDff::new(Bits::mask()),
            polynomial: parameter(CRC_POLYNOMIAL),
            residue: parameter(CRC_RESIDUE),
            preset: parameter(u32::MAX),
            ..Self::default()
        }
    }
}

impl Logic for Crc32 {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, remainder, pending);
        self.good.next = self.remainder.q.val() == self.residue.val();
        self.low_byte.next = self.remainder.q.val().get_bits::<8>(0);

        self.pending.d.next = self.pending.q.val() >> 1;
        if self.clear.val() {
            self.pending.d.next = 0.into();
        } else if self.feed.val() {
            self.pending.d.next = bit_cast::<9, 8>(self.data.val()) | 0x100;
        }

        if self.clear.val() {
            self.remainder.d.next = self.preset.val();
        } else if self.pending.q.val().get_bits::<8>(1).any() {
            if self.remainder.q.val().get_bit(0) ^ self.pending.q.val().get_bit(0) {
                self.remainder.d.next = (self.remainder.q.val() >> 1) ^ self.polynomial.val();
            } else {
                self.remainder.d.next = self.remainder.q.val() >> 1;
            }
        }
    }
}
