//! What a panel's chips take of the dark, and how long a row takes to shift.

use super::{HubParams, RowSelect};
use crate::ParamError;
use crate::sign::{CARRIER_HZ, DEVIATION_HZ};
use crate::time::OSCILLATOR_HZ;

/// The shortest carrier period, in whole clocks.
const PERIOD_CLOCKS: u32 = OSCILLATOR_HZ / (CARRIER_HZ + DEVIATION_HZ);
/// The least time that the light is out for before the row changes: that of the synchronizer.
const SYNC_CLOCKS: u32 = 2;
/// Clocks of a dark half that are no dead time: up to two before the first that is surely dark,
/// and the latch pulse.
const OVERHEAD_CLOCKS: u32 = 3;
/// The same round the pulses of a row shift register: to see the dark, and to start and to stop.
const SHIFTER_OVERHEAD_CLOCKS: u32 = 4;
const NS_PER_S: u64 = 1_000_000_000;

#[doc(hidden)]
impl HubParams {
    /// The dead time in clocks.
    pub fn dead_clocks(&self) -> u32 {
        (u64::from(self.dead_time_ns) * u64::from(OSCILLATOR_HZ)).div_ceil(NS_PER_S) as u32
    }

    /// The dead time that the gateware leaves, which is never less than its synchronizer takes.
    pub fn kept_dead_clocks(&self) -> u32 {
        self.dead_clocks().max(SYNC_CLOCKS + 1)
    }

    /// The clocks for which the latch pin is high.
    pub fn latch_pulse_clocks(&self) -> u32 {
        (2 * self.driver.latch_clocks()).max(1)
    }

    /// The fewest clocks that the carrier may stay low for.
    pub fn dark_clocks(&self) -> u32 {
        let latching = OVERHEAD_CLOCKS + self.latch_pulse_clocks() - 1;
        2 * self.kept_dead_clocks() + latching.max(self.selecting_clocks())
    }

    /// From seeing the dark until the row changes.
    pub fn wait_clocks(&self) -> u32 {
        self.kept_dead_clocks() - SYNC_CLOCKS + self.latch_pulse_clocks() - 1
    }

    /// The carrier periods for which each row is shown: enough at the fastest for the next to
    /// shift in. A fixed count keeps all rows equally bright, whatever the sound.
    pub fn hold_periods(&self, clocks_per_column: u32) -> u32 {
        // Ten clocks cover the latch pulse, starting the shift and finishing it.
        let shifting = clocks_per_column * self.layout().segments();
        (self.wait_clocks() + shifting + 10).div_ceil(PERIOD_CLOCKS)
    }

    /// How many rows the light can surely move on in a dark of so many clocks, if it must pass
    /// through each.
    pub fn longest_stride(&self, dark_clocks: u32) -> Option<u32> {
        let pulse =
            self.row_select.pulse_clocks().filter(|_| self.row_select == RowSelect::Shift)?;
        Some((dark_clocks - 2 * self.kept_dead_clocks() - SHIFTER_OVERHEAD_CLOCKS) / (pulse + 1))
    }

    /// What a row shift register needs to get to the next row.
    fn selecting_clocks(&self) -> u32 {
        let pulses = if self.row_select == RowSelect::Sm5266 { 8 } else { 1 };
        let clocks = |pulse| pulses * (pulse + 1) + SHIFTER_OVERHEAD_CLOCKS;
        self.row_select.pulse_clocks().map_or(0, clocks)
    }

    /// Itself, if twice its dead time fits in the dark half of the fastest carrier.
    pub(super) fn with_time_to_spare(self) -> Result<Self, ParamError> {
        let clocks = (PERIOD_CLOCKS / 2 - OVERHEAD_CLOCKS.max(self.selecting_clocks())) / 2;
        let longest = u64::from(clocks) * NS_PER_S / u64::from(OSCILLATOR_HZ);
        if u64::from(self.dead_time_ns) <= longest {
            return Ok(self);
        }
        let mut reason =
            format!("at 144.1 kHz the dark half has no room for {} ns twice", self.dead_time_ns);
        if self.selecting_clocks() > 0 {
            reason += &format!(" beside the pulses of --row-select {}", self.row_select);
        }
        Err(ParamError::new(reason, format!("{longest} ns")))
    }
}
