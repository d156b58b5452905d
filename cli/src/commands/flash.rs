//! `glowcast flash`.

use std::io::stderr;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use glowcast_bsp::{Board, Flashing, Programmer};

use super::out_folder;
use crate::console;

/// Write a bitstream to a board's flash, with iceprog, openFPGALoader or icesprog
#[derive(clap::Args)]
pub(crate) struct Flash {
    /// The bitstream [default: out/sign-BOARD/sign.bin, which `glowcast build sign` writes]
    #[arg(value_name = "FILE.bin")]
    file: Option<PathBuf>,
    /// icebreaker, icesugar, alchitry-cu (V1), alchitry-cu-v2, icestick or hx8k-breakout
    #[arg(long, default_value = "icebreaker")]
    board: Board,
    /// iceprog, openfpgaloader or icesprog [default: the first that is installed and knows the board]
    #[arg(long)]
    programmer: Option<Programmer>,
    /// Check the file and print the command, but do not run it
    #[arg(long)]
    dry_run: bool,
}

impl Flash {
    pub(crate) fn run(&self) -> Result<()> {
        let board = self.board;
        let built = out_folder(None, &format!("sign-{board}")).join("sign.bin");
        ensure!(
            self.file.is_some() || built.exists(),
            "{}: no such file; run `glowcast build sign --board {board}` first, or name a bitstream",
            built.display()
        );
        let file = self.file.as_ref().unwrap_or(&built);
        let flashing = Flashing::plan(file, board, self.programmer)?;
        console::say(flashing.command_line());
        if !self.dry_run {
            flashing.run(&mut stderr())?;
            console::say(format_args!("wrote {} to {board}", file.display()));
        }
        Ok(())
    }
}
