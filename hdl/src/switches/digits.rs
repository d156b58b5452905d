//! From digits to segments: the decoding half of the patent's box 74.

use glowcast_spec::switches::digits::SEGMENTS;
use rust_hdl::prelude::*;

use super::Conductors;
use crate::parts::narrow;

/// Shows 0 to 9, a dash for 10, and nothing for the rest.
#[derive(LogicBlock, Default)]
pub(crate) struct SevenSegmentDecoder {
    pub code: Signal<In, Bits<4>>,
    pub segments: Signal<Out, Bits<7>>,
}

impl Logic for SevenSegmentDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        match self.code.val().index() {
            0 => self.segments.next = 0b011_1111.into(),
            1 => self.segments.next = 0b000_0110.into(),
            2 => self.segments.next = 0b101_1011.into(),
            3 => self.segments.next = 0b100_1111.into(),
            4 => self.segments.next = 0b110_0110.into(),
            5 => self.segments.next = 0b110_1101.into(),
            6 => self.segments.next = 0b111_1101.into(),
            7 => self.segments.next = 0b000_0111.into(),
            8 => self.segments.next = 0b111_1111.into(),
            9 => self.segments.next = 0b110_1111.into(),
            10 => self.segments.next = 0b100_0000.into(),
            _ => self.segments.next = 0.into(),
        }
    }
}

/// A decoder for each digit of a 42-segment LCD.
#[derive(LogicBlock, Default)]
pub(crate) struct SixDigits {
    /// The leftmost first.
    pub codes: [Signal<In, Bits<4>>; 6],
    pub segments: Signal<Out, Conductors>,
    digits: [SevenSegmentDecoder; 6],
}

impl SixDigits {
    pub fn new() -> Self {
        Self { segments: narrow(6 * SEGMENTS), ..Self::default() }
    }
}

impl Logic for SixDigits {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..6 {
            self.digits[i].code.next = self.codes[i].val();
        }
        self.segments.next = bit_cast::<56, 7>(self.digits[0].segments.val())
            | (bit_cast::<56, 7>(self.digits[1].segments.val()) << 7)
            | (bit_cast::<56, 7>(self.digits[2].segments.val()) << 14)
            | (bit_cast::<56, 7>(self.digits[3].segments.val()) << 21)
            | (bit_cast::<56, 7>(self.digits[4].segments.val()) << 28)
            | (bit_cast::<56, 7>(self.digits[5].segments.val()) << 35);
    }
}

/// Splits a number up to 63 into its decimal digits.
#[derive(LogicBlock, Default)]
pub(crate) struct TwoDigits {
    pub value: Signal<In, Bits<6>>,
    pub tens: Signal<Out, Bits<4>>,
    pub ones: Signal<Out, Bits<4>>,
    /// The value's low four bits are enough to subtract the tens from, since what is left is below 16.
    low: Signal<Local, Bits<4>>,
}

impl Logic for TwoDigits {
    #[hdl_gen]
    fn update(&mut self) {
        self.low.next = self.value.val().get_bits::<4>(0);
        if self.value.val() >= 60 {
            self.tens.next = 6.into();
        } else if self.value.val() >= 50 {
            self.tens.next = 5.into();
        } else if self.value.val() >= 40 {
            self.tens.next = 4.into();
        } else if self.value.val() >= 30 {
            self.tens.next = 3.into();
        } else if self.value.val() >= 20 {
            self.tens.next = 2.into();
        } else if self.value.val() >= 10 {
            self.tens.next = 1.into();
        } else {
            self.tens.next = 0.into();
        }
        self.ones.next = self.low.val() - (self.tens.val() << 3) - (self.tens.val() << 1);
    }
}
