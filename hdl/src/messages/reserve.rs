//! Asks the controller for live digits, and puts them in the place of stored characters.

use glowcast_spec::messages::Cell;
use rust_hdl::prelude::*;

use crate::parts::{Parameter, parameter};

/// The patent's reserve digit decoder 74, latch 76 and character select logic 78. An `=` drops a
/// one into a shift register, which carries it along RC11 to RC16 and out.
#[derive(LogicBlock, Default)]
pub(super) struct ReserveDigits {
    pub clock: Signal<In, Clock>,
    pub position: Signal<In, Bits<4>>,
    pub character_ends: Signal<In, Bit>,
    pub stored: Signal<In, Bits<8>>,
    pub rc: Signal<Out, Bits<6>>,
    pub rdrt: Signal<Out, Bit>,
    wanted: DFF<Bits<6>>,
    /// A register of its own, since an OR of `rc` could glitch on the controller's wire.
    reading: DFF<Bit>,
    following: Signal<Local, Bits<6>>,
    equals: Parameter<8>,
}

impl ReserveDigits {
    pub fn new() -> Self {
        Self { equals: parameter(Cell::RESERVE.byte()), ..Self::default() }
    }
}

impl Logic for ReserveDigits {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, wanted, reading);
        self.following.next = self.wanted.q.val() << 1;
        // Positions count from 0: these are characters 10 and 13, which lead to RC11 and RC14.
        if self.stored.val() == self.equals.val() {
            if self.position.val() == 9 {
                self.following.next = 1.into();
            } else if self.position.val() == 12 {
                self.following.next = 8.into();
            }
        }
        if self.character_ends.val() {
            self.wanted.d.next = self.following.val();
            self.reading.d.next = self.following.val() != 0;
        }
        self.rc.next = self.wanted.q.val();
        self.rdrt.next = self.reading.q.val();
    }
}

/// The patent's real time data latch 36: takes each character, live or stored, as its time ends.
#[derive(LogicBlock, Default)]
pub(super) struct CharacterLatch {
    pub clock: Signal<In, Clock>,
    pub character_ends: Signal<In, Bit>,
    pub scanned: Signal<In, Bits<4>>,
    pub stored: Signal<In, Bits<8>>,
    pub rdrt: Signal<In, Bit>,
    pub digit: Signal<In, Bits<4>>,
    pub valid: Signal<Out, Bit>,
    pub position: Signal<Out, Bits<4>>,
    pub character: Signal<Out, Bits<6>>,
    pub punctuation: Signal<Out, Bits<2>>,
    taken: DFF<Bit>,
    place: DFF<Bits<4>>,
    code: DFF<Bits<6>>,
    mark: DFF<Bits<2>>,
    zero: Parameter<6>,
}

impl CharacterLatch {
    pub fn new() -> Self {
        Self { zero: parameter(Cell::ZERO.code()), ..Self::default() }
    }
}

impl Logic for CharacterLatch {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, taken, place, code, mark);
        self.taken.d.next = self.character_ends.val();
        if self.character_ends.val() {
            self.place.d.next = self.scanned.val();
            self.mark.d.next = self.stored.val().get_bits::<2>(6);
            if !self.rdrt.val() {
                self.code.d.next = self.stored.val().get_bits::<6>(0);
            } else if self.digit.val() < 10 {
                self.code.d.next = self.zero.val() | bit_cast::<6, 4>(self.digit.val());
            } else {
                self.code.d.next = 0.into();
            }
        }
        self.valid.next = self.taken.q.val();
        self.position.next = self.place.q.val();
        self.character.next = self.code.q.val();
        self.punctuation.next = self.mark.q.val();
    }
}
