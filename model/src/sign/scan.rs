//! The sign's scan, which leaves out blank rows.

use std::ops::Range;

use glowcast_spec::pins::Levels;
use glowcast_spec::sign::{SignParams, pins};

use super::hub::{HubDriver, Readout};
use super::lit_rows::LitRows;
use super::modulator::Carrier;
use super::recorder::Recorder;
use super::shutter::{Demand, Shutter};
use super::store::{PatternStore, Port};

pub(super) struct Scan {
    pub shutter: Shutter,
    rows: LitRows,
    store: PatternStore,
    hub: Option<HubDriver>,
}

impl Scan {
    pub fn new(params: &SignParams) -> Self {
        let layout = params.layout();
        Self {
            shutter: Shutter::new(params),
            rows: LitRows::new(params),
            store: PatternStore::new(layout, params.power_up_sram(), layout.segment_bits()),
            hub: params.hub_panel().map(|hub| HubDriver::new(&hub, params.hold_periods())),
        }
    }

    #[inline]
    pub fn ready(&self) -> bool {
        self.store.ready()
    }

    #[inline]
    pub fn shown_page(&self) -> bool {
        self.hub.as_ref().map_or(self.store.shown_page, |hub| hub.shown_page)
    }

    /// Ticks through `edges` with the sign's own carrier and the port steady, and returns how far
    /// it got. It stops where the port's user may have something to do.
    #[inline]
    pub fn pass(
        &mut self,
        edges: Range<u64>,
        carrier: Carrier,
        port: Port,
        recorder: &mut Recorder,
    ) -> u64 {
        let (mut at, high, page) = (edges.start, carrier.is_high, self.shown_page());
        while at < edges.end && self.store.is_calm() && self.shown_page() == page {
            let room = self.rests_for(high).min(edges.end - at);
            if room == 0 {
                self.tick(carrier, port);
                at += 1;
                recorder.show(at, self.pins(high));
                continue;
            }
            self.rows.search(room, false, port.show_page);
            self.shutter.pass(high, room as u32, self.rows.count(room));
            let (span, light) = (at..at + room, self.light_pins(high));
            if let Some(hub) = &self.hub {
                let rest = light | hub.row_pins();
                let pins = |_, leds| rest | hub.wiring.pins(leds);
                self.store.pass(span, recorder, (pins, pins::SHIFT_CLOCK.mask()));
            } else {
                let rest = light | pins::ROW.put(self.store.row);
                let pins = |segment, data| rest | loading_pins(segment, data);
                self.store.pass(span, recorder, (pins, pins::LATCH.mask()));
            }
            at += room;
        }
        at
    }

    /// The edges in which only the loading of a row shows.
    #[inline]
    fn rests_for(&self, high: bool) -> u64 {
        let is_counting = !self.rows.has_counted();
        let needs_ticks = if high {
            is_counting
        } else {
            self.shutter.may_lengthen() && (is_counting || self.rows.has_several())
        };
        let hub = self.hub.as_ref().map_or(u64::MAX, |hub| {
            let shifting = self.store.edges_to_last_strobe().saturating_sub(2 * hub.kept_columns());
            if hub.rests(self.shutter.period(high)) { shifting } else { 0 }
        });
        if needs_ticks { 0 } else { hub.min(self.shutter.rests_for(high)) }
    }

    #[inline(always)]
    pub fn tick(&mut self, carrier: Carrier, port: Port) {
        let darkens = self.shutter.darkens();
        let starts = self.hub.as_ref().map_or(darkens, HubDriver::starts);
        if let Some(hub) = &mut self.hub {
            hub.tick(self.shutter.period(carrier.is_high), readout(&self.store));
        }
        let rows = &mut self.rows;
        let (several, all, scans) = (rows.has_several(), rows.has_all(), rows.scans);
        self.shutter.tick(carrier, Demand { rows: rows.count(1), several, all, scans });
        if let Some(landed) = self.store.tick(starts.then_some((rows.row, rows.page)), port) {
            rows.note(landed);
        }
        rows.search(1, starts, port.show_page);
        if darkens {
            self.rows.start_count(self.shown_page());
        }
    }

    #[inline]
    pub fn pins(&self, carrier: bool) -> Levels {
        let PatternStore { row, segment, data, strobe, .. } = self.store;
        self.light_pins(carrier)
            | match &self.hub {
                Some(hub) => hub.pins(readout(&self.store)),
                None => pins::ROW.put(row) | loading_pins(segment, data) | pins::LATCH.put(strobe),
            }
    }

    #[inline]
    fn light_pins(&self, carrier: bool) -> Levels {
        let is_loaded = self.hub.as_ref().is_none_or(HubDriver::is_loaded);
        self.shutter.pins(carrier, is_loaded)
    }
}

#[inline]
fn readout(store: &PatternStore) -> Readout {
    let PatternStore { row, shown_page: page, segment: column, data: leds, strobe, .. } = *store;
    Readout { row, page, column, leds, strobe }
}

#[inline]
fn loading_pins(segment: u32, data: u8) -> Levels {
    pins::SEGMENT.put(segment) | pins::COLUMN_DATA.put(data)
}
