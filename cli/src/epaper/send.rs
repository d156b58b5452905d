//! `glowcast send epaper`.

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, ensure};
use glowcast_host::epaper::{Client, ModuleWriter, Writer, deliver};
use glowcast_host::sign::{LinkError, SendError, Srgb};
use glowcast_spec::epaper::EpaperParams;
use glowcast_spec::epaper::module::{ModuleParams, Update};

use super::content::Source;
use super::module::Plan;
use super::{Built, Hardware};
use crate::console;

/// Put a picture or the first page of a text on an e-paper panel. Give the hardware options that it was built with
#[derive(clap::Args)]
pub(crate) struct SendEpaper {
    /// The board's serial port, or the one that `emulate` prints
    #[arg(long, value_name = "PATH")]
    port: PathBuf,
    #[command(flatten)]
    source: Source,
    /// Finish a page that was skimmed. A module needs the page again
    #[arg(long, conflicts_with_all = ["method", "add"])]
    brighten: bool,
    /// Do not erase: write only what lies to the right of what each line has. For the passive panel
    #[arg(long)]
    add: bool,
    /// On a module: scroll through this many half screens of the text, one after another
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u16).range(..=1000))]
    scrolls: u16,
    #[command(flatten)]
    hardware: Hardware,
}

impl SendEpaper {
    pub(crate) fn run(&self) -> Result<()> {
        let mut client: Box<dyn Client> = match self.hardware.design()? {
            Built::Passive(panel) => Box::new(self.passive(&panel)?),
            Built::Module(module) => Box::new(self.module(&module)?),
        };
        let port = self.port.display();
        deliver(&mut *client, &self.port).map_err(|error| match error {
            SendError::Link { cause: LinkError::Silent, .. } => {
                anyhow!("{port}: no e-paper writer answers: check the port, and that the board holds the `epaper` bitstream")
            }
            error => error.into(),
        })?;
        console::say(format_args!("{port}: the board has it, and goes on by itself"));
        Ok(())
    }

    fn passive(&self, panel: &EpaperParams) -> Result<Writer> {
        ensure!(self.scrolls == 0, "--scrolls needs --panel ssd1680");
        let mut writer = Writer::new(panel);
        if self.source.is_given() || !self.brighten {
            let (way, (content, warning)) =
                (self.source.way(), self.source.read(panel, 0, Srgb::default())?);
            warning.into_iter().for_each(console::warn);
            let page = content.pages(way).pop().context("there is no page")?;
            (if self.add { Writer::add } else { Writer::show })(
                &mut writer,
                &page,
                way.on_the_passive_panel()?,
            );
        }
        if self.brighten {
            writer.brighten();
        }
        Ok(writer)
    }

    fn module(&self, module: &ModuleParams) -> Result<ModuleWriter> {
        ensure!(!self.add, "--add is for the passive panel");
        ensure!(
            !self.brighten || self.source.is_given(),
            "on a module, --brighten needs the text or image that was skimmed"
        );
        let mut plan =
            Plan::new(module, &self.source, self.hardware.levels(), self.scrolls.into())?;
        plan.warning.iter().for_each(console::warn);
        if self.brighten {
            plan.updates =
                plan.updates.pop().map(|(page, _)| (page, Update::Settle)).into_iter().collect();
        }
        Ok(plan.writer())
    }
}
