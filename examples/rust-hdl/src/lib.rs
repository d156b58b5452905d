//! A level meter on a 32x8 LED matrix: your own rust-hdl design, with a glowcast core inside.
//!
//! ```text
//! level ==> BarWriter ==> LedInterface ==> panel
//!                 carrier ---^
//! ```

mod writer;

use glowcast_hdl::sign::LedInterface;
use glowcast_spec::sign::MatrixParams;
use rust_hdl::prelude::*;

use writer::BarWriter;

/// The frequency of `clock`.
pub const CLOCK_HZ: u32 = 12_000_000;

/// The panel that it drives.
pub fn panel() -> MatrixParams {
    MatrixParams::new(32, 8, CLOCK_HZ).expect("this size can be scanned in time")
}

/// Shows `level` as a bar that goes from green through amber to red.
#[derive(LogicBlock)]
pub struct BarGraph {
    /// The oscillator.
    pub clock: Signal<In, Clock>,
    /// How many columns to light. The panel follows within 6 ms.
    pub level: Signal<In, Bits<6>>,
    /// Low while a row is lit.
    pub oe_n: Signal<Out, Bit>,
    /// The row to light.
    pub row: Signal<Out, Bits<3>>,
    /// The latch to load.
    pub segment: Signal<Out, Bits<3>>,
    /// Eight columns of one color.
    pub column_data: Signal<Out, Bits<8>>,
    /// Clocks the latch.
    pub latch: Signal<Out, Bit>,
    /// Its top bit is the carrier: a steady 93.75 kHz, so this sign is silent.
    divider: DFF<Bits<7>>,
    writer: BarWriter,
    leds: LedInterface,
}

impl Default for BarGraph {
    fn default() -> Self {
        Self {
            clock: Signal::default(),
            level: Signal::default(),
            oe_n: Signal::default(),
            row: Signal::default(),
            segment: Signal::default(),
            column_data: Signal::default(),
            latch: Signal::default(),
            divider: DFF::default(),
            writer: BarWriter::default(),
            leds: LedInterface::new(&panel()),
        }
    }
}

impl Logic for BarGraph {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, divider);
        clock!(self, clock, writer, leds);

        self.divider.d.next = self.divider.q.val() + 1;
        self.leds.carrier.next = self.divider.q.val().get_bit(6);

        self.writer.level.next = self.level.val();
        self.writer.ready.next = self.leds.ready.val();
        self.leds.bus.next = bit_cast::<13, 8>(self.writer.bus.val());
        self.leds.data_strobe.next = self.writer.data_strobe.val();
        self.leds.address_strobe.next = self.writer.address_strobe.val();
        self.leds.write_page.next = false;
        self.leds.show_page.next = false;

        // The core's ports have room for its largest panel. This one uses their low bits.
        self.oe_n.next = self.leds.oe_n.val();
        self.row.next = self.leds.row.val().get_bits::<3>(0);
        self.segment.next = self.leds.segment.val().get_bits::<3>(0);
        self.column_data.next = self.leds.column_data.val();
        self.latch.next = self.leds.latch.val();
    }
}
