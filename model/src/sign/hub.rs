//! What panels with shift registers need beyond the scan.

use glowcast_spec::pins::Levels;
use glowcast_spec::sign::{HubParams, pins};

use super::store::PatternStore;

/// The color pins for each value of a column's six LEDs.
pub(super) struct ColorWiring([u8; 64]);

impl ColorWiring {
    pub fn new(params: &HubParams) -> Self {
        Self(std::array::from_fn(|leds| {
            let led = |pin: usize| usize::from(params.color_order().leds()[pin % 3]) + pin / 3 * 3;
            let is_high = |pin: &usize| (leds >> led(*pin) & 1 == 1) != params.inverts_data();
            (0..6).filter(is_high).map(|pin| 1 << pin).sum::<u8>() & params.color_pins()
        }))
    }

    #[inline]
    pub fn pins(&self, leds: u8) -> Levels {
        Levels::from(self.0[usize::from(leds & 0x3F)]) << pins::COLORS[0].offset()
    }
}

pub(super) struct HubDriver {
    columns: u32,
    hold_periods: u32,
    wait_clocks: u32,
    pub wiring: ColorWiring,
    flashes: u32,
    shifting: bool,
    /// Edges until the row changes.
    wait: u32,
    /// The next edge starts a shift.
    pub starting: bool,
    pub shown_row: Option<u32>,
    pub shown_page: bool,
    latch: bool,
    /// The set-up passes still to finish.
    set_up: &'static [(u16, u32)],
    /// What a pass has on the color pins.
    forced: Option<u8>,
    holds_latch: bool,
}

impl HubDriver {
    pub fn new(params: &HubParams) -> Self {
        Self {
            columns: params.columns(),
            hold_periods: params.hold_periods(),
            wait_clocks: params.wait_clocks(),
            wiring: ColorWiring::new(params),
            flashes: 0,
            shifting: true,
            wait: 0,
            starting: true,
            shown_row: None,
            shown_page: false,
            latch: false,
            set_up: if params.has_fm6126a() { &HubParams::FM6126A_SET_UP } else { &[] },
            forced: None,
            holds_latch: false,
        }
    }

    /// The edges in which only the store changes, unless the carrier falls.
    #[inline]
    pub fn rests_for(&self, store: &PatternStore) -> u64 {
        let sets_up = !self.set_up.is_empty() || self.forced.is_some();
        if self.wait > 0 || self.latch || self.starting || sets_up {
            0
        } else {
            store.edges_to_last_strobe()
        }
    }

    /// Call before the store's own tick.
    #[inline]
    pub fn tick(&mut self, darkens: bool, store: &PatternStore) {
        let shifted = store.strobe && store.segment + 1 == self.columns;
        let changes_row = self.wait == 1;
        self.latch = self.step_set_up(store) || changes_row;

        if self.wait > 0 {
            self.wait -= 1;
        } else if darkens {
            self.flashes += 1;
            if self.flashes >= self.hold_periods && !self.shifting {
                (self.flashes, self.wait) = (0, self.wait_clocks);
                self.shown_page = store.shown_page;
            }
        }

        self.starting = changes_row || shifted && self.set_up.split_off_first().is_some();
        if changes_row {
            self.shown_row = Some(store.row);
        }
        if changes_row || shifted {
            self.shifting = self.starting;
        }
    }

    /// Returns whether it wants the latch high after this edge.
    fn step_set_up(&mut self, store: &PatternStore) -> bool {
        let Some(column) = store.fetching() else {
            return std::mem::take(&mut self.holds_latch);
        };
        let pass = self.set_up.first();
        self.forced = pass.map(|(word, _)| 0x3F * u8::from(word << (column % 16) & 0x8000 != 0));
        self.holds_latch = pass.is_some_and(|(_, clocks)| column + clocks >= self.columns);
        self.holds_latch
    }

    /// The pins that stand while a row shifts.
    #[inline]
    pub fn row_pins(&self) -> Levels {
        pins::ADDRESS.put(self.shown_row.unwrap_or(0)) | pins::LATCH.put(self.latch)
    }

    #[inline]
    pub fn pins(&self, store: &PatternStore) -> Levels {
        let colors = self.wiring.pins(self.forced.unwrap_or(store.data));
        self.row_pins() | colors | pins::SHIFT_CLOCK.put(store.strobe)
    }
}
