//! `glowcast send`.

use anyhow::Result;

use crate::{epaper, label, messages, sign};

/// Send text, pictures and sound to a sign, or content to the other circuits, on a serial port
#[derive(clap::Args)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
pub(crate) struct Send {
    #[command(subcommand)]
    other: Option<Other>,
    #[command(flatten)]
    sign: sign::Broadcast,
}

#[derive(clap::Subcommand)]
enum Other {
    Test(sign::SendTest),
    Message(messages::SendMessage),
    Store(label::SendStore),
    Address(label::SendAddress),
    Override(label::SendOverride),
    Freeze(label::SendFreeze),
    Epaper(epaper::SendEpaper),
}

impl Send {
    pub(crate) fn run(&self) -> Result<()> {
        match &self.other {
            Some(Other::Test(test)) => test.run(),
            Some(Other::Message(message)) => message.run(),
            Some(Other::Store(store)) => store.run(),
            Some(Other::Address(address)) => address.run(),
            Some(Other::Override(order)) => order.run(),
            Some(Other::Freeze(order)) => order.run(),
            Some(Other::Epaper(page)) => page.run(),
            None => self.sign.run(),
        }
    }
}
