//! The `messages` design: the sequencer between a controller's wires and a 16-segment display.

use documented::DocumentedFieldsOpt;
use glowcast_spec::messages::{MessagesParams, pins};
use rust_hdl::prelude::*;

use super::Sequencer;
use super::display::{SegmentDecoder, StationDriver};
use crate::Gateware;
use crate::parts::{Parameter, Synchronizer, parameter};
use crate::top::top_level;

/// Brings the controller's wires into the clock's domain. The bus is delayed as much as SELECT,
/// and is read only when the handshake has it steady, so its bits cannot be torn.
#[derive(LogicBlock, Default)]
struct ControllerPort {
    pub clock: Signal<In, Clock>,
    pub raw_bus: Signal<In, Bits<12>>,
    pub raw_select: Signal<In, Bit>,
    pub bus: Signal<Out, Bits<12>>,
    /// One cycle for each rise of `raw_select`.
    pub select: Signal<Out, Bit>,
    first: DFF<Bits<12>>,
    second: DFF<Bits<12>>,
    sampled: Synchronizer,
    was_high: DFF<Bit>,
}

impl Logic for ControllerPort {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, first, second, was_high);
        clock!(self, clock, sampled);
        self.first.d.next = self.raw_bus.val();
        self.second.d.next = self.first.q.val();
        self.bus.next = self.second.q.val();
        self.sampled.raw.next = self.raw_select.val();
        self.was_high.d.next = self.sampled.level.val();
        self.select.next = self.sampled.level.val() && !self.was_high.q.val();
    }
}

/// A 16-character display that shows stored messages, with live digits, for a machine controller.
///
/// ```text
/// bus, select -> port -> sequencer -+-> decoder -> segments
///    rdrt, rc <-------------+       +-> driver --> station, oe_n
/// ```
#[derive(LogicBlock, DocumentedFieldsOpt, Default)]
pub struct Messages {
    /// The oscillator.
    pub clock: Signal<In, Clock>,
    /// Three BCD digits, steady from a clock before `select` rises until 2 after. While `rdrt` is high, a live digit in bits 0 to 3.
    pub bus: Signal<In, Bits<12>>,
    /// Its rise selects the message on `bus`, unless `rdrt` or `sequencing` is high. High and low for 2 clocks or more. Asynchronous to `clock`.
    pub select: Signal<In, Bit>,
    /// Low while `station` is lit.
    pub oe_n: Signal<Out, Bit>,
    /// The character to light, from 0 at the left. Changes only in the dark.
    pub station: Signal<Out, Bits<4>>,
    /// That character's segments, high for on. Changes only in the dark.
    pub segments: Signal<Out, Bits<19>>,
    /// Read real time: high while any bit of `rc` is.
    pub rdrt: Signal<Out, Bit>,
    /// RC11 in bit 0 to RC16 in bit 5. Each asks for its digit for one character time, and reads it 2 clocks before it falls.
    pub rc: Signal<Out, Bits<6>>,
    /// High from the end of a long message's first scan until its last unit has had its time.
    pub sequencing: Signal<Out, Bit>,
    /// High from a selection that is not BCD or is over 127 until the next good one.
    pub refused: Signal<Out, Bit>,
    port: ControllerPort,
    sequencer: Sequencer,
    decoder: SegmentDecoder,
    driver: StationDriver,
    last_scan: Parameter<32>,
}

impl Messages {
    /// The display at power-up, about to show message 0.
    pub fn new(params: &MessagesParams) -> Self {
        Self {
            sequencer: Sequencer::new(params.rom(), params.timing()),
            decoder: SegmentDecoder::new(),
            driver: StationDriver::new(params.timing()),
            last_scan: parameter(params.timing().unit_scans() - 1),
            ..Self::default()
        }
    }
}

impl Logic for Messages {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, port, sequencer, decoder, driver);
        self.port.raw_bus.next = self.bus.val();
        self.port.raw_select.next = self.select.val();
        self.sequencer.bus.next = self.port.bus.val();
        self.sequencer.select.next = self.port.select.val();
        self.sequencer.last_scan.next = self.last_scan.val();
        self.rdrt.next = self.sequencer.rdrt.val();
        self.rc.next = self.sequencer.rc.val();
        self.sequencing.next = self.sequencer.sequencing.val();
        self.refused.next = self.sequencer.refused.val();

        self.driver.valid.next = self.sequencer.valid.val();
        self.driver.position.next = self.sequencer.position.val();
        self.decoder.load.next = self.driver.load.val();
        self.decoder.character.next = self.sequencer.character.val();
        self.decoder.punctuation.next = self.sequencer.punctuation.val();
        self.oe_n.next = self.driver.oe_n.val();
        self.station.next = self.driver.station.val();
        self.segments.next = self.decoder.segments.val();
    }
}

top_level!(Messages {
    inputs: { bus: pins::BUS, select: pins::SELECT }
    outputs: {
        oe_n: pins::OE_N,
        station: pins::STATION,
        segments: pins::SEGMENTS,
        rdrt: pins::RDRT,
        rc: pins::RC,
        sequencing: pins::SEQUENCING,
        refused: pins::REFUSED,
    }
});

impl Gateware for MessagesParams {
    type Top = Messages;

    fn block(&self) -> Messages {
        Messages::new(self)
    }
}
