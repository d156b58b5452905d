//! The serial line between a pseudo-terminal and the model's pins.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use glowcast_host::port::Pty;
use glowcast_sim::engine::Engine;
use glowcast_sim::noise::Noise;
use glowcast_sim::sign::Rig;
use glowcast_spec::time::Picos;

#[derive(clap::Args)]
#[command(next_help_heading = "Serial line")]
pub(super) struct Line {
    /// Also give the port this name, as a symbolic link
    #[arg(long, value_name = "PATH")]
    link: Option<PathBuf>,
    /// The chance that a byte is lost, in either direction; --seed picks which
    #[arg(long, value_name = "CHANCE", default_value_t, value_parser = chance, allow_negative_numbers = true)]
    lose: f64,
    /// The chance that a byte has one bit flipped
    #[arg(long, value_name = "CHANCE", default_value_t, value_parser = chance, allow_negative_numbers = true)]
    corrupt: f64,
}

fn chance(text: &str) -> Result<f64, &'static str> {
    let chance = text.parse().ok().filter(|chance| (0.0..=1.0).contains(chance));
    chance.ok_or("give a number from 0 to 1, such as 0.001")
}

pub(super) struct Cable {
    pty: Pty,
    link: Option<PathBuf>,
    to_board: Noise,
    to_pc: Noise,
}

impl Cable {
    pub(super) fn plug_in(line: &Line, seed: u64) -> Result<Self> {
        let pty = Pty::open().context("cannot make a pseudo-terminal")?;
        if let Some(link) = &line.link {
            // A killed emulator leaves a link to nothing, or to the name that is now ours.
            let stale = |old: PathBuf| old == pty.path() || !link.exists();
            let cleared = match fs::read_link(link).is_ok_and(stale) {
                true => fs::remove_file(link),
                false => Ok(()),
            };
            (cleared.and_then(|()| std::os::unix::fs::symlink(pty.path(), link)))
                .with_context(|| format!("cannot make the link {}", link.display()))?;
        }
        let [to_board, to_pc] = [seed, !seed].map(|seed| {
            let mut noise = Noise::new(seed);
            (noise.lose, noise.corrupt) = (line.lose, line.corrupt);
            noise
        });
        Ok(Self { pty, link: line.link.clone(), to_board, to_pc })
    }

    pub(super) fn path(&self) -> &Path {
        self.pty.path()
    }

    /// Passes on the board's replies, and as many bytes to it as the line carries by time `until`.
    pub(super) fn exchange(
        &mut self,
        engine: &mut Engine,
        rig: &mut Rig,
        until: Picos,
    ) -> Result<()> {
        let mut replies = rig.replies.take(engine.now());
        replies = replies.into_iter().filter_map(|byte| self.to_pc.pass(byte)).collect();
        let room = until
            .saturating_sub(rig.line.free_at().max(engine.now()))
            .div_ceil(rig.line.byte_time());
        let sent = (self.pty.write(&replies).and_then(|()| self.pty.read(room as usize)))
            .with_context(|| format!("{}: the pseudo-terminal failed", self.path().display()))?;
        let sent: Vec<u8> = sent.into_iter().filter_map(|byte| self.to_board.pass(byte)).collect();
        rig.line.send(engine, &sent);
        Ok(())
    }
}

impl Drop for Cable {
    fn drop(&mut self) {
        let ours = |link: &PathBuf| fs::read_link(link).is_ok_and(|to| to == self.pty.path());
        if let Some(link) = self.link.take().filter(ours) {
            // If it stays, the next run replaces it.
            let _ = fs::remove_file(link);
        }
    }
}
