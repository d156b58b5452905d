//! `glowcast send`.

use anyhow::Result;

use crate::{label, sign};

/// Send text, pictures and sound to a sign, or prices to shelf labels, on a serial port
#[derive(clap::Args)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
pub(crate) struct Send {
    #[command(subcommand)]
    labels: Option<Labels>,
    #[command(flatten)]
    sign: sign::Broadcast,
}

#[derive(clap::Subcommand)]
enum Labels {
    Store(label::SendStore),
    Address(label::SendAddress),
}

impl Send {
    pub(crate) fn run(&self) -> Result<()> {
        match &self.labels {
            Some(Labels::Store(store)) => store.run(),
            Some(Labels::Address(address)) => address.run(),
            None => self.sign.run(),
        }
    }
}
