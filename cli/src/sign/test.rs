//! `glowcast send test`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use glowcast_host::sign::{Pattern, Show};
use glowcast_spec::sign::Multiplex;
use glowcast_spec::time::{Picos, to_duration};

use super::connection::{Connection, Trial};
use crate::session::seconds;
use crate::{console, interrupt};

#[derive(Clone, Copy)]
enum Choice {
    One(Pattern),
    Mappers,
}

fn choice(text: &str) -> Result<Choice, &'static str> {
    let mappers = (text == "mappers").then_some(Choice::Mappers);
    (text.parse().ok().map(Choice::One).or(mappers))
        .ok_or("the patterns are colors, rows, wall, path and mappers")
}

/// Show patterns that reveal which of a panel's settings is wrong
#[derive(clap::Args)]
pub(crate) struct SendTest {
    /// colors, rows, wall or path; or mappers, which tries each --multiplex that fits [default: colors, rows and wall in turn]
    #[arg(value_parser = choice)]
    pattern: Option<Choice>,
    /// The board's serial port, or the one that `emulate` prints
    #[arg(long, value_name = "PATH")]
    port: PathBuf,
    /// The time for each pattern but the last, which stays
    #[arg(long, value_name = "S", value_parser = seconds, default_value = "5")]
    #[arg(allow_negative_numbers = true)]
    hold: Picos,
    #[command(flatten)]
    trial: Trial,
}

impl SendTest {
    pub(crate) fn run(&self) -> Result<()> {
        interrupt::defer();
        if let Some(mut board) = Connection::open(&self.port, &self.trial)? {
            match self.pattern {
                Some(Choice::Mappers) => self.try_mappers(&mut board)?,
                Some(Choice::One(pattern)) => self.show_patterns(&mut board, &[pattern])?,
                None => {
                    self.show_patterns(
                        &mut board,
                        &[Pattern::Colors, Pattern::Rows, Pattern::Wall],
                    )?;
                }
            }
        }
        if interrupt::pressed() { interrupt::exit() } else { Ok(()) }
    }

    fn show_patterns(&self, board: &mut Connection, patterns: &[Pattern]) -> Result<()> {
        for (nth, &pattern) in (1..).zip(patterns).take_while(|_| !interrupt::pressed()) {
            console::say(format_args!("{pattern}: {}", pattern.advice()));
            let show = Show::pattern(&board.sign, pattern);
            let hold = if nth < patterns.len() { to_duration(self.hold) } else { Duration::ZERO };
            if let Some(cycle) = show.cycle() {
                let end = Show::still_frame(show.frame_at(cycle - Duration::from_nanos(1)));
                keep_up(board, show, cycle * 99 / 100)?;
                keep_up(board, end, hold)?;
            } else {
                keep_up(board, show, hold)?;
            }
        }
        Ok(())
    }

    fn try_mappers(&self, board: &mut Connection) -> Result<()> {
        let port = board.port.display().to_string();
        let built =
            board.sign.hub_panel().with_context(|| format!("{port}: a matrix has no mapper"))?;
        let fitting = Multiplex::numbered().filter_map(|multiplex| {
            let mut panels = built.arrangement();
            panels.multiplex = multiplex;
            Some((multiplex.number()?, built.rearranged(panels).ok()?.arrangement()))
        });
        let fitting: Vec<_> = fitting.collect();
        ensure!(
            !fitting.is_empty(),
            "{port}: this sign was built for an indoor panel; build it with --multiplex 1 for one \
             that lights four rows at once, or 18 for eight"
        );
        console::say("the right mapper shows its number in an unbroken border");
        for (number, panels) in fitting.into_iter().take_while(|_| !interrupt::pressed()) {
            console::say(format_args!("--multiplex {number} ({})", panels.multiplex));
            board.streamer.try_panels(panels, built.color_order())?;
            keep_up(board, Show::badge(&board.sign, &number.to_string()), to_duration(self.hold))?;
        }
        Ok(())
    }
}

/// Runs `show` for a time, and a still one until the board has it.
fn keep_up(board: &mut Connection, show: Show, time: Duration) -> Result<()> {
    let (start, is_still) = (Instant::now(), show.cycle().is_none());
    board.streamer.set_show(show);
    while !interrupt::pressed()
        && (start.elapsed() < time || (is_still && !board.streamer.is_done()))
    {
        board.sender.turn(&mut board.streamer)?;
    }
    Ok(())
}
