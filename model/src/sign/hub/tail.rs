//! Latches a row with a command, for the chips that take one.

use glowcast_spec::sign::{Driver, HubParams};

use super::Readout;

const COLUMNS: usize = Driver::LATCH_CLOCKS as usize;

/// The last columns of a row, which wait for the latch pulse.
pub(super) struct RowTail {
    first_kept: u32,
    kept: [u8; COLUMNS],
    /// The clocks for which the latch pin has been high, while it is.
    flushed: Option<usize>,
}

impl RowTail {
    pub fn new(params: &HubParams) -> Self {
        let first_kept = params.layout().segments() - Driver::LATCH_CLOCKS;
        Self { first_kept, kept: [0; COLUMNS], flushed: None }
    }

    pub fn tick(&mut self, Readout { column, leds, strobe, .. }: Readout, latches: bool) {
        if let Some(nth) = column.checked_sub(self.first_kept).filter(|_| strobe) {
            self.kept[nth as usize] = leds;
        }
        self.flushed = latches.then(|| self.flushed.map_or(0, |clocks| clocks + 1));
    }

    /// The LEDs on the color pins, and the shift clock.
    pub fn pins(&self, Readout { column, leds, strobe, .. }: Readout) -> (u8, bool) {
        match self.flushed {
            Some(clocks) => (self.kept[clocks / 2], clocks % 2 == 1),
            None => (leds, strobe && column < self.first_kept),
        }
    }
}
