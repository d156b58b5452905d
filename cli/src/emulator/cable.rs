//! The serial line between a pseudo-terminal and the model's pins.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use glowcast_host::port::Pty;
use glowcast_sim::engine::Engine;
use glowcast_sim::noise::Noise;
use glowcast_sim::uart::{Listener, Transmitter};
use glowcast_spec::time::{Picos, to_seconds};

use super::{Pace, STEP};
use crate::session::{LONGEST_RUN, seconds};
use crate::{console, interrupt};

#[derive(clap::Args)]
#[command(next_help_heading = "Serial line")]
pub(crate) struct Line {
    /// Stop after this much of the board's time [default: at Ctrl-C, or after 12 hours]
    #[arg(long, value_name = "S", value_parser = seconds, allow_negative_numbers = true, help_heading = None)]
    seconds: Option<Picos>,
    /// Also give the port this name, as a symbolic link
    #[arg(long, value_name = "PATH")]
    link: Option<PathBuf>,
    /// The chance that a byte is lost, in either direction
    #[arg(long, value_name = "CHANCE", default_value_t, value_parser = chance, allow_negative_numbers = true)]
    lose: f64,
    /// The chance that a byte has one bit flipped
    #[arg(long, value_name = "CHANCE", default_value_t, value_parser = chance, allow_negative_numbers = true)]
    corrupt: f64,
}

impl Line {
    pub(crate) fn end(&self) -> Picos {
        self.seconds.unwrap_or(LONGEST_RUN)
    }

    /// Plugs in a cable, and calls `step` with each time to run to, in step with the wall clock.
    pub(crate) fn run(&self, mut step: impl FnMut(&mut Cable, Picos) -> Result<()>) -> Result<()> {
        interrupt::defer();
        let (mut cable, mut pace, mut now) = (Cable::plug_in(self, 0)?, Pace::start(), 0);
        console::say(cable.path().display());
        while now < self.end() && !interrupt::pressed() {
            now = self.end().min(now + STEP);
            step(&mut cable, now)?;
            pace.wait_for(now);
        }
        console::say(format_args!("ran for {} s", to_seconds(now)));
        Ok(())
    }
}

fn chance(text: &str) -> Result<f64, &'static str> {
    let chance = text.parse().ok().filter(|chance| (0.0..=1.0).contains(chance));
    chance.ok_or("give a number from 0 to 1, such as 0.001")
}

pub(crate) struct Cable {
    pty: Pty,
    link: Option<PathBuf>,
    to_board: Noise,
    to_pc: Noise,
}

impl Cable {
    pub(crate) fn plug_in(line: &Line, seed: u64) -> Result<Self> {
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

    pub(crate) fn path(&self) -> &Path {
        self.pty.path()
    }

    /// Passes on the board's replies, and as many bytes to it as the line carries by time `until`.
    pub(crate) fn exchange(
        &mut self,
        engine: &mut Engine,
        (line, replies): (&mut Transmitter, &mut Listener),
        until: Picos,
    ) -> Result<()> {
        let room =
            until.saturating_sub(line.free_at().max(engine.now())).div_ceil(line.byte_time());
        let sent = self.pass(&replies.take(engine.now()), room as usize)?;
        line.send(engine, &sent);
        Ok(())
    }

    /// Gives the PC `replies`, and takes up to `room` of its bytes.
    pub(crate) fn pass(&mut self, replies: &[u8], room: usize) -> Result<Vec<u8>> {
        let replies: Vec<u8> = replies.iter().filter_map(|&byte| self.to_pc.pass(byte)).collect();
        let sent = (self.pty.write(&replies).and_then(|()| self.pty.read(room)))
            .with_context(|| format!("{}: the pseudo-terminal failed", self.path().display()))?;
        Ok(sent.into_iter().filter_map(|byte| self.to_board.pass(byte)).collect())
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
