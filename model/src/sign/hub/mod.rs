//! What panels with shift registers need beyond the scan.

mod set_up;
mod shifter;
mod tail;

use glowcast_spec::pins::Levels;
use glowcast_spec::sign::{Driver, HubParams, RowSelect, pins};

use super::shutter::Period;
use set_up::SetUp;
use shifter::RowShifter;
use tail::RowTail;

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
    pulse_clocks: u32,
    is_direct: bool,
    pub wiring: ColorWiring,
    flashes: u32,
    shifting: bool,
    /// Edges until the row changes.
    wait: u32,
    /// The next row is due to be shifted.
    starting: bool,
    shown_row: Option<u32>,
    pub shown_page: bool,
    latch: bool,
    shifter: Option<RowShifter>,
    tail: Option<RowTail>,
    set_up: Option<SetUp>,
}

impl HubDriver {
    pub fn new(params: &HubParams, hold_periods: u32) -> Self {
        let takes_commands = params.driver() != Driver::Plain;
        Self {
            columns: params.layout().segments(),
            hold_periods,
            wait_clocks: params.wait_clocks(),
            pulse_clocks: params.latch_pulse_clocks(),
            is_direct: params.row_select() == RowSelect::Direct,
            wiring: ColorWiring::new(params),
            flashes: 0,
            shifting: true,
            wait: 0,
            starting: true,
            shown_row: None,
            shown_page: false,
            latch: false,
            shifter: RowShifter::new(params),
            tail: takes_commands.then(|| RowTail::new(params)),
            set_up: takes_commands.then(|| SetUp::new(params)),
        }
    }

    /// Whether the next edge starts a row's shift.
    #[inline]
    pub fn starts(&self) -> bool {
        let Some(set_up) = &self.set_up else { return self.starting };
        set_up.is_finishing || (self.starting && self.shown_row.and(set_up.due()).is_none())
    }

    /// Whether the panel has a row to show.
    #[inline]
    pub fn is_loaded(&self) -> bool {
        self.shown_row.is_some() && self.shifter.as_ref().is_none_or(RowShifter::is_steady)
    }

    /// It needs ticks from the strobe of so many columns before a row's last.
    #[inline]
    pub fn kept_columns(&self) -> u64 {
        if self.tail.is_some() { Driver::LATCH_CLOCKS.into() } else { 0 }
    }

    #[inline]
    fn is_last(&self) -> bool {
        self.flashes + 1 >= self.hold_periods && !self.shifting
    }

    /// Whether it only waits for a shift's last strobes, or for the period to move on.
    #[inline]
    pub fn rests(&self, period: Period) -> bool {
        let selects = self.shifter.as_ref().is_some_and(|it| !it.rests(period, self.is_last()));
        let sets_up = self.set_up.as_ref().is_some_and(|set_up| !set_up.rests());
        !(self.wait > 0 || self.latch || self.starting || sets_up || selects)
    }

    /// Returns whether the next flash lights the row that has been shifted.
    #[inline]
    pub fn tick(&mut self, period: Period, readout: Readout) -> bool {
        let (shifted, mut turns) = (readout.strobe && readout.column + 1 == self.columns, false);
        let (changes_row, latches) = (self.wait == 1, (1..=self.pulse_clocks).contains(&self.wait));
        let (darkens, is_last) = (period.darkens, self.is_last());
        let turned = self.starting && self.shown_row.is_some();
        self.latch = self.set_up.as_mut().is_some_and(|it| it.tick(darkens, turned)) || latches;
        self.tail.iter_mut().for_each(|tail| tail.tick(readout, latches));

        if self.wait > 0 {
            self.wait -= 1;
        } else if darkens && self.shifter.as_ref().is_none_or(RowShifter::counts) {
            self.flashes += 1;
            if is_last {
                (self.flashes, self.wait) = (0, self.wait_clocks);
                (self.shown_page, turns) = (readout.page, true);
            }
        }

        self.shifter.iter_mut().for_each(|it| it.tick(period, (is_last, turns), readout.row));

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
        let address = match (&self.shifter, self.shown_row.unwrap_or(0)) {
            (Some(shifter), _) => shifter.address,
            (None, row) if self.is_direct => 0xF ^ 1 << row,
            (None, row) => row,
        };
        pins::ADDRESS.put(address) | pins::LATCH.put(self.latch)
    }

    #[inline]
    pub fn pins(&self, readout: Readout) -> Levels {
        let forced = self.set_up.as_ref().and_then(|set_up| set_up.pins);
        let passed = self.tail.as_ref().map(|tail| tail.pins(readout));
        let (leds, strobe) = forced.or(passed).unwrap_or((readout.leds, readout.strobe));
        self.row_pins() | self.wiring.pins(leds) | pins::SHIFT_CLOCK.put(strobe)
    }
}
