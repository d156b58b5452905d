//! An LCD whose driver lines also scan switches.

#[doc(hidden)]
pub mod digits;
pub mod keypad;
pub mod pins;
mod scanner;
pub mod thermostat;

use std::time::Duration;

pub use keypad::{Key, KeypadParams};
pub use scanner::{ScannerParams, Timing};
pub use thermostat::ThermostatParams;

use crate::ParamError;

/// The frequency of the LCD's square wave. A pressed key shows on its return line within half a period.
pub const DRIVE_HZ: u32 = 100;
/// The longest that a contact may bounce.
pub const BOUNCE: Duration = Duration::from_millis(10);
/// The sweeps in a row that must agree on a reading.
#[doc(hidden)]
pub const AGREEING_SWEEPS: u32 = 3;
/// The least drive between two sweeps, so that no bounce can span all the agreeing ones.
pub const HOLD_OFF: Duration = Duration::from_millis(5);
/// The rate of the serial port that `thermostat` and `keypad` report on, 8N1.
pub const BAUD: u32 = 9600;

/// The whole clocks nearest to a bit at [`BAUD`].
#[doc(hidden)]
pub fn clocks_per_bit(clock_hz: u32) -> u32 {
    clock_hz.saturating_add(BAUD / 2) / BAUD
}

/// A receiver samples the stop bit 9.5 bits in, so 2% leaves it half of its margin.
fn check_baud(clock_hz: u32) -> Result<(), ParamError> {
    let exact = clocks_per_bit(clock_hz).max(2) * BAUD;
    if clock_hz.abs_diff(exact) > exact / 50 {
        let reason = format!("a clock of {clock_hz} Hz does not divide to {BAUD} baud");
        return Err(ParamError::new(reason, format!("{exact} Hz")));
    }
    Ok(())
}
