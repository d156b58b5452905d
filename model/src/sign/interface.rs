//! The `led-interface` core.

use glowcast_spec::Design;
use glowcast_spec::pins::Levels;
use glowcast_spec::sign::{MatrixParams, pins};

use super::store::{PatternStore, Port};
use super::watchdog::Watchdog;
use crate::{Model, Modelled};

struct LedInterface {
    rows: u32,
    carrier: bool,
    port: Port,
    watchdog: Watchdog,
    lit: bool,
    /// The row counter, in the carrier's domain.
    carrier_row: u32,
    carrier_toggle: bool,
    /// That toggle at the last three edges, newest in bit 0.
    toggle_history: u8,
    store: PatternStore,
}

impl LedInterface {
    #[inline]
    fn settle(&mut self) {
        let lit = self.watchdog.lit(self.carrier);
        let is_seen = self.carrier_toggle == (self.toggle_history & 0b100 != 0);
        if self.lit && !lit && is_seen && self.watchdog.is_rested() {
            self.carrier_row =
                if self.carrier_row + 1 < self.rows { self.carrier_row + 1 } else { 0 };
            self.carrier_toggle ^= true;
        }
        self.lit = lit;
    }
}

impl Model for LedInterface {
    fn drive(&mut self, inputs: Levels) {
        self.carrier = pins::CARRIER.is_high(inputs);
        self.port = Port {
            bus: pins::BUS.get(inputs) as u32,
            data_strobe: pins::DATA_STROBE.is_high(inputs),
            address_strobe: pins::ADDRESS_STROBE.is_high(inputs),
            write_page: pins::WRITE_PAGE.is_high(inputs),
            show_page: pins::SHOW_PAGE.is_high(inputs),
        };
        self.settle();
    }

    #[inline]
    fn tick(&mut self) {
        let stepped = matches!(self.toggle_history & 0b110, 0b010 | 0b100);
        self.watchdog.tick(self.carrier, stepped);
        let page = if self.carrier_row == 0 { self.port.show_page } else { self.store.shown_page };
        self.store.tick(stepped.then_some((self.carrier_row, page)), self.port);
        self.toggle_history = self.toggle_history << 1 | u8::from(self.carrier_toggle);
        self.settle();
    }

    #[inline]
    fn skip(&mut self, limit: u64) -> u64 {
        let is_seen = self.toggle_history & 0b111 == 0b111 * u8::from(self.carrier_toggle);
        if !(self.store.rests(self.port) && is_seen) {
            return 0;
        }
        let edges = limit.min(self.watchdog.rests_for(self.carrier).into());
        self.watchdog.pass(self.carrier, edges as u32);
        edges
    }

    #[inline]
    fn outputs(&self) -> Levels {
        let PatternStore { row, segment, data, strobe, shown_page, .. } = self.store;
        let all_off = (1u64 << self.rows) - 1;
        pins::OE_N.put(!self.lit)
            | pins::ROW.put(row)
            | pins::SEGMENT.put(segment)
            | pins::COLUMN_DATA.put(data)
            | pins::LATCH.put(strobe)
            | pins::READY.put(self.store.ready())
            | pins::SHOWN_PAGE.put(shown_page)
            | pins::STALLED.put(self.watchdog.stalled)
            | pins::ROW_N.put(all_off ^ u64::from(self.lit) << self.carrier_row)
            | pins::SEGMENT_SELECT.put(1u64 << segment)
    }
}

impl Modelled for MatrixParams {
    boxed_model!();

    fn model(&self) -> impl Model + use<> {
        let layout = self.layout();
        LedInterface {
            rows: self.rows(),
            carrier: false,
            port: Port::default(),
            watchdog: Watchdog::new(self.clock_hz()),
            lit: false,
            carrier_row: 0,
            carrier_toggle: false,
            toggle_history: 0b100,
            store: PatternStore::new(layout, self.power_up_sram(), layout.address_bits()),
        }
    }
}
