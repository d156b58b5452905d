//! Draws the panel in the terminal, two rows of LEDs to a line.

use std::io::{Write, stdout};
use std::time::{Duration, Instant};

use glowcast_spec::sign::Frame;
use terminal_size::{Height, Width, terminal_size_of};

const FRAME_TIME: Duration = Duration::from_millis(25);
/// Sets an unlit panel off from a black window.
const DARKEST: u8 = 18;
/// The values of each channel in the color cube of the 256-color palette. No theme changes these.
const CUBE: [u8; 6] = [0, 95, 135, 175, 215, 255];

/// The colors that a terminal takes.
#[derive(Clone, Copy)]
enum Inks {
    True,
    Indexed,
}

impl Inks {
    fn of_terminal() -> Self {
        let is_true = std::env::var("COLORTERM").is_ok_and(|it| it == "truecolor" || it == "24bit");
        if is_true { Self::True } else { Self::Indexed }
    }

    /// What follows 38 or 48 in an escape sequence.
    fn code(self, color: [u8; 3]) -> String {
        let color @ [red, green, blue] = color.map(|value| value.max(DARKEST));
        if let Self::True = self {
            return format!("2;{red};{green};{blue}");
        }
        let [r, g, b] = color.map(|it| (0..6).min_by_key(|&i| CUBE[i].abs_diff(it)).unwrap_or(0));
        // After the cube come 24 grays, from 8 in steps of 10.
        let step = (color.iter().map(|&value| usize::from(value)).sum::<usize>() / 30).min(23);
        let error = |ink: [u8; 3]| -> u32 {
            (0..3).map(|i| u32::from(ink[i].abs_diff(color[i])).pow(2)).sum()
        };
        let is_gray = error([8 + 10 * step as u8; 3]) < error([r, g, b].map(|i| CUBE[i]));
        format!("5;{}", if is_gray { 232 + step } else { 16 + 36 * r + 6 * g + b })
    }
}

/// Draws nothing unless standard output is a terminal.
pub(super) struct Screen {
    inks: Inks,
    picture: Option<Frame>,
    stale: bool,
    /// How many lines above the cursor the drawing takes.
    lines: usize,
    next_frame: Instant,
}

impl Screen {
    pub(super) fn new() -> Self {
        Self {
            inks: Inks::of_terminal(),
            picture: None,
            stale: false,
            lines: 0,
            next_frame: Instant::now(),
        }
    }

    pub(super) fn show(&mut self, picture: Frame) {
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
            let lines = usize::from(lines).saturating_sub(2);
            self.replace(&draw(picture, self.inks, columns.into(), lines));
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
fn draw(picture: &Frame, inks: Inks, columns: usize, lines: usize) -> Vec<String> {
    let line = |top: usize| {
        let below = (top + 1 < picture.height()).then(|| picture.row(top + 1));
        let cell = |x: usize| (picture.row(top)[x], below.map(|row| row[x]));
        let cells: Vec<_> = (0..picture.width().min(columns)).map(cell).collect();
        let runs = cells.chunk_by(PartialEq::eq).map(|run| {
            let paper = run[0].1.map_or("49".into(), |color| format!("48;{}", inks.code(color)));
            format!("\x1B[38;{};{paper}m{}", inks.code(run[0].0), "▀".repeat(run.len()))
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
        let colors = [[255, 0, 0], [0, 255, 0], [255, 175, 0]];
        let picture = Frame::from_fn(3, 3, |x, y| if x < 2 { colors[y] } else { [0; 3] });
        let top = "\x1B[38;5;196;48;5;46m▀▀\x1B[38;5;233;48;5;233m▀\x1B[0m\n";
        let bottom = "\x1B[38;5;214;49m▀▀\x1B[38;5;233;49m▀\x1B[0m\n";
        assert_eq!(draw(&picture, Inks::Indexed, 80, 24), [top, bottom]);
        let corner = "\x1B[38;2;255;18;18;48;2;18;255;18m▀\x1B[0m\n";
        assert_eq!(draw(&picture, Inks::True, 1, 1), [corner]);
    }
}
