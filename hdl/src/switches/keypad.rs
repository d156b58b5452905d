//! The `keypad` design: the patent's figure 7.

use documented::DocumentedFieldsOpt;
use glowcast_spec::Design;
use glowcast_spec::switches::digits::DASH;
use glowcast_spec::switches::{KeypadParams, clocks_per_bit, pins};
use rust_hdl::prelude::*;

use super::digits::SevenSegmentDecoder;
use super::{Conductors, KeyDecoder, Scanner};
use crate::Gateware;
use crate::parts::{Parameter, narrow, parameter};
use crate::serial::UartTransmitter;
use crate::top::top_level;

/// A 40-key pad on the lines of a two-digit LCD, which shows the latest key's row and column.
///
/// A press passes the LCD's drive to a return line, and that starts the sweeps.
#[derive(LogicBlock, DocumentedFieldsOpt)]
pub struct Keypad {
    /// The oscillator.
    pub clock: Signal<In, Clock>,
    /// One line under each pair of rows, pulled low. Asynchronous to `clock`.
    pub returns: Signal<In, Bits<8>>,
    /// To segments a to g of the left digit, then of the right. The first ten also go to the keys.
    pub conductors: Signal<Out, Conductors>,
    /// To the LCD's common electrode.
    pub backplane: Signal<Out, Bit>,
    /// 9600 baud, 8N1: 0 at power-up, then 16 x row + column for each press.
    pub tx: Signal<Out, Bit>,
    scanner: Scanner,
    keys: KeyDecoder,
    left: SevenSegmentDecoder,
    right: SevenSegmentDecoder,
    uart: UartTransmitter,
    started: DFF<Bit>,
    dash: Parameter<4>,
}

impl Keypad {
    /// The keypad at power-up, showing two dashes.
    pub fn new(params: &KeypadParams) -> Self {
        let scanner = params.scanner();
        Self {
            clock: Signal::default(),
            returns: narrow(scanner.lines()),
            conductors: narrow(scanner.conductors()),
            backplane: Signal::default(),
            tx: Signal::default(),
            scanner: Scanner::new(scanner),
            keys: KeyDecoder::new(scanner),
            left: SevenSegmentDecoder::default(),
            right: SevenSegmentDecoder::default(),
            uart: UartTransmitter::new(clocks_per_bit(params.clock_hz())),
            started: DFF::default(),
            dash: parameter(DASH),
        }
    }
}

impl Logic for Keypad {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, started);
        clock!(self, clock, scanner, keys, uart);
        self.scanner.returns.next = self.returns.val();
        self.scanner.request.next = self.scanner.touched.val() || self.keys.held.val();
        self.conductors.next = self.scanner.conductors.val();
        self.backplane.next = self.scanner.backplane.val();
        for i in 0..4 {
            self.keys.readings[i].next = self.scanner.readings[i].val();
            self.keys.settled[i].next = self.scanner.settled[i].val();
        }

        if self.keys.row.val().any() {
            self.left.code.next = self.keys.row.val();
            self.right.code.next = self.keys.column.val();
        } else {
            self.left.code.next = self.dash.val();
            self.right.code.next = self.dash.val();
        }
        self.scanner.segments.next = bit_cast::<56, 7>(self.left.segments.val())
            | (bit_cast::<56, 7>(self.right.segments.val()) << 7);

        self.keys.ready.next = self.uart.ready.val() && self.started.q.val();
        self.started.d.next = true;
        self.uart.send.next = self.keys.pressed.val() || !self.started.q.val();
        self.uart.data.next =
            (bit_cast::<8, 4>(self.keys.row.val()) << 4) | bit_cast::<8, 4>(self.keys.column.val());
        self.tx.next = self.uart.tx.val();
    }
}

top_level!(Keypad {
    inputs: { returns: pins::RETURNS }
    outputs: { conductors: pins::CONDUCTORS, backplane: pins::BACKPLANE, tx: pins::TX }
});

impl Gateware for KeypadParams {
    type Top = Keypad;

    fn block(&self) -> Keypad {
        Keypad::new(self)
    }
}
