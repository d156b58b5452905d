//! The `led-interface` core.

use glowcast_spec::Design;
use glowcast_spec::pins::Levels;
use glowcast_spec::sign::{MatrixParams, pins};

use super::watchdog::Watchdog;
use crate::{Model, Modelled};

/// What is on the parallel port in one cycle.
#[derive(Clone, Copy, Default)]
pub(super) struct Port {
    pub bus: u32,
    pub data_strobe: bool,
    pub address_strobe: bool,
    pub write_page: bool,
    pub show_page: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Slot {
    Idle,
    Read,
    Write,
}

pub(super) struct LedInterface {
    params: MatrixParams,
    watchdog: Watchdog,
    lit: bool,
    /// The row counter, in the carrier's domain.
    carrier_row: u32,
    carrier_toggle: bool,
    /// That toggle at the last three edges, newest in bit 0.
    toggle_history: u8,
    row: u32,
    segment: u32,
    slot: Slot,
    sram: Vec<u8>,
    pub shown_page: bool,
    data: u8,
    /// The address and page of the write that is waiting.
    pending: Option<(u32, bool)>,
    segment_out: u32,
    column_data: u8,
    latch: bool,
}

impl LedInterface {
    pub fn new(params: &MatrixParams) -> Self {
        Self {
            params: *params,
            watchdog: Watchdog::new(params.clock_hz()),
            lit: false,
            carrier_row: 0,
            carrier_toggle: false,
            toggle_history: 0b100,
            row: 0,
            segment: 0,
            slot: Slot::Idle,
            sram: params.power_up_sram(),
            shown_page: false,
            data: 0,
            pending: None,
            segment_out: 0,
            column_data: 0,
            latch: false,
        }
    }

    pub fn ready(&self) -> bool {
        self.pending.is_none()
    }

    /// Call after every tick, and whenever the carrier changes between ticks.
    #[inline]
    pub fn settle(&mut self, carrier: bool) {
        let lit = self.watchdog.lit(carrier);
        if self.lit && !lit {
            self.carrier_row = (self.carrier_row + 1) % self.params.rows();
            self.carrier_toggle ^= true;
        }
        self.lit = lit;
    }

    #[inline]
    pub fn tick(&mut self, carrier: bool, port: Port) {
        self.watchdog.tick(carrier);
        let was_ready = self.ready();
        self.segment_out = self.segment;
        self.latch = self.slot == Slot::Write;
        self.step_segment();

        if self.toggle_history & 0b010 != self.toggle_history >> 1 & 0b010 {
            (self.row, self.segment, self.slot) = (self.carrier_row, 0, Slot::Read);
            if self.row == 0 {
                self.shown_page = port.show_page;
            }
        }
        self.toggle_history = self.toggle_history << 1 | u8::from(self.carrier_toggle);

        if was_ready && port.data_strobe {
            self.data = port.bus as u8;
        }
        if was_ready && port.address_strobe && self.is_on_panel(port.bus) {
            self.pending = Some((port.bus, port.write_page));
        }
    }

    fn step_segment(&mut self) {
        if self.slot == Slot::Idle {
            return;
        }
        let address = self.row << self.params.segment_bits() | self.segment;
        let word = |page: bool| (u32::from(page) << self.params.address_bits() | address) as usize;
        if self.slot == Slot::Read {
            self.column_data = self.sram[word(self.shown_page)];
            self.slot = Slot::Write;
            return;
        }
        if let Some((_, page)) = self.pending.take_if(|(wanted, _)| *wanted == address) {
            self.sram[word(page)] = self.data;
        }
        if self.segment + 1 < self.params.segments() {
            (self.segment, self.slot) = (self.segment + 1, Slot::Read);
        } else {
            self.slot = Slot::Idle;
        }
    }

    fn is_on_panel(&self, address: u32) -> bool {
        let bits = self.params.segment_bits();
        address >> bits < self.params.rows() && address % (1 << bits) < self.params.segments()
    }

    /// The outputs that the `sign` design brings out.
    #[inline]
    pub fn panel_pins(&self) -> Levels {
        pins::OE_N.put(!self.lit)
            | pins::ROW.put(self.row)
            | pins::SEGMENT.put(self.segment_out)
            | pins::COLUMN_DATA.put(self.column_data)
            | pins::LATCH.put(self.latch)
    }
}

/// The core with its ports on pins.
struct Standalone {
    core: LedInterface,
    carrier: bool,
    port: Port,
}

impl Model for Standalone {
    fn drive(&mut self, inputs: Levels) {
        self.carrier = pins::CARRIER.is_high(inputs);
        self.port = Port {
            bus: pins::BUS.get(inputs) as u32,
            data_strobe: pins::DATA_STROBE.is_high(inputs),
            address_strobe: pins::ADDRESS_STROBE.is_high(inputs),
            write_page: pins::WRITE_PAGE.is_high(inputs),
            show_page: pins::SHOW_PAGE.is_high(inputs),
        };
        self.core.settle(self.carrier);
    }

    fn tick(&mut self) {
        self.core.tick(self.carrier, self.port);
        self.core.settle(self.carrier);
    }

    fn outputs(&self) -> Levels {
        let core = &self.core;
        let all_off = (1u64 << core.params.rows()) - 1;
        core.panel_pins()
            | pins::READY.put(core.ready())
            | pins::SHOWN_PAGE.put(core.shown_page)
            | pins::STALLED.put(core.watchdog.stalled)
            | pins::ROW_N.put(all_off ^ u64::from(core.lit) << core.carrier_row)
            | pins::SEGMENT_SELECT.put(1u64 << core.segment_out)
    }
}

impl Modelled for MatrixParams {
    fn model(&self) -> impl Model + use<> {
        Standalone { core: LedInterface::new(self), carrier: false, port: Port::default() }
    }
}
