//! The receiver on the command line.

mod listener;
mod sim;

use anyhow::Result;
use glowcast_spec::receiver::ReceiverParams;

pub(crate) use sim::Sim;

#[derive(clap::Args)]
#[command(next_help_heading = "Hardware")]
pub(crate) struct Hardware {
    /// The longest pulse that it ignores, up to 300
    #[arg(long, value_name = "NS", default_value_t = ReceiverParams::default().glitch_ns())]
    glitch_ns: u32,
    /// Never mute, and play the noise when there is no carrier
    #[arg(long)]
    no_squelch: bool,
}

impl Hardware {
    pub(crate) fn design(&self) -> Result<ReceiverParams> {
        Ok(ReceiverParams::new(self.glitch_ns)?.with_squelch(!self.no_squelch))
    }
}
