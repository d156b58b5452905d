//! What panels with shift registers need beyond the scan.

use glowcast_spec::pins::Levels;
use glowcast_spec::sign::{HubParams, pins};

use super::set_up::SetUp;

/// What feeds the driver, in one cycle.
#[derive(Clone, Copy, Default)]
pub(super) struct Readout {
    pub row: u32,
    pub page: bool,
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
    /// The next row is due to be shifted.
    starting: bool,
    pub shown_row: Option<u32>,
    pub shown_page: bool,
    latch: bool,
    set_up: Option<SetUp>,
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
            set_up: params.has_fm6126a().then(|| SetUp::new(params)),
        }
    }

    /// Whether the next edge starts a row's shift.
    #[inline]
    pub fn starts(&self) -> bool {
        let Some(set_up) = &self.set_up else { return self.starting };
        set_up.is_finishing || (self.starting && self.shown_row.and(set_up.due()).is_none())
    }

    /// Whether it only waits for a shift's last strobe, or for the carrier to fall.
    #[inline]
    pub fn rests(&self) -> bool {
        let sets_up = self.set_up.as_ref().is_some_and(|set_up| !set_up.rests());
        !(self.wait > 0 || self.latch || self.starting || sets_up)
    }

    /// Returns whether the next flash lights the row that has been shifted.
    #[inline]
    pub fn tick(&mut self, darkens: bool, readout: Readout) -> bool {
        let (shifted, mut turns) = (readout.strobe && readout.column + 1 == self.columns, false);
        let changes_row = self.wait == 1;
        let turned = self.starting && self.shown_row.is_some();
        self.latch = self.set_up.as_mut().is_some_and(|it| it.tick(darkens, turned)) || changes_row;

        if self.wait > 0 {
            self.wait -= 1;
        } else if darkens {
            self.flashes += 1;
            if self.flashes >= self.hold_periods && !self.shifting {
                (self.flashes, self.wait) = (0, self.wait_clocks);
                (self.shown_page, turns) = (readout.page, true);
            }
        }

        self.starting = changes_row;
        if changes_row {
            (self.shown_row, self.shifting) = (Some(readout.row), true);
        } else if shifted {
            self.shifting = false;
        }
        turns
    }

    /// The pins that stand while a row shifts.
    #[inline]
    pub fn row_pins(&self) -> Levels {
        pins::ADDRESS.put(self.shown_row.unwrap_or(0)) | pins::LATCH.put(self.latch)
    }

    #[inline]
    pub fn pins(&self, readout: Readout) -> Levels {
        let forced = self.set_up.as_ref().and_then(|set_up| set_up.pins);
        let (leds, strobe) = forced.unwrap_or((readout.leds, readout.strobe));
        self.row_pins() | self.wiring.pins(leds) | pins::SHIFT_CLOCK.put(strobe)
    }
}
