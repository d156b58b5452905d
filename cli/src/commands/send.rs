//! `glowcast send`.

use anyhow::Result;

use crate::sign;

/// Send text, pictures and sound to a sign on a serial port
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  glowcast send --port /dev/ttyUSB1 --text Hello --audio song.mp3"
)]
pub(crate) struct Send {
    #[command(flatten)]
    sign: sign::Broadcast,
}

impl Send {
    pub(crate) fn run(&self) -> Result<()> {
        self.sign.run()
    }
}
