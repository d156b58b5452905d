//! Plays the machine controller at the sequencer's bus.

use glowcast_spec::switches::digits::{BLANK, DASH};
use rust_hdl::prelude::*;

use crate::parts::{Parameter, narrow, parameter};
use crate::switches::Reading;

/// Turns a number below 50 into two decimal digits.
#[derive(LogicBlock, Default)]
struct Decimal {
    pub number: Signal<In, Bits<6>>,
    pub tens: Signal<Out, Bits<4>>,
    pub units: Signal<Out, Bits<4>>,
    /// The low four bits of the tens' worth, which is all that the units depend on.
    taken: Signal<Local, Bits<4>>,
}

impl Logic for Decimal {
    #[hdl_gen]
    fn update(&mut self) {
        if self.number.val() >= 40 {
            self.tens.next = 4.into();
        } else if self.number.val() >= 30 {
            self.tens.next = 3.into();
        } else if self.number.val() >= 20 {
            self.tens.next = 2.into();
        } else if self.number.val() >= 10 {
            self.tens.next = 1.into();
        } else {
            self.tens.next = 0.into();
        }
        self.taken.next = (self.tens.val() << 3) + (self.tens.val() << 1);
        self.units.next = self.number.val().get_bits::<4>(0) - self.taken.val();
    }
}

/// Selects the message of each key, and answers for live digits with the slider's position.
///
/// The sequencer heeds no selection while it reads digits or steps through a long message, so the
/// latest key waits until it does.
#[derive(LogicBlock, Default)]
pub(super) struct Controller {
    pub clock: Signal<In, Clock>,
    /// For one cycle, with `row` and `column`.
    pub pressed: Signal<In, Bit>,
    pub row: Signal<In, Bits<4>>,
    pub column: Signal<In, Bits<4>>,
    /// From 1; 0 for no contact.
    pub slider: Signal<In, Reading>,
    pub rdrt: Signal<In, Bit>,
    pub rc: Signal<In, Bits<6>>,
    pub sequencing: Signal<In, Bit>,
    pub bus: Signal<Out, Bits<12>>,
    pub select: Signal<Out, Bit>,
    /// For the LCD: the message's two digits, then the slider's.
    pub codes: [Signal<Out, Bits<4>>; 4],
    waiting: DFF<Bit>,
    number: DFF<Bits<6>>,
    /// Held during `rdrt`, so that both digits are of one position.
    value: DFF<Bits<6>>,
    number_digits: Decimal,
    value_digits: Decimal,
    wide_row: Signal<Local, Bits<6>>,
    tens: Signal<Local, Bits<4>>,
    blank: Parameter<4>,
    dash: Parameter<4>,
}

impl Controller {
    pub fn new() -> Self {
        Self {
            slider: narrow(6),
            blank: parameter(BLANK),
            dash: parameter(DASH),
            ..Self::default()
        }
    }
}

impl Logic for Controller {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, waiting, number, value);
        self.select.next = self.waiting.q.val() && !self.rdrt.val() && !self.sequencing.val();
        self.waiting.d.next = self.pressed.val() || (self.waiting.q.val() && !self.select.val());
        self.wide_row.next = bit_cast::<6, 4>(self.row.val());
        if self.pressed.val() {
            self.number.d.next = (self.wide_row.val() << 2) + self.wide_row.val() - 5
                + bit_cast::<6, 4>(self.column.val());
        }
        if !self.rdrt.val() {
            self.value.d.next = bit_cast::<6, 8>(self.slider.val());
        }

        self.number_digits.number.next = self.number.q.val();
        self.value_digits.number.next = self.value.q.val();
        self.tens.next = self.value_digits.tens.val();
        if self.value.q.val() < 10 {
            self.tens.next = self.blank.val();
        }
        if !self.rdrt.val() {
            self.bus.next = (bit_cast::<12, 4>(self.number_digits.tens.val()) << 4)
                | bit_cast::<12, 4>(self.number_digits.units.val());
        } else if self.rc.val() == 0b01_0000 {
            self.bus.next = bit_cast::<12, 4>(self.tens.val());
        } else if self.rc.val() == 0b10_0000 && self.value.q.val().any() {
            self.bus.next = bit_cast::<12, 4>(self.value_digits.units.val());
        } else {
            self.bus.next = bit_cast::<12, 4>(self.blank.val());
        }

        self.codes[0].next = self.number_digits.tens.val();
        self.codes[1].next = self.number_digits.units.val();
        self.codes[2].next = self.tens.val();
        self.codes[3].next = self.value_digits.units.val();
        if !self.value.q.val().any() {
            self.codes[3].next = self.dash.val();
        }
    }
}
