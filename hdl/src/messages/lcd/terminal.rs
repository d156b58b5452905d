//! Takes requests from a serial port, and stands in for the machine controller on the sequencer's bus.

use glowcast_spec::messages::Timing;
use glowcast_spec::messages::lcd::{BAUD, RATE, REFUSED, SELECT, VALUE};
use rust_hdl::prelude::*;

use crate::messages::selection::BcdToBinary;
use crate::messages::sequencing::scan_bits;
use crate::parts::{PresetDff, Rom, narrow};
use crate::serial::{UartReceiver, UartTransmitter};

const _: () = assert!(SELECT == 0x4D && RATE == 0x52 && VALUE == 0x56 && REFUSED == 0x3F);

/// A selection waits here until the sequencer can take it, so none is ever ignored.
#[derive(LogicBlock, Default)]
pub(super) struct Terminal {
    pub clock: Signal<In, Clock>,
    pub rx: Signal<In, Bit>,
    pub tx: Signal<Out, Bit>,
    pub bus: Signal<Out, Bits<12>>,
    pub select: Signal<Out, Bit>,
    pub rdrt: Signal<In, Bit>,
    pub rc: Signal<In, Bits<6>>,
    pub sequencing: Signal<In, Bit>,
    pub last_scan: Signal<Out, Bits<10>>,
    /// In BCD: the message that the sequencer last took.
    pub number: Signal<Out, Bits<12>>,
    receiver: UartReceiver,
    transmitter: UartTransmitter,
    decoder: BcdToBinary,
    /// `last_scan` for each rate.
    rates: Rom<10, 6>,
    /// The last six digits, with all ones for those that have not come.
    entry: PresetDff<Bits<24>>,
    value: PresetDff<Bits<24>>,
    rate: PresetDff<Bits<6>>,
    wanted: DFF<Bits<12>>,
    is_waiting: DFF<Bit>,
    taken: DFF<Bits<12>>,
    digits: Signal<Local, Bits<12>>,
    is_number: Signal<Local, Bit>,
    selects: Signal<Local, Bit>,
    sets_rate: Signal<Local, Bit>,
    sets_value: Signal<Local, Bit>,
    digit: Signal<Local, Bits<4>>,
}

impl Terminal {
    pub fn new(timing: &Timing) -> Self {
        let last_scan =
            |rate| if Timing::RATES.contains(&rate) { timing.unit_scans_at(rate) - 1 } else { 0 };
        Self {
            last_scan: narrow(scan_bits(timing)),
            receiver: UartReceiver::new(timing.clock_hz() / BAUD),
            transmitter: UartTransmitter::new(timing.clock_hz() / BAUD),
            rates: Rom::new((0..64).map(last_scan)),
            entry: PresetDff::new(Bits::mask()),
            value: PresetDff::new(Bits::mask()),
            rate: PresetDff::new(timing.units_per_minute().to_bits()),
            ..Self::default()
        }
    }
}

impl Logic for Terminal {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, entry, value, rate, wanted, is_waiting, taken);
        clock!(self, clock, receiver, transmitter, rates);
        self.receiver.rx.next = self.rx.val();
        self.tx.next = self.transmitter.tx.val();

        // The entry as a number of one to three digits.
        self.digits.next = self.entry.q.val().get_bits::<12>(0);
        if self.entry.q.val().get_bits::<4>(4).all() {
            self.digits.next = bit_cast::<12, 4>(self.entry.q.val().get_bits::<4>(0));
        } else if self.entry.q.val().get_bits::<4>(8).all() {
            self.digits.next = bit_cast::<12, 8>(self.entry.q.val().get_bits::<8>(0));
        }
        self.decoder.bcd.next = self.digits.val();
        self.is_number.next =
            self.decoder.is_address.val() && self.entry.q.val().get_bits::<4>(12).all();
        self.selects.next = self.receiver.data.val() == 0x4D && self.is_number.val();
        self.sets_rate.next = self.receiver.data.val() == 0x52
            && self.is_number.val()
            && self.decoder.binary.val() >= 20
            && self.decoder.binary.val() <= 60;
        self.sets_value.next = self.receiver.data.val() == 0x56;
        self.transmitter.send.next = self.receiver.valid.val()
            && (self.receiver.data.val() == 0x4D
                || self.receiver.data.val() == 0x52
                || self.sets_value.val());
        self.transmitter.data.next = 0x3F.into();
        if self.selects.val() || self.sets_rate.val() || self.sets_value.val() {
            self.transmitter.data.next = self.receiver.data.val();
        }

        self.select.next = self.is_waiting.q.val() && !self.rdrt.val() && !self.sequencing.val();
        if self.select.val() {
            self.is_waiting.d.next = false;
            self.taken.d.next = self.wanted.q.val();
        }
        if self.receiver.valid.val() {
            self.entry.d.next = 0xFF_FFFF.into();
            if self.receiver.data.val() >= 0x30 && self.receiver.data.val() <= 0x39 {
                self.entry.d.next = (self.entry.q.val() << 4)
                    | bit_cast::<24, 4>(self.receiver.data.val().get_bits::<4>(0));
            } else if self.selects.val() {
                self.wanted.d.next = self.digits.val();
                self.is_waiting.d.next = true;
            } else if self.sets_rate.val() {
                self.rate.d.next = self.decoder.binary.val().get_bits::<6>(0);
            } else if self.sets_value.val() {
                self.value.d.next = self.entry.q.val();
            }
        }

        match self.rc.val().index() {
            1 => self.digit.next = self.value.q.val().get_bits::<4>(20),
            2 => self.digit.next = self.value.q.val().get_bits::<4>(16),
            4 => self.digit.next = self.value.q.val().get_bits::<4>(12),
            8 => self.digit.next = self.value.q.val().get_bits::<4>(8),
            16 => self.digit.next = self.value.q.val().get_bits::<4>(4),
            _ => self.digit.next = self.value.q.val().get_bits::<4>(0),
        }
        self.bus.next = self.wanted.q.val();
        if self.rdrt.val() {
            self.bus.next = bit_cast::<12, 4>(self.digit.val());
        }
        self.number.next = self.taken.q.val();

        self.rates.address.next = self.rate.q.val();
        self.last_scan.next = self.rates.data.val();
    }
}
