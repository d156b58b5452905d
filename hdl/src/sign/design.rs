//! The `sign` design: a serial link and a modulator in front of the LED interface.

use documented::DocumentedFieldsOpt;
use glowcast_spec::sign::{SignParams, pins};
use rust_hdl::prelude::*;

use super::{BasicModulator, Display, SerialLink};
use crate::Gateware;
use crate::parts::{Optional, narrow};
use crate::top::top_level;

/// An LED sign that takes pictures and sound over a serial line, and shows both.
///
/// ```text
/// rx --> link --samples--> modulator --carrier--+
/// tx <--/    \                                  v
///             +------------pictures-------> display ==> panel
/// ```
#[derive(LogicBlock, DocumentedFieldsOpt)]
pub struct Sign {
    /// The 12 MHz oscillator.
    pub clock: Signal<In, Clock>,
    /// Frames from the PC: 2 Mbaud, 8N1, idle high. Asynchronous to `clock`.
    pub rx: Signal<In, Bit>,
    /// A square wave of 55.8 to 144.2 kHz, high to light a row. Asynchronous to `clock`.
    pub carrier: Signal<In, Bit>,
    /// A status for the PC after each frame.
    pub tx: Signal<Out, Bit>,
    /// Low while a row is lit. Its frequency is the sound.
    pub oe_n: Signal<Out, Bit>,
    /// The row that `oe_n` lights, in binary. Changes only in the dark.
    pub row: Signal<Out, Bits<5>>,
    /// The latch that `column_data` is for: twice the group of 8 columns, plus 1 for green.
    pub segment: Signal<Out, Bits<8>>,
    /// Eight columns, high for on, the leftmost in bit 7.
    pub column_data: Signal<Out, Bits<8>>,
    /// Rises one clock after `segment` and `column_data` change, and one before they change again.
    pub latch: Signal<Out, Bit>,
    link: SerialLink,
    modulator: Optional<BasicModulator>,
    display: Display,
}

impl Sign {
    /// The sign at power-up: silent, and showing its test pattern.
    pub fn new(params: &SignParams) -> Self {
        let (matrix, plays) = (params.interface(), params.plays_audio());
        Self {
            clock: Signal::default(),
            rx: Signal::default(),
            carrier: narrow(u32::from(!plays)),
            tx: Signal::default(),
            oe_n: Signal::default(),
            row: narrow(matrix.row_bits()),
            segment: narrow(matrix.segment_bits()),
            column_data: Signal::default(),
            latch: Signal::default(),
            link: SerialLink::new(params),
            modulator: Optional::new(plays.then(BasicModulator::new)),
            display: Display::new(params),
        }
    }
}

impl Logic for Sign {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, link, display);
        self.link.rx.next = self.rx.val();
        self.tx.next = self.link.tx.val();

        self.link.read.next = self.display.read.val();
        self.display.restart.next = self.link.restart.val();
        self.display.empty.next = self.link.empty.val();
        self.display.data.next = self.link.data.val();

        // With no modulator, this stands.
        self.display.carrier.next = self.carrier.val();
        for i in 0..self.modulator.count() {
            self.modulator[i].clock.next = self.clock.val();
            self.modulator[i].strobe.next = self.link.strobe.val();
            self.modulator[i].sample.next = self.link.sample.val();
            self.display.carrier.next = self.modulator[i].carrier.val();
        }

        self.oe_n.next = self.display.oe_n.val();
        self.row.next = self.display.row.val();
        self.segment.next = self.display.segment.val();
        self.column_data.next = self.display.column_data.val();
        self.latch.next = self.display.latch.val();
    }
}

top_level!(Sign {
    inputs: { rx: pins::RX, carrier: pins::CARRIER }
    outputs: {
        tx: pins::TX,
        oe_n: pins::OE_N,
        row: pins::ROW,
        segment: pins::SEGMENT,
        column_data: pins::COLUMN_DATA,
        latch: pins::LATCH,
    }
});

impl Gateware for SignParams {
    type Top = Sign;

    fn block(&self) -> Sign {
        Sign::new(self)
    }
}
