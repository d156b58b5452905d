//! The message ROM, and the clock that scans it.

use glowcast_spec::messages::{Rom, Timing};
use rust_hdl::prelude::*;

use crate::parts::{Ram, Ticker};

/// The patent's master clock 16.
#[derive(LogicBlock, Default)]
pub(super) struct CharacterClock {
    pub clock: Signal<In, Clock>,
    /// The patent's C1 to C16, in binary from 0.
    pub position: Signal<Out, Bits<4>>,
    /// The last cycle of each character.
    pub character_ends: Signal<Out, Bit>,
    /// The last cycle of character 16.
    pub scan_ends: Signal<Out, Bit>,
    /// The cycle after that.
    pub scan_starts: Signal<Out, Bit>,
    divider: Ticker,
    count: DFF<Bits<4>>,
    wrapped: DFF<Bit>,
}

impl CharacterClock {
    pub fn new(timing: &Timing) -> Self {
        Self { divider: Ticker::new(timing.character_clocks()), ..Self::default() }
    }
}

impl Logic for CharacterClock {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count, wrapped);
        clock!(self, clock, divider);
        self.divider.enable.next = true;
        self.divider.restart.next = false;
        if self.divider.tick.val() {
            self.count.d.next = self.count.q.val() + 1;
        }
        self.position.next = self.count.q.val();
        self.character_ends.next = self.divider.tick.val();
        self.scan_ends.next = self.divider.tick.val() && self.count.q.val() == 15;
        self.wrapped.d.next = self.scan_ends.val();
        self.scan_starts.next = self.wrapped.q.val();
    }
}

/// The patent's memory 12, with the unit on A4-A10 and the character on A0-A3.
#[derive(LogicBlock, Default)]
pub(super) struct MessageRom {
    pub clock: Signal<In, Clock>,
    pub unit: Signal<In, Bits<7>>,
    pub position: Signal<In, Bits<4>>,
    /// One clock after its address.
    pub stored: Signal<Out, Bits<8>>,
    ram: Ram<8, 11>,
}

impl MessageRom {
    pub fn new(rom: &Rom) -> Self {
        Self { ram: Ram::new(rom.bytes().map(u32::from)), ..Self::default() }
    }
}

impl Logic for MessageRom {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, ram);
        self.ram.write.next = false;
        self.ram.write_address.next = 0.into();
        self.ram.write_data.next = 0.into();
        self.ram.read.next = true;
        self.ram.read_address.next =
            (bit_cast::<11, 7>(self.unit.val()) << 4) | bit_cast::<11, 4>(self.position.val());
        self.stored.next = self.ram.read_data.val();
    }
}
