//! What panels with shift registers need beyond the scan.

use glowcast_spec::pins::Levels;
use glowcast_spec::sign::{HubParams, pins};

/// What feeds the driver, in one cycle.
#[derive(Clone, Copy, Default)]
pub(super) struct Readout {
    pub row: u32,
    pub page: bool,
    /// The column that the next edge puts out, if it puts out one.
    pub fetching: Option<u32>,
    pub column: u32,
    pub leds: u8,
    pub strobe: bool,
}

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
    pub fn new(params: &HubParams, hold_periods: u32) -> Self {
        Self {
            columns: params.columns(),
            hold_periods,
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

    /// Whether it only waits for a shift's last strobe, or for the carrier to fall.
    #[inline]
    pub fn rests(&self) -> bool {
        let sets_up = !self.set_up.is_empty() || self.forced.is_some();
        !(self.wait > 0 || self.latch || self.starting || sets_up)
    }

    /// Returns whether the next flash lights the row that has been shifted.
    #[inline]
    pub fn tick(&mut self, darkens: bool, readout: Readout) -> bool {
        let (shifted, mut turns) = (readout.strobe && readout.column + 1 == self.columns, false);
        let changes_row = self.wait == 1;
        self.latch = self.step_set_up(readout.fetching) || changes_row;

        if self.wait > 0 {
            self.wait -= 1;
        } else if darkens {
            self.flashes += 1;
            if self.flashes >= self.hold_periods && !self.shifting {
                (self.flashes, self.wait) = (0, self.wait_clocks);
                (self.shown_page, turns) = (readout.page, true);
            }
        }

        self.starting = changes_row || shifted && self.set_up.split_off_first().is_some();
        if changes_row {
            self.shown_row = Some(readout.row);
        }
        if changes_row || shifted {
            self.shifting = self.starting;
        }
        turns
    }

    /// Returns whether it wants the latch high after this edge.
    fn step_set_up(&mut self, fetching: Option<u32>) -> bool {
        let Some(column) = fetching else {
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
    pub fn pins(&self, readout: Readout) -> Levels {
        let colors = self.wiring.pins(self.forced.unwrap_or(readout.leds));
        self.row_pins() | colors | pins::SHIFT_CLOCK.put(readout.strobe)
    }
}
