//! The LED interface for panels with shift registers.

use std::ops::Range;

use glowcast_spec::pins::Levels;
use glowcast_spec::sign::{HubParams, Layout, pins};
use glowcast_spec::time::OSCILLATOR_HZ;

use super::recorder::Recorder;
use super::store::{PatternStore, Port};
use super::watchdog::Watchdog;

pub(super) struct HubInterface {
    params: HubParams,
    layout: Layout,
    hold_periods: u32,
    /// The color pins for each value of a segment's six bits.
    wiring: [u8; 64],
    watchdog: Watchdog,
    pub store: PatternStore,
    lit: bool,
    /// `lit` at the last three edges, newest in bit 0.
    lit_history: u8,
    flashes: u32,
    shifting: bool,
    /// Edges until the row changes.
    wait: u32,
    toggle: bool,
    next_row: u32,
    shown_row: Option<u32>,
    latch: bool,
    /// The set-up passes still to finish.
    set_up: &'static [(u16, u32)],
    /// What a pass has on the color pins.
    forced: Option<u8>,
    holds_latch: bool,
}

impl HubInterface {
    pub fn new(params: &HubParams) -> Self {
        let pins_for = |byte: usize| {
            let led = |pin: usize| usize::from(params.color_order().leds()[pin % 3]) + pin / 3 * 3;
            let is_high = |pin: &usize| (byte >> led(*pin) & 1 == 1) != params.inverts_data();
            (0..6).filter(is_high).map(|pin| 1 << pin).sum::<u8>() & params.color_pins()
        };
        Self {
            params: *params,
            layout: params.layout(),
            hold_periods: params.hold_periods(),
            wiring: std::array::from_fn(pins_for),
            watchdog: Watchdog::new(OSCILLATOR_HZ),
            store: PatternStore::new(params.layout(), params.power_up_sram()),
            lit: false,
            lit_history: 0,
            flashes: 0,
            shifting: true,
            wait: 0,
            toggle: false,
            next_row: 0,
            shown_row: None,
            latch: false,
            set_up: if params.has_fm6126a() { &HubParams::FM6126A_SET_UP } else { &[] },
            forced: None,
            holds_latch: false,
        }
    }

    /// Call after every tick, and whenever the carrier changes between ticks.
    #[inline]
    pub fn settle(&mut self, carrier: bool) {
        self.lit = self.watchdog.lit(carrier);
    }

    /// As [`LedInterface::try_pass`](super::interface::LedInterface::try_pass).
    #[inline]
    pub fn try_pass(
        &mut self,
        edges: Range<u64>,
        carrier: bool,
        port: Port,
        recorder: &mut Recorder,
    ) -> bool {
        // At most one more row can start in half a period.
        let following = (self.next_row + 1) % self.layout.rows();
        let passes = self.set_up.is_empty()
            && self.store.is_calm(self.toggle, self.next_row, port)
            && self.store.is_calm(!self.toggle, following, port)
            && self.watchdog.try_pass(carrier, edges.end - edges.start);
        let mut at = edges.start;
        while passes && at < edges.end {
            let is_settled = self.lit_history & 0b111 == 0b111 * u8::from(self.lit);
            // The tick that sees the last shift clock is left to `step`.
            let room = self.store.edges_to_last_strobe(self.toggle).min(edges.end - at);
            if is_settled && self.wait == 0 && !self.latch && self.forced.is_none() && room > 0 {
                let (rest, wiring) = (self.scan_pins(), &self.wiring);
                let inputs = (self.toggle, self.next_row, port);
                let pins = |_, _, data| rest | color_pins(wiring, data);
                self.store.pass(at..at + room, inputs, recorder, (pins, pins::SHIFT_CLOCK.mask()));
                at += room;
            } else {
                self.step(port);
                at += 1;
                recorder.show(at, self.panel_pins());
            }
        }
        passes
    }

    #[inline]
    pub fn tick(&mut self, carrier: bool, port: Port) {
        self.watchdog.tick(carrier);
        self.step(port);
    }

    /// A tick of all but the watchdog.
    #[inline]
    fn step(&mut self, port: Port) {
        let shifted = self.store.strobe && self.store.segment + 1 == self.layout.segments();
        let changes_row = self.wait == 1;
        self.latch = self.step_set_up() || changes_row;
        self.store.tick(self.toggle, self.next_row, port);

        if self.wait > 0 {
            self.wait -= 1;
        } else if self.lit_history & 0b110 == 0b100 {
            self.flashes += 1;
            if self.flashes >= self.hold_periods && !self.shifting {
                (self.flashes, self.wait) = (0, self.params.wait_clocks());
            }
        }
        self.lit_history = self.lit_history << 1 | u8::from(self.lit);

        if changes_row {
            self.shown_row = Some(self.next_row);
            self.next_row = (self.next_row + 1) % self.layout.rows();
        }
        if changes_row || shifted {
            self.shifting = changes_row || self.set_up.split_off_first().is_some();
            self.toggle ^= self.shifting;
        }
    }

    /// Returns whether it wants the latch high after this edge.
    fn step_set_up(&mut self) -> bool {
        let Some(column) = self.store.fetching() else {
            return std::mem::take(&mut self.holds_latch);
        };
        let pass = self.set_up.first();
        self.forced = pass.map(|(word, _)| 0x3F * u8::from(word << (column % 16) & 0x8000 != 0));
        self.holds_latch =
            pass.is_some_and(|(_, clocks)| column + clocks >= self.layout.segments());
        self.holds_latch
    }

    #[inline]
    pub fn panel_pins(&self) -> Levels {
        let data = self.forced.unwrap_or(self.store.data);
        self.scan_pins() | color_pins(&self.wiring, data) | pins::SHIFT_CLOCK.put(self.store.strobe)
    }

    #[inline]
    fn scan_pins(&self) -> Levels {
        pins::OE_N.put((self.lit && self.shown_row.is_some()) == self.params.inverts_oe())
            | pins::ADDRESS.put(self.shown_row.unwrap_or(0))
            | pins::LATCH.put(self.latch)
    }
}

#[inline]
fn color_pins(wiring: &[u8; 64], data: u8) -> Levels {
    Levels::from(wiring[usize::from(data & 0x3F)]) << pins::COLORS[0].offset()
}
