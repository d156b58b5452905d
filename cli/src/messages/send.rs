//! `glowcast send message`.

use std::path::PathBuf;

use anyhow::Result;
use glowcast_host::messages::remote::Remote;
use glowcast_sim::messages::Value;
use glowcast_spec::messages::UNITS;
use glowcast_spec::messages::lcd::{RATE, SELECT, VALUE};

/// Select a message on a display with an LCD, or set its live digits or its rate
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("request").required(true).multiple(true))]
pub(crate) struct SendMessage {
    /// The message, 0 to 127. It waits for a long one to end
    #[arg(value_name = "N", group = "request", value_parser = clap::value_parser!(u8).range(..UNITS as i64))]
    number: Option<u8>,
    /// The same as N
    #[arg(long, value_name = "N", group = "request", conflicts_with = "number")]
    #[arg(value_parser = clap::value_parser!(u8).range(..UNITS as i64))]
    select: Option<u8>,
    /// Up to six live digits, which the display keeps. A message with three shows the last three
    #[arg(long, value_name = "DIGITS", group = "request")]
    value: Option<Value>,
    /// How fast a long message steps through its units, 20 to 60, until the next reset
    #[arg(long, value_name = "UNITS_PER_MIN", group = "request", value_parser = clap::value_parser!(u8).range(20..=60))]
    rate: Option<u8>,
    /// The board's serial port, or the one that `emulate` prints
    #[arg(long, value_name = "PATH")]
    port: PathBuf,
}

impl SendMessage {
    pub(crate) fn run(&self) -> Result<()> {
        let mut remote = Remote::open(&self.port)?;
        let requests = [
            (self.rate.map(|it| it.to_string()), RATE),
            (self.value.map(|it| it.to_string()), VALUE),
            (self.number.or(self.select).map(|it| it.to_string()), SELECT),
        ];
        for (digits, letter) in requests {
            digits.map(|digits| remote.request(&digits, letter)).transpose()?;
        }
        Ok(())
    }
}
