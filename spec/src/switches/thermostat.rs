//! The `thermostat` design, and the scales of its sliders.
//!
//! Temperatures are in half degrees Celsius, and changeover times in half hours since midnight.

use std::time::Duration;

use super::{ScannerParams, Timing, check_baud, pins};
use crate::pins::{OpenDrain, Pinout};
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

/// The address of an LM75 whose address pins are low, with the bit for a read.
#[doc(hidden)]
pub const LM75_READ: u8 = 0x91;
/// Each read abandons a conversion, which can take 300 ms. So they are further apart than that.
const LM75_READ_HZ: u32 = 2;
/// A quarter of an I2C bit at 100 kHz.
const LM75_STEP_HZ: u32 = 400_000;
/// For how many polls the two digits of a compact thermostat show what a button has just set.
#[doc(hidden)]
pub const RECALL_POLLS: u8 = 160;

/// What a slider's positions stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scale {
    /// From one position to the next: 1 or 2.
    pub step: u8,
    /// What a position 0 would stand for.
    pub offset: u8,
    /// Where it is taken to be until it first makes contact.
    pub default_position: u8,
}

impl Scale {
    /// The setting at a position.
    pub fn at(&self, position: u8) -> u8 {
        self.step * position + self.offset
    }
}

/// The slider, from 0, and the position that a byte on `tx` reports. `None` is no contact.
pub fn reading_of(byte: u8) -> (usize, Option<u8>) {
    (usize::from(byte >> 6), Some(byte & 63).filter(|position| *position != 0))
}

/// The parameters of the `thermostat` design.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ThermostatParams {
    scanner: ScannerParams,
    has_lm75: bool,
    cools: bool,
}

impl ThermostatParams {
    /// Four sliders under six digits.
    ///
    /// # Errors
    /// If the scanner, the serial port or the time of day cannot work with this timing.
    pub fn new(timing: Timing) -> Result<Self, ParamError> {
        Self::with_conductors(POSITIONS.into(), timing)
    }

    /// Four rotary switches of 12 positions under two digits.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn compact(timing: Timing) -> Result<Self, ParamError> {
        Self::with_conductors(2 * super::digits::SEGMENTS, timing)
    }

    fn with_conductors(conductors: u32, timing: Timing) -> Result<Self, ParamError> {
        let scanner = ScannerParams::new(conductors, SLIDERS as u32, timing)?;
        check_baud(timing.clock_hz)?;
        if !timing.clock_hz.is_multiple_of(POLL_HZ) {
            let reason = format!("to keep time, the clock must be a multiple of {POLL_HZ} Hz");
            let nearest = (timing.clock_hz + POLL_HZ / 2) / POLL_HZ * POLL_HZ;
            return Err(ParamError::new(reason, format!("{nearest} Hz")));
        }
        Ok(Self { scanner, has_lm75: false, cools: false })
    }

    /// Whether it reads an LM75 over I2C, in place of the `temperature` pins.
    #[must_use]
    pub fn with_lm75(self, has_lm75: bool) -> Self {
        Self { has_lm75, ..self }
    }

    /// Whether it has a `cool` output, in place of `heat`.
    #[must_use]
    pub fn with_cooling(self, cools: bool) -> Self {
        Self { cools, ..self }
    }

    /// See [`with_lm75`](Self::with_lm75).
    pub fn has_lm75(&self) -> bool {
        self.has_lm75
    }

    /// See [`with_cooling`](Self::with_cooling).
    pub fn cools(&self) -> bool {
        self.cools
    }

    /// Whether it is [compact](Self::compact).
    pub fn is_compact(&self) -> bool {
        self.scanner.conductors() < POSITIONS.into()
    }

    /// The positions of each slider or switch.
    pub fn positions(&self) -> u8 {
        if self.is_compact() { 12 } else { POSITIONS }
    }

    /// The scale of each.
    pub fn scales(&self) -> [Scale; SLIDERS] {
        // Cooling starts from 24 C by day and 26 C by night.
        let (step, offset, [day, night]) = match (self.is_compact(), self.cools) {
            (false, false) => (1, TEMPERATURE_OFFSET, [DEFAULT_POSITIONS[0], DEFAULT_POSITIONS[1]]),
            (false, true) => (1, TEMPERATURE_OFFSET, [29, 33]),
            (true, false) => (2, 26, [7, 3]),
            (true, true) => (2, 34, [7, 9]),
        };
        let [morning, evening] = match self.is_compact() {
            true => [(1, 7, 6), (1, 35, 9)],
            false => [2, 3].map(|slider| (1, TIME_OFFSET, DEFAULT_POSITIONS[slider])),
        };
        [(step, offset, day), (step, offset, night), morning, evening]
            .map(|(step, offset, default_position)| Scale { step, offset, default_position })
    }

    /// The clocks from one read of an LM75 to the next, and those of a quarter of a bit.
    #[doc(hidden)]
    pub fn lm75_clocks(&self) -> (u32, u32) {
        (self.clock_hz() / LM75_READ_HZ, self.clock_hz().div_ceil(LM75_STEP_HZ).max(2))
    }

    /// The parameters of its scanner.
    pub fn scanner(&self) -> &ScannerParams {
        &self.scanner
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
        self.scanner.clock_hz()
    }

    fn pinout(&self) -> Pinout {
        use pins::*;
        let mut pinout = self.scanner.board_pinout();
        let sensor = if self.has_lm75 { SDA_IN } else { TEMPERATURE };
        pinout.inputs.extend([sensor, SET_HOUR_N, SET_MINUTE_N]);
        pinout.outputs.extend([if self.cools { COOL } else { HEAT }, TX]);
        pinout.idle = sensor.mask() | SET_HOUR_N.mask() | SET_MINUTE_N.mask();
        if self.has_lm75 {
            pinout.outputs.extend([SCL, SDA_OUT]);
            pinout.rest_high = SCL.mask() | SDA_OUT.mask();
            pinout.open_drain = Some(OpenDrain { name: "sda", output: SDA_OUT, input: SDA_IN });
        }
        pinout
    }

    fn options(&self) -> String {
        let flags = [
            (self.has_lm75, " --sensor lm75"),
            (self.is_compact(), " --compact"),
            (self.cools, " --cool"),
        ];
        flags
            .into_iter()
            .filter(|it| it.0)
            .fold(self.scanner.timing().options(), |all, it| all + it.1)
    }

    fn variants() -> Vec<Self> {
        let desk = |timing| Self::compact(timing).map(|it| it.with_lm75(true));
        let variants = [
            Self::new(Timing::default()),
            Self::new(Timing::MEDIUM).map(|it| it.with_cooling(true)),
            Self::new(Timing::SLOW),
            desk(Timing::default()),
            desk(Timing::SLOW),
        ];
        variants.map(|it| it.expect("it is within the limits")).into()
    }
}
