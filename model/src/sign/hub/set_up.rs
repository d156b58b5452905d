//! Wakes driver chips that have registers, and keeps them awake.

use glowcast_spec::sign::{Driver, HubParams};

#[derive(Default)]
pub(super) struct SetUp {
    driver: Driver,
    columns: u32,
    rows: u32,
    /// The register that is being written, and the half columns that have gone out.
    pass: Option<((u16, u32), u32)>,
    /// What it has on the color pins, and its shift clock.
    pub pins: Option<(u8, bool)>,
    /// The cycle after a register's last column, in which the row's own shift starts.
    pub is_finishing: bool,
}

impl SetUp {
    pub fn new(params: &HubParams) -> Self {
        Self { driver: params.driver(), columns: params.layout().segments(), ..Self::default() }
    }

    /// The register that goes before the next row, if one does.
    pub fn due(&self) -> Option<(u16, u32)> {
        self.driver.set_up().get(self.rows as usize).copied()
    }

    pub fn rests(&self) -> bool {
        self.pass.is_none() && !self.is_finishing
    }

    /// `turned` says that a row has just been latched. Returns whether it wants the latch high.
    pub fn tick(&mut self, darkens: bool, turned: bool) -> bool {
        (self.pins, self.is_finishing) = (None, false);
        if turned {
            self.pass = self.due().map(|register| (register, 0));
            self.rows = (self.rows + 1) % Driver::SET_UP_INTERVAL;
            return false;
        }
        let Some((register @ (word, clocks), halves)) = self.pass else { return false };
        let first_latched = 2 * (self.columns - clocks);
        if halves == first_latched && !darkens {
            return false;
        }
        let is_set = word << (halves / 2 % 16) & 0x8000 != 0;
        self.pins = Some((0x3F * u8::from(is_set), halves % 2 == 1));
        self.is_finishing = halves + 1 == 2 * self.columns;
        self.pass = (!self.is_finishing).then_some((register, halves + 1));
        halves >= first_latched
    }
}
