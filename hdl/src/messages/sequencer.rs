//! The message sequencer: everything between the controller's bus and a stream of characters.

use glowcast_spec::messages::{Rom, Timing};
use rust_hdl::prelude::*;

use super::memory::{CharacterClock, MessageRom};
use super::reserve::{CharacterLatch, ReserveDigits};
use super::selection::{BcdToBinary, Steering, UnitCounter};
use super::sequencing::{Activation, MarkSensor, scan_bits};
use crate::parts::narrow;

/// Scans the selected message for ever, one character at a time. It starts on message 0.
///
/// It knows no display, and has no synchronizers: its inputs must be synchronous to `clock`.
#[derive(LogicBlock, Default)]
pub(crate) struct Sequencer {
    pub clock: Signal<In, Clock>,
    /// With `select`, three BCD digits. Its low four bits are read as a live digit in the last
    /// cycle of each bit of `rc`.
    pub bus: Signal<In, Bits<12>>,
    /// High for one cycle to select a message, which shows from the next scan. Ignored while
    /// `rdrt` or `sequencing` is high.
    pub select: Signal<In, Bit>,
    /// One less than the scans for which a unit is shown.
    pub last_scan: Signal<In, Bits<32>>,
    /// High while any bit of `rc` is.
    pub rdrt: Signal<Out, Bit>,
    /// RC11 in bit 0 to RC16 in bit 5, each for one character time.
    pub rc: Signal<Out, Bits<6>>,
    /// From the end of a long message's first scan until its last unit has had its time.
    pub sequencing: Signal<Out, Bit>,
    /// The last `select` that was heeded came with no address.
    pub refused: Signal<Out, Bit>,
    /// High for one cycle in each character time. The next three hold until it is high again.
    pub valid: Signal<Out, Bit>,
    /// From 0 at the left.
    pub position: Signal<Out, Bits<4>>,
    /// ASCII less 0x20, with live digits in their places.
    pub character: Signal<Out, Bits<6>>,
    /// A `Punctuation`.
    pub punctuation: Signal<Out, Bits<2>>,
    scan: CharacterClock,
    decoder: BcdToBinary,
    steering: Steering,
    counter: UnitCounter,
    rom: MessageRom,
    sensor: MarkSensor,
    activation: Activation,
    reserve: ReserveDigits,
    latch: CharacterLatch,
}

impl Sequencer {
    pub fn new(rom: &Rom, timing: &Timing) -> Self {
        Self {
            last_scan: narrow(scan_bits(timing)),
            scan: CharacterClock::new(timing),
            counter: UnitCounter::new(),
            rom: MessageRom::new(rom),
            activation: Activation::new(timing),
            reserve: ReserveDigits::new(),
            latch: CharacterLatch::new(),
            ..Self::default()
        }
    }
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, scan, steering, counter, rom, activation, reserve, latch);
        self.decoder.bcd.next = self.bus.val();
        self.steering.select.next = self.select.val();
        self.steering.is_address.next = self.decoder.is_address.val();
        self.steering.sequencing.next = self.activation.sequencing.val();
        self.steering.rdrt.next = self.reserve.rdrt.val();
        self.refused.next = self.steering.refused.val();

        self.counter.load.next = self.steering.load.val();
        self.counter.number.next = self.decoder.binary.val();
        self.counter.step.next = self.activation.step.val();
        self.counter.scan_starts.next = self.scan.scan_starts.val();
        self.rom.unit.next = self.counter.unit.val();
        self.rom.position.next = self.scan.position.val();

        self.sensor.scan_ends.next = self.scan.scan_ends.val();
        self.sensor.punctuation.next = self.rom.stored.val().get_bits::<2>(6);
        self.activation.scan_ends.next = self.scan.scan_ends.val();
        self.activation.comma.next = self.sensor.comma.val();
        self.activation.period.next = self.sensor.period.val();
        self.activation.load.next = self.steering.load.val();
        self.activation.is_current.next = self.counter.is_current.val();
        self.activation.is_last.next = self.counter.is_last.val();
        self.activation.last_scan.next = self.last_scan.val();
        self.sequencing.next = self.activation.sequencing.val();

        self.reserve.position.next = self.scan.position.val();
        self.reserve.character_ends.next = self.scan.character_ends.val();
        self.reserve.stored.next = self.rom.stored.val();
        self.rdrt.next = self.reserve.rdrt.val();
        self.rc.next = self.reserve.rc.val();

        self.latch.character_ends.next = self.scan.character_ends.val();
        self.latch.scanned.next = self.scan.position.val();
        self.latch.stored.next = self.rom.stored.val();
        self.latch.rdrt.next = self.reserve.rdrt.val();
        self.latch.digit.next = self.bus.val().get_bits::<4>(0);
        self.valid.next = self.latch.valid.val();
        self.position.next = self.latch.position.val();
        self.character.next = self.latch.character.val();
        self.punctuation.next = self.latch.punctuation.val();
    }
}
