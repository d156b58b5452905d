//! Lines of standard input, as shows that each get their turn.

use std::io::stdin;
use std::sync::mpsc::{Receiver, TryRecvError, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use glowcast_host::font::Font;
use glowcast_host::lines::Lines;
use glowcast_host::sign::{Show, Stage};
use glowcast_host::text::Encoding;

use crate::console;

/// Time to read a line that does not scroll.
const HOLD: Duration = Duration::from_secs(1);

pub(super) struct Feed {
    shows: Receiver<Result<Show>>,
    /// The next show, while the one before has its time.
    waiting: Option<Result<Show>>,
    hold: Option<Duration>,
    due: Instant,
    ended: bool,
}

impl Feed {
    /// Reads and sets the lines on a thread of its own, so that the sound never waits for them.
    pub(super) fn start(
        stage: Stage,
        font: Font,
        hold: Option<Duration>,
        encoding: Option<Encoding>,
    ) -> Result<Self> {
        // A fault in the options is no fault of line 1, and need not wait for it.
        Show::text(&stage, &font, "")?;
        let (sender, shows) = sync_channel(0);
        thread::spawn(move || {
            let mut last_warnings = Vec::new();
            for (number, line) in (1u64..).zip(Lines::new_as(stdin().lock(), encoding)) {
                if line.as_ref().is_ok_and(String::is_empty) {
                    continue;
                }
                let place = format!("standard input, line {number}");
                let set = || anyhow::Ok(Show::text(&stage, &font, &line?)?);
                let show = set().context(place.clone());
                let warnings = show.as_ref().map_or(&[][..], Show::warnings).to_vec();
                for warning in warnings.iter().filter(|&new| !last_warnings.contains(new)) {
                    console::warn(format_args!("{place}: {warning}"));
                }
                last_warnings = warnings;
                if sender.send(show).is_err() {
                    break;
                }
            }
        });
        Ok(Self { shows, waiting: None, hold, due: Instant::now(), ended: false })
    }

    /// The next line, if it has come and the one before has had its time.
    pub(super) fn next_show(&mut self) -> Result<Option<Show>> {
        if self.waiting.is_none() {
            let received = self.shows.try_recv();
            self.ended = matches!(received, Err(TryRecvError::Disconnected));
            self.waiting = received.ok();
        }
        let now = Instant::now();
        let show = self.waiting.take_if(|_| now >= self.due).transpose()?;
        if let Some(show) = &show {
            self.due = now + self.hold.or(show.cycle()).unwrap_or(HOLD);
        }
        Ok(show)
    }

    pub(super) fn has_ended(&self) -> bool {
        self.ended
    }
}
