//! The `station` design.

use documented::DocumentedFieldsOpt;
use glowcast_spec::sign::pins as sign_pins;
use glowcast_spec::station::{StationParams, pins};
use glowcast_spec::switches::digits::BLANK;
use rust_hdl::prelude::*;

use super::controller::Controller;
use super::generator::CharacterGenerator;
use crate::Gateware;
use crate::messages::Sequencer;
use crate::parts::{Optional, Parameter, narrow, parameter};
use crate::sign::{BasicModulator, Display, SerialLink};
use crate::switches::{KeyDecoder, Scanner, SixDigits};
use crate::top::top_level;

/// A key picks a message, a slider gives its live digits, and the sign shows it while it talks.
///
/// ```text
/// returns -> scanner -> keys -> controller -> sequencer -> generator -> display ==> panel
/// LCD <=====/      \<- digits <-/                                          ^
/// rx -> link -> modulator ---------------------------------------carrier---+
/// ```
///
/// The link takes a PC's pictures and drops them: only its sound is used.
#[derive(LogicBlock, DocumentedFieldsOpt)]
pub struct Station {
    /// The 12 MHz oscillator.
    pub clock: Signal<In, Clock>,
    /// Sound from the PC, in the sign's frames. Asynchronous to `clock`.
    pub rx: Signal<In, Bit>,
    /// The sign's external carrier. Asynchronous to `clock`.
    pub carrier: Signal<In, Bit>,
    /// The keypad's four return lines, then the slider's, pulled low. Asynchronous to `clock`.
    pub returns: Signal<In, Bits<8>>,
    /// A status for the PC after each frame.
    pub tx: Signal<Out, Bit>,
    /// Low while a row of the sign is lit. Its frequency is the sound.
    pub oe_n: Signal<Out, Bit>,
    /// The row that `oe_n` lights.
    pub row: Signal<Out, Bits<5>>,
    /// The sign's latch that `column_data` is for.
    pub segment: Signal<Out, Bits<8>>,
    /// Eight columns of the sign.
    pub column_data: Signal<Out, Bits<8>>,
    /// Clocks the sign's latches.
    pub latch: Signal<Out, Bit>,
    /// To the LCD's segments and the switches. Bit 0 is position 1.
    pub conductors: Signal<Out, Bits<56>>,
    /// To the LCD's common electrode.
    pub backplane: Signal<Out, Bit>,
    scanner: Scanner,
    keys: KeyDecoder,
    controller: Controller,
    digits: SixDigits,
    sequencer: Sequencer,
    last_scan: Parameter<32>,
    generator: CharacterGenerator,
    link: SerialLink,
    modulator: Optional<BasicModulator>,
    display: Display,
    blank: Parameter<4>,
}

impl Station {
    /// The station at power-up, on message 0.
    pub fn new(params: &StationParams) -> Self {
        let (sign, scanner, messages) = (params.sign(), params.scanner(), params.messages());
        Self {
            clock: Signal::default(),
            rx: Signal::default(),
            carrier: narrow(u32::from(!sign.plays_audio())),
            returns: narrow(scanner.lines()),
            tx: Signal::default(),
            oe_n: Signal::default(),
            row: narrow(sign.layout().row_bits()),
            segment: narrow(sign.layout().segment_bits()),
            column_data: Signal::default(),
            latch: Signal::default(),
            conductors: narrow(scanner.conductors()),
            backplane: Signal::default(),
            scanner: Scanner::new(&scanner),
            keys: KeyDecoder::new(&scanner),
            controller: Controller::new(),
            digits: SixDigits::new(),
            sequencer: Sequencer::new(messages.rom(), messages.timing()),
            last_scan: parameter(messages.timing().unit_scans() - 1),
            generator: CharacterGenerator::new(),
            link: SerialLink::new(sign),
            modulator: Optional::new(sign.plays_audio().then(|| BasicModulator::new(sign))),
            display: Display::new(sign),
            blank: parameter(BLANK),
        }
    }
}

impl Logic for Station {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, scanner, keys, controller, sequencer, generator, link, display);

        // The switches and their LCD.
        self.scanner.returns.next = self.returns.val();
        self.scanner.request.next = false;
        self.scanner.segments.next = self.digits.segments.val();
        self.conductors.next = self.scanner.conductors.val();
        self.backplane.next = self.scanner.backplane.val();
        for i in 0..4 {
            self.keys.readings[i].next = self.scanner.readings[i].val();
            self.keys.settled[i].next = self.scanner.settled[i].val();
        }
        self.keys.ready.next = true;
        self.controller.pressed.next = self.keys.pressed.val();
        self.controller.row.next = self.keys.row.val();
        self.controller.column.next = self.keys.column.val();
        self.controller.slider.next = self.scanner.readings[4].val();
        self.digits.codes[0].next = self.controller.codes[0].val();
        self.digits.codes[1].next = self.controller.codes[1].val();
        self.digits.codes[2].next = self.blank.val();
        self.digits.codes[3].next = self.blank.val();
        self.digits.codes[4].next = self.controller.codes[2].val();
        self.digits.codes[5].next = self.controller.codes[3].val();

        // The message.
        self.sequencer.bus.next = self.controller.bus.val();
        self.sequencer.select.next = self.controller.select.val();
        self.sequencer.last_scan.next = self.last_scan.val();
        self.controller.rdrt.next = self.sequencer.rdrt.val();
        self.controller.rc.next = self.sequencer.rc.val();
        self.controller.sequencing.next = self.sequencer.sequencing.val();
        self.generator.valid.next = self.sequencer.valid.val();
        self.generator.position.next = self.sequencer.position.val();
        self.generator.character.next = self.sequencer.character.val();
        self.generator.read.next = self.display.read.val();
        self.display.brightness.next = self.link.brightness.val();
        self.display.restart.next = false;
        self.display.empty.next = self.generator.empty.val();
        self.display.data.next = self.generator.data.val();

        // The sound. With no modulator, the carrier's pin stands.
        self.link.rx.next = self.rx.val();
        self.link.read.next = true;
        self.link.flash_in.next = false;
        self.tx.next = self.link.tx.val();
        self.display.carrier.next = self.carrier.val();
        self.display.lead.next = 0.into();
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

top_level!(Station {
    inputs: { rx: sign_pins::RX, carrier: sign_pins::CARRIER, returns: pins::RETURNS }
    outputs: {
        tx: sign_pins::TX,
        oe_n: sign_pins::OE_N,
        row: sign_pins::ROW,
        segment: sign_pins::SEGMENT,
        column_data: sign_pins::COLUMN_DATA,
        latch: sign_pins::LATCH,
        conductors: pins::CONDUCTORS,
        backplane: pins::BACKPLANE,
    }
});

impl Gateware for StationParams {
    type Top = Station;

    fn block(&self) -> Station {
        Station::new(self)
    }
}
