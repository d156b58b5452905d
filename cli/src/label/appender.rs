//! The options that shape the appender's gateware.

use anyhow::Result;
use glowcast_spec::Design;
use glowcast_spec::label::AppenderParams;

#[derive(clap::Args)]
#[command(next_help_heading = "Hardware")]
pub(crate) struct Appender {
    /// The address that it adds to replies, 0 to 65535
    #[arg(long, value_name = "N", default_value_t = AppenderParams::default().rail())]
    rail: u16,
    /// The frequency of `clock`: a multiple of 9600
    #[arg(long, value_name = "HZ", default_value_t = AppenderParams::default().clock_hz())]
    clock_hz: u32,
}

impl Appender {
    pub(crate) fn design(&self) -> Result<AppenderParams> {
        Ok(AppenderParams::new(self.rail, self.clock_hz)?)
    }
}
