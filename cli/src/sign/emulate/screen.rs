//! Draws the panel in the terminal, two rows of LEDs to a line.

use std::io::{Write, stdout};
use std::time::{Duration, Instant};

use glowcast_spec::sign::{Color, Picture};
use terminal_size::{Height, Width, terminal_size_of};

const FRAME_TIME: Duration = Duration::from_millis(25);
/// The 256-color palette's nearest to each of [`Color::ALL`]. No theme changes these.
const SHADES: [u8; 8] = [234, 196, 46, 214, 27, 201, 51, 231];

/// Draws nothing unless standard output is a terminal.
pub(super) struct Screen {
    picture: Option<Picture>,
    stale: bool,
    /// How many lines above the cursor the drawing takes.
    lines: usize,
    next_frame: Instant,
}

impl Screen {
    pub(super) fn new() -> Self {
        Self { picture: None, stale: false, lines: 0, next_frame: Instant::now() }
    }

    pub(super) fn show(&mut self, picture: Picture) {
        (self.picture, self.stale) = (Some(picture), true);
    }

    /// Draws the latest picture, if a frame is due.
    pub(super) fn refresh(&mut self) {
        if Instant::now() >= self.next_frame {
            self.finish();
        }
    }

    /// Draws the latest picture.
    pub(super) fn finish(&mut self) {
        let Some(picture) = self.picture.as_ref().filter(|_| self.stale) else { return };
        (self.stale, self.next_frame) = (false, Instant::now() + FRAME_TIME);
        if let Some((Width(columns), Height(lines))) = terminal_size_of(stdout()) {
            // A drawing that wrapped or scrolled could not be drawn over.
            self.replace(&draw(picture, columns.into(), usize::from(lines).saturating_sub(2)));
        }
    }

    /// Takes the drawing away, so that a message can go above the next.
    pub(super) fn make_way(&mut self) {
        if self.lines > 0 {
            self.replace(&[]);
            self.stale = true;
        }
    }

    fn replace(&mut self, lines: &[String]) {
        let up = "\x1B[A".repeat(std::mem::replace(&mut self.lines, lines.len()));
        let (text, mut out) = (format!("\r{up}{}\x1B[J", lines.concat()), stdout());
        // A terminal that has gone is no reason to stop the board.
        let _ = out.write_all(text.as_bytes()).and_then(|()| out.flush());
    }
}

/// As much of the picture as fits, in upper half blocks: the ink is one row and the paper the next.
fn draw(picture: &Picture, columns: usize, lines: usize) -> Vec<String> {
    let line = |top: usize| {
        let below = (top + 1 < picture.height()).then(|| picture.row(top + 1));
        let cell = |x: usize| (picture.row(top)[x], below.map(|row| row[x]));
        let cells: Vec<_> = (0..picture.width().min(columns)).map(cell).collect();
        let runs = cells.chunk_by(PartialEq::eq).map(|run| {
            let shade = |color: Color| SHADES[color as usize];
            let paper = run[0].1.map_or("49".into(), |color| format!("48;5;{}", shade(color)));
            format!("\x1B[38;5;{};{paper}m{}", shade(run[0].0), "▀".repeat(run.len()))
        });
        runs.collect::<String>() + "\x1B[0m\n"
    };
    (0..picture.height()).step_by(2).take(lines).map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_rows_share_a_line_and_what_does_not_fit_is_cut() {
        let picture = Picture::from_fn(3, 3, |x, y| Color::ALL[if x < 2 { y + 1 } else { 0 }]);
        let top = "\x1B[38;5;196;48;5;46m▀▀\x1B[38;5;234;48;5;234m▀\x1B[0m\n";
        let bottom = "\x1B[38;5;214;49m▀▀\x1B[38;5;234;49m▀\x1B[0m\n";
        assert_eq!(draw(&picture, 80, 24), [top, bottom]);
        assert_eq!(draw(&picture, 1, 1), ["\x1B[38;5;196;48;5;46m▀\x1B[0m\n"]);
    }
}
