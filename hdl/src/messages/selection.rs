//! From a number on the bus to the address of a unit.

use glowcast_spec::messages::UNITS;
use rust_hdl::prelude::*;

use crate::parts::{Parameter, parameter};

/// The patent's decoder 30.
#[derive(LogicBlock, Default)]
pub(super) struct BcdToBinary {
    pub bcd: Signal<In, Bits<12>>,
    pub binary: Signal<Out, Bits<7>>,
    /// Every digit is decimal, and the number is under 128.
    pub is_address: Signal<Out, Bit>,
    ones: Signal<Local, Bits<9>>,
    tens: Signal<Local, Bits<9>>,
    sum: Signal<Local, Bits<9>>,
    hundred: Signal<Local, Bits<9>>,
}

impl Logic for BcdToBinary {
    #[hdl_gen]
    fn update(&mut self) {
        self.ones.next = bit_cast::<9, 4>(self.bcd.val().get_bits::<4>(0));
        self.tens.next = bit_cast::<9, 4>(self.bcd.val().get_bits::<4>(4));
        self.hundred.next = 0.into();
        if self.bcd.val().get_bit(8) {
            self.hundred.next = 100.into();
        }
        self.sum.next =
            self.hundred.val() + (self.tens.val() << 3) + (self.tens.val() << 1) + self.ones.val();
        self.binary.next = self.sum.val().get_bits::<7>(0);
        self.is_address.next = self.ones.val() < 10
            && self.tens.val() < 10
            && self.bcd.val().get_bits::<3>(9) == 0
            && self.sum.val() < 128;
    }
}

/// The patent's clock steering 60: lets SELECT through to the counter, or not.
#[derive(LogicBlock, Default)]
pub(super) struct Steering {
    pub clock: Signal<In, Clock>,
    pub select: Signal<In, Bit>,
    pub is_address: Signal<In, Bit>,
    pub sequencing: Signal<In, Bit>,
    pub rdrt: Signal<In, Bit>,
    pub load: Signal<Out, Bit>,
    pub refused: Signal<Out, Bit>,
    flag: DFF<Bit>,
}

impl Logic for Steering {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, flag);
        self.load.next = false;
        if self.select.val() && !self.sequencing.val() && !self.rdrt.val() {
            self.load.next = self.is_address.val();
            self.flag.d.next = !self.is_address.val();
        }
        self.refused.next = self.flag.q.val();
    }
}

/// The patent's counter 46 and message latch 34. The latch opens only between scans, so that no
/// scan mixes two units.
#[derive(LogicBlock, Default)]
pub(super) struct UnitCounter {
    pub clock: Signal<In, Clock>,
    pub load: Signal<In, Bit>,
    pub number: Signal<In, Bits<7>>,
    pub step: Signal<In, Bit>,
    pub scan_starts: Signal<In, Bit>,
    /// The unit of this scan.
    pub unit: Signal<Out, Bits<7>>,
    /// No other unit is waiting for the next scan.
    pub is_current: Signal<Out, Bit>,
    /// The counter is at the end of the ROM.
    pub is_last: Signal<Out, Bit>,
    count: DFF<Bits<7>>,
    latched: DFF<Bits<7>>,
    last_unit: Parameter<7>,
}

impl UnitCounter {
    pub fn new() -> Self {
        Self { last_unit: parameter(UNITS as u64 - 1), ..Self::default() }
    }
}

impl Logic for UnitCounter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count, latched);
        if self.load.val() {
            self.count.d.next = self.number.val();
        } else if self.step.val() {
            self.count.d.next = self.count.q.val() + 1;
        }
        if self.scan_starts.val() {
            self.latched.d.next = self.count.q.val();
        }
        self.unit.next = self.latched.q.val();
        self.is_current.next = self.latched.q.val() == self.count.q.val();
        self.is_last.next = self.count.q.val() == self.last_unit.val();
    }
}
