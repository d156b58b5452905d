//! The `led-interface` core.

use std::ops::Range;

use glowcast_spec::Design;
use glowcast_spec::pins::Levels;
use glowcast_spec::sign::{MatrixParams, pins};

use super::recorder::Recorder;
use super::store::{PatternStore, Port};
use super::watchdog::Watchdog;
use crate::{Model, Modelled};

pub(super) struct LedInterface {
    rows: u32,
    watchdog: Watchdog,
    lit: bool,
    /// The row counter, in the carrier's domain.
    carrier_row: u32,
    carrier_toggle: bool,
    pub store: PatternStore,
}

impl LedInterface {
    pub fn new(params: &MatrixParams) -> Self {
        Self {
            rows: params.rows(),
            watchdog: Watchdog::new(params.clock_hz()),
            lit: false,
            carrier_row: 0,
            carrier_toggle: false,
            store: PatternStore::new(params.layout(), params.power_up_sram()),
        }
    }

    /// Call after every tick, and whenever the carrier changes between ticks.
    #[inline]
    pub fn settle(&mut self, carrier: bool) {
        let lit = self.watchdog.lit(carrier);
        if self.lit && !lit {
            self.carrier_row =
                if self.carrier_row + 1 < self.rows { self.carrier_row + 1 } else { 0 };
            self.carrier_toggle ^= true;
        }
        self.lit = lit;
    }

    #[inline]
    pub fn tick(&mut self, carrier: bool, port: Port) {
        self.watchdog.tick(carrier);
        self.store.tick(self.carrier_toggle, self.carrier_row, port);
    }

    /// The ticks of `edges` with the carrier and the port steady, unless the watchdog or the port's
    /// user would have anything to do in them.
    #[inline]
    pub fn try_pass(
        &mut self,
        edges: Range<u64>,
        carrier: bool,
        port: Port,
        recorder: &mut Recorder,
    ) -> bool {
        let (toggle, row, oe_n) =
            (self.carrier_toggle, self.carrier_row, pins::OE_N.put(!self.lit));
        let passes = self.store.is_calm(toggle, row, port)
            && self.watchdog.try_pass(carrier, edges.end - edges.start);
        if passes {
            let pins = |row, segment, data| oe_n | loading_pins(row, segment, data);
            self.store.pass(edges, (toggle, row, port), recorder, (pins, pins::LATCH.mask()));
        }
        passes
    }

    /// The outputs that the `sign` design brings out.
    #[inline]
    pub fn panel_pins(&self) -> Levels {
        let PatternStore { row, segment, data, strobe, .. } = self.store;
        pins::OE_N.put(!self.lit) | loading_pins(row, segment, data) | pins::LATCH.put(strobe)
    }
}

#[inline]
fn loading_pins(row: u32, segment: u32, data: u8) -> Levels {
    pins::ROW.put(row) | pins::SEGMENT.put(segment) | pins::COLUMN_DATA.put(data)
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
        let all_off = (1u64 << core.rows) - 1;
        core.panel_pins()
            | pins::READY.put(core.store.ready())
            | pins::SHOWN_PAGE.put(core.store.shown_page)
            | pins::STALLED.put(core.watchdog.stalled)
            | pins::ROW_N.put(all_off ^ u64::from(core.lit) << core.carrier_row)
            | pins::SEGMENT_SELECT.put(1u64 << core.store.segment)
    }
}

impl Modelled for MatrixParams {
    fn model(&self) -> impl Model + use<> {
        Standalone { core: LedInterface::new(self), carrier: false, port: Port::default() }
    }
}
