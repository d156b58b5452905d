//! The `thermostat` design, and the scales of its sliders.
//!
//! Temperatures are in half degrees Celsius, and changeover times in half hours since midnight.

use std::time::Duration;

use super::{ScannerParams, Timing, check_baud, pins};
use crate::pins::Pinout;
use crate::time::cycles_in;
use crate::{Design, ParamError};

/// The sliders: day temperature, night temperature, start of day, start of night.
pub const SLIDERS: usize = 4;
/// The positions of a slider.
pub const POSITIONS: u8 = 42;
/// Where each slider is taken to be until it first makes contact: 20 C, 16 C, 06:30 and 22:00.
pub const DEFAULT_POSITIONS: [u8; SLIDERS] = [21, 13, 8, 39];
/// A temperature slider's position plus this is its setting: 10 to 30.5 C.
pub const TEMPERATURE_OFFSET: u8 = 19;
/// A time slider's position plus this is its setting: 03:00 to 23:30.
pub const TIME_OFFSET: u8 = 5;
/// What the pulled-up `temperature` pins read with no sensor on them.
pub const NO_SENSOR: u8 = 127;
/// How often the buttons are looked at: too seldom to see one bounce twice.
#[doc(hidden)]
pub const POLL_HZ: u32 = 80;
/// How long `temperature` must hold still, since its bits never change quite together.
const SENSOR_SETTLING: Duration = Duration::from_micros(250);

/// The slider, from 0, and the position that a byte on `tx` reports. `None` is no contact.
pub fn reading_of(byte: u8) -> (usize, Option<u8>) {
    (usize::from(byte >> 6), Some(byte & 63).filter(|position| *position != 0))
}

/// The parameters of the `thermostat` design.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ThermostatParams(ScannerParams);

impl ThermostatParams {
    /// Four sliders under six digits.
    ///
    /// # Errors
    /// If the scanner, the serial port or the time of day cannot work with this timing.
    pub fn new(timing: Timing) -> Result<Self, ParamError> {
        let scanner = ScannerParams::new(POSITIONS.into(), SLIDERS as u32, timing)?;
        check_baud(timing.clock_hz)?;
        if !timing.clock_hz.is_multiple_of(POLL_HZ) {
            let reason = format!("to keep time, the clock must be a multiple of {POLL_HZ} Hz");
            let nearest = (timing.clock_hz + POLL_HZ / 2) / POLL_HZ * POLL_HZ;
            return Err(ParamError::new(reason, format!("{nearest} Hz")));
        }
        Ok(Self(scanner))
    }

    /// The parameters of its scanner.
    pub fn scanner(&self) -> &ScannerParams {
        &self.0
    }

    #[doc(hidden)]
    pub fn settling_clocks(&self) -> u32 {
        cycles_in(SENSOR_SETTLING, self.clock_hz()) as u32
    }
}

impl Design for ThermostatParams {
    const NAME: &'static str = "thermostat";
    const SUMMARY: &'static str =
        "A thermostat whose four sliders are scanned over the lines of its LCD";

    fn clock_hz(&self) -> u32 {
        self.0.clock_hz()
    }

    fn pinout(&self) -> Pinout {
        use pins::*;
        let mut pinout = self.0.board_pinout();
        pinout.inputs.extend([TEMPERATURE, SET_HOUR_N, SET_MINUTE_N]);
        pinout.outputs.extend([HEAT, TX]);
        pinout.idle = TEMPERATURE.mask() | SET_HOUR_N.mask() | SET_MINUTE_N.mask();
        pinout
    }

    fn options(&self) -> String {
        self.0.timing().options()
    }

    fn variants() -> Vec<Self> {
        let timings = [Timing::default(), Timing::MEDIUM, Timing::SLOW];
        timings.map(|timing| Self::new(timing).expect("it is within the limits")).into()
    }
}
