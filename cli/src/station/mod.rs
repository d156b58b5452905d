//! The station on the command line.

mod desk;
mod sim;

use anyhow::Result;
use glowcast_spec::sign::Modulator;
use glowcast_spec::station::StationParams;

use crate::messages;
pub(crate) use sim::Sim;

#[derive(clap::Args)]
#[command(next_help_heading = "Hardware")]
#[group(id = "station")]
pub(crate) struct Hardware {
    #[command(flatten)]
    messages: messages::Hardware,
    /// What makes the sign's carrier, as for `sign`
    #[arg(long, default_value_t)]
    modulator: Modulator,
}

impl Hardware {
    pub(crate) fn design(&self) -> Result<StationParams> {
        Ok(StationParams::new(self.messages.design()?, self.modulator)?)
    }
}
