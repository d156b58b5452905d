//! The options that shape the shelf label's gateware.

use anyhow::Result;
use glowcast_spec::Design;
use glowcast_spec::label::LabelParams;

#[derive(clap::Args)]
#[command(next_help_heading = "Hardware")]
#[group(id = "label_hardware")]
pub(crate) struct Hardware {
    /// The frequency of `clock`: a multiple of 9600
    #[arg(long, value_name = "HZ", default_value_t = LabelParams::default().clock_hz())]
    clock_hz: u32,
}

impl Hardware {
    pub(crate) fn design(&self) -> Result<LabelParams> {
        Ok(LabelParams::new(self.clock_hz)?)
    }
}
