//! The parameters and ports of the `appender` design.

use super::LabelParams;
use crate::pins::{Pin, Pinout};
use crate::{Design, ParamError};

/// Input: the PC's line of the trunk.
pub const RX: Pin = Pin::first("rx", 1);
/// Input: the level of the rail's wire.
pub const RAIL_RX: Pin = RX.then("rail_rx", 1);

/// Output: low to pull the trunk's return line low.
pub const TX: Pin = Pin::first("tx", 1);
/// Output: low to pull the rail's wire low.
pub const RAIL_TX: Pin = TX.then("rail_tx", 1);

/// The parameters of the `appender` design.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AppenderParams {
    rail: u16,
    timing: LabelParams,
}

impl AppenderParams {
    /// The appender of this rail.
    ///
    /// # Errors
    /// If a [label](LabelParams::new) could not run from the clock.
    pub fn new(rail: u16, clock_hz: u32) -> Result<Self, ParamError> {
        Ok(Self { rail, timing: LabelParams::new(clock_hz)? })
    }

    /// The address that it adds to replies.
    pub fn rail(&self) -> u16 {
        self.rail
    }

    /// Its bits and gaps are timed as those of this label.
    #[doc(hidden)]
    pub fn timing(&self) -> &LabelParams {
        &self.timing
    }
}

impl Default for AppenderParams {
    fn default() -> Self {
        Self { rail: 1, timing: LabelParams::default() }
    }
}

impl Design for AppenderParams {
    const NAME: &'static str = "appender";
    const SUMMARY: &'static str = "Joins a rail of shelf labels to the PC, and marks their replies";

    fn clock_hz(&self) -> u32 {
        self.timing.clock_hz()
    }

    fn pinout(&self) -> Pinout {
        Pinout {
            inputs: vec![RX, RAIL_RX],
            outputs: vec![TX, RAIL_TX],
            idle: RX.mask() | RAIL_RX.mask(),
            rest_high: TX.mask() | RAIL_TX.mask(),
            open_drain: None,
        }
    }

    fn options(&self) -> String {
        format!("--rail {} --clock-hz {}", self.rail, self.clock_hz())
    }

    fn variants() -> Vec<Self> {
        let others = [(0xA5C3, 76_800), (2, 3_686_400)]
            .map(|(rail, clock_hz)| Self::new(rail, clock_hz).expect("a label has this clock"));
        [Self::default()].into_iter().chain(others).collect()
    }
}
