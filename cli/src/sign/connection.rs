//! Reaches a sign on a serial port, and learns what it is.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use glowcast_host::audio::Audio;
use glowcast_host::sign::{Link, Sender, Streamer};
use glowcast_spec::Design;
use glowcast_spec::sign::SignParams;

use super::layout::Layout;
use crate::designs::Size;
use crate::{console, interrupt};

#[derive(clap::Args, Default)]
#[command(next_help_heading = "To try with no new build [default: what the board says]")]
pub(super) struct Trial {
    /// The size of one panel in pixels
    #[arg(long, value_name = "WxH")]
    size: Option<Size>,
    #[command(flatten)]
    layout: Layout,
}

pub(super) struct Connection {
    pub port: PathBuf,
    pub sender: Sender,
    pub streamer: Streamer,
    /// With the panels that are being tried.
    pub sign: SignParams,
}

impl Connection {
    /// `None` if the user gave up waiting.
    pub(super) fn open(port: &Path, trial: &Trial) -> Result<Option<Self>> {
        let mut sender = Sender::open(port)?;
        let mut streamer = Streamer::new(Link::default(), None, Audio::silence());
        let sign = loop {
            sender.turn(&mut streamer)?;
            match streamer.link().board() {
                Some(sign) => break sign,
                None if interrupt::pressed() => return Ok(None),
                None => {}
            }
        };
        console::say(format_args!("{}: sign {}", port.display(), sign.options()));
        let mut connection = Self { port: port.into(), sender, streamer, sign };
        if trial.size.is_some() || trial.layout != Layout::default() {
            connection.try_out(trial).with_context(|| port.display().to_string())?;
        }
        Ok(Some(connection))
    }

    fn try_out(&mut self, Trial { size, layout }: &Trial) -> Result<()> {
        let built = self.sign.hub_panel().context("a matrix has no other layout to try")?;
        let (before, mut panels) = (built.arrangement(), layout.over(built.arrangement(), *size));
        // A chain that was built as one wide panel can be divided.
        let width = before.size.0 * before.chain;
        if size.is_none() && width.is_multiple_of(panels.chain) {
            panels.size.0 = width / panels.chain;
        }
        let colors = layout.color_order.unwrap_or(built.color_order());
        self.streamer.try_panels(panels, colors)?;
        self.sign = self.streamer.link().board().unwrap_or(self.sign);
        console::say(format_args!(
            "to keep this, build with {} --color-order {colors}",
            panels.options()
        ));
        Ok(())
    }
}
