//! The options that shape the scanner's gateware.

use anyhow::Result;
use glowcast_spec::switches::{KeypadParams, ScannerParams, ThermostatParams, Timing};

#[derive(clap::Args)]
#[command(next_help_heading = "Hardware")]
#[group(id = "scanner_timing")]
pub(crate) struct Hardware {
    /// The frequency of `clock`
    #[arg(long, value_name = "HZ", default_value_t = Timing::default().clock_hz)]
    clock_hz: u32,
    /// How long the LCD is driven between two sweeps, unless one is due sooner
    #[arg(long, value_name = "MS", default_value_t = Timing::default().t1_ms)]
    t1_ms: u32,
    /// How long a sweep takes the conductors from the LCD
    #[arg(long, value_name = "US", default_value_t = Timing::default().t2_us)]
    t2_us: u32,
    /// The width of a strobe
    #[arg(long, value_name = "US", default_value_t = Timing::default().strobe_us)]
    strobe_us: u32,
}

impl Hardware {
    pub(crate) fn keypad(&self) -> Result<KeypadParams> {
        Ok(KeypadParams::new(self.timing())?)
    }

    fn timing(&self) -> Timing {
        let Self { clock_hz, t1_ms, t2_us, strobe_us } = *self;
        Timing { clock_hz, t1_ms, t2_us, strobe_us }
    }
}

#[derive(clap::ValueEnum, Clone, Copy, Default, PartialEq)]
enum Sensor {
    #[default]
    Parallel,
    Lm75,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Hardware")]
pub(crate) struct Thermostat {
    /// Seven pins of half degrees, or an LM75 on I2C
    #[arg(long, value_enum, default_value_t)]
    sensor: Sensor,
    /// Two digits and four rotary switches of 12 positions, in place of six digits and sliders of 42
    #[arg(long)]
    compact: bool,
    /// Switch a cooler, in place of a heater
    #[arg(long)]
    cool: bool,
    #[command(flatten)]
    hardware: Hardware,
}

impl Thermostat {
    pub(crate) fn design(&self) -> Result<ThermostatParams> {
        let new = if self.compact { ThermostatParams::compact } else { ThermostatParams::new };
        Ok(new(self.hardware.timing())?
            .with_lm75(self.sensor == Sensor::Lm75)
            .with_cooling(self.cool))
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Hardware")]
pub(crate) struct Core {
    /// The driver conductors: one for each segment and each position
    #[arg(long, value_name = "N", default_value_t = ScannerParams::default().conductors())]
    conductors: u32,
    /// The return lines
    #[arg(long, value_name = "N", default_value_t = ScannerParams::default().lines())]
    lines: u32,
    /// Counts to a strobe, like 2 or 1/3. A reading is the position times this, rounded up
    #[arg(long, value_name = "RATIO", default_value = "1", value_parser = ratio)]
    count_ratio: (u32, u32),
    #[command(flatten)]
    hardware: Hardware,
}

impl Core {
    pub(crate) fn design(&self) -> Result<ScannerParams> {
        let scanner = ScannerParams::new(self.conductors, self.lines, self.hardware.timing())?;
        Ok(scanner.with_count_ratio(self.count_ratio.0, self.count_ratio.1)?)
    }
}

fn ratio(text: &str) -> Result<(u32, u32), &'static str> {
    let (counts, strobes) = text.split_once('/').unwrap_or((text, "1"));
    let ratio = counts.trim().parse().ok().zip(strobes.trim().parse().ok());
    ratio.ok_or("write a whole number or a fraction, like 2 or 1/3")
}
