//! `glowcast emulate`.

use anyhow::Result;
use clap::Subcommand;
use glowcast_spec::Design;
use glowcast_spec::messages::lcd::LcdParams;
use glowcast_spec::sign::SignParams;

use crate::{epaper, label, messages, sign};

/// Run a virtual board on a pseudo-terminal, for `send` to talk to
#[derive(clap::Args)]
#[command(subcommand_value_name = "DESIGN", subcommand_help_heading = "Designs")]
#[command(disable_help_subcommand = true)]
pub(crate) struct Emulate {
    #[command(subcommand)]
    design: Emulated,
}

#[derive(Subcommand)]
enum Emulated {
    #[command(about = SignParams::SUMMARY)]
    Sign(sign::Emulation),
    #[command(about = LcdParams::SUMMARY)]
    Messages(messages::Emulation),
    #[command(about = "Rails of shelf labels")]
    Store(label::Emulation),
    #[command(about = "An e-paper writer, with either kind of panel")]
    Epaper(epaper::Emulation),
}

impl Emulate {
    pub(crate) fn run(&self) -> Result<()> {
        match &self.design {
            Emulated::Sign(emulation) => emulation.run(),
            Emulated::Store(emulation) => emulation.run(),
            Emulated::Epaper(emulation) => emulation.run(),
            Emulated::Messages(emulation) => emulation.run(),
        }
    }
}
