//! Pictures that show which setting of a panel is wrong.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use glowcast_spec::sign::{Color, Frame, HubParams, Picture, SignParams};

use super::Show;
use super::show::Source;
use super::strips::Strips;
use crate::font::{Edges, Font, Line};

/// How long [`Pattern::Path`] takes for each LED.
const PATH_STEP: Duration = Duration::from_millis(120);

/// A picture for bringing up a panel. `docs/build/panel-guide.md` shows each going wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pattern {
    /// R, G and B, each in its color.
    Colors,
    /// A slanted line through a border, over four bands of color.
    Rows,
    /// A number on each panel of a wall, in reading order.
    Wall,
    /// The first row of the scan, lit an LED at a time from the far end of its shift register.
    Path,
}

impl Pattern {
    /// All of them, in the order in which their faults are best mended.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        [Self::Colors, Self::Rows, Self::Wall, Self::Path].into_iter()
    }

    /// What a panel should show, and which options to try if it does not.
    pub fn advice(self) -> &'static str {
        match self {
            Self::Colors => {
                "R in red, G in green and B in blue, on black. Other colors: --color-order. \
                 A negative: --invert-data. Nothing, or three columns aside: --driver"
            }
            Self::Rows => {
                "one unbroken slanted line in a border. Cut into blocks: --multiplex. Rows missing \
                 or doubled: --row-select, --size. A faint copy: --dead-time"
            }
            Self::Wall => {
                "the panels numbered from the top left, all upright. Otherwise: --chain, --wall, \
                 --rotate, --mirror"
            }
            Self::Path => {
                "the way that the shift register takes, with a new color for every 4 LEDs. Its \
                 runs give block, order and reverse for --multiplex"
            }
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["colors", "rows", "wall", "path"][*self as usize])
    }
}

impl FromStr for Pattern {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        (Self::all().find(|pattern| pattern.to_string() == text))
            .ok_or("the patterns are colors, rows, wall and path")
    }
}

impl Show {
    /// Shows a test pattern on `sign`.
    pub fn pattern(sign: &SignParams, pattern: Pattern) -> Self {
        let mut sheet = Sheet::new(sign);
        match (pattern, sign.hub_panel()) {
            (Pattern::Path, Some(hub)) => return path(sheet, &hub),
            (Pattern::Colors, _) => sheet.colors(),
            (Pattern::Rows | Pattern::Path, _) => sheet.rows(),
            (Pattern::Wall, hub) => sheet.wall(hub),
        }
        Self::still_frame(sheet.frame())
    }

    /// Shows a short `label` in a border. It can be read only if the panel's mapper is right.
    pub fn badge(sign: &SignParams, label: &str) -> Self {
        let mut sheet = Sheet::new(sign);
        sheet.tile((0, 0), sheet.size, label, Color::Green);
        Self::still_frame(sheet.frame())
    }
}

fn path(mut sheet: Sheet, hub: &HubParams) -> Show {
    let ((width, height), place) = (sheet.size, hub.places());
    let pixels = (0..width * height).map(|at| (at % width, at / width));
    let placed = pixels.map(|(x, y)| (place(x as u32, y as u32), (x, y)));
    let mut first_row: Vec<_> = placed.filter(|((_, row), _)| *row == 0).collect();
    first_row.sort_unstable();
    let light = |((column, _), (x, y)): ((u32, u32), _)| {
        sheet.set(x, y, sheet.inks[column as usize / 4 % sheet.inks.len()]);
        (sheet.frame(), PATH_STEP)
    };
    let frames = first_row.into_iter().map(light).collect();
    Show { source: Source::Strips(Strips::new(width, frames, 0.0)), warnings: Vec::new() }
}

struct Sheet {
    size: (usize, usize),
    pixels: Vec<Color>,
    /// The colors that the panel has. The last is the brightest.
    inks: &'static [Color],
}

impl Sheet {
    fn new(sign: &SignParams) -> Self {
        let size = (sign.columns() as usize, sign.rows() as usize);
        Self {
            size,
            pixels: vec![Color::Off; size.0 * size.1],
            inks: &sign.palette().colors()[1..],
        }
    }

    fn frame(&self) -> Frame {
        let (width, height) = self.size;
        Frame::from(&Picture::from_fn(width, height, |x, y| self.pixels[y * width + x]))
    }

    fn set(&mut self, x: usize, y: usize, color: Color) {
        if x < self.size.0 && y < self.size.1 {
            self.pixels[y * self.size.0 + x] = color;
        }
    }

    fn colors(&mut self) {
        let all = [("R", Color::Red), ("G", Color::Green), ("B", Color::Blue)];
        let letters: Vec<_> = all.into_iter().filter(|it| self.inks.contains(&it.1)).collect();
        let size = (self.size.0 / letters.len(), self.size.1);
        for (nth, (letter, color)) in letters.into_iter().enumerate() {
            self.write((nth * size.0, 0), size, letter, color);
        }
    }

    fn rows(&mut self) {
        let ((width, height), brightest) = (self.size, self.inks[self.inks.len() - 1]);
        let bands = [Color::Red, Color::Green, Color::Blue, Color::Amber];
        for y in 0..height {
            let color = Some(bands[4 * y / height]).filter(|it| self.inks.contains(it));
            let slant = y * width / height..((y + 1) * width).div_ceil(height);
            slant.for_each(|x| self.set(x, y, color.unwrap_or(Color::Red)));
        }
        self.border((0, 0), self.size, brightest);
    }

    fn wall(&mut self, hub: Option<HubParams>) {
        // A panel is on its side if going along the picture does not go along its rows.
        let tile = hub.map_or(self.size, |hub| {
            let ((columns, rows), place) = (hub.arrangement().size, hub.places());
            let size =
                if place(0, 0).1 == place(1, 0).1 { (columns, rows) } else { (rows, columns) };
            (size.0 as usize, size.1 as usize)
        });
        let across = self.size.0 / tile.0;
        for nth in 0..across * (self.size.1 / tile.1) {
            let corner = (nth % across * tile.0, nth / across * tile.1);
            self.tile(corner, tile, &(nth + 1).to_string(), self.inks[nth % self.inks.len()]);
        }
    }

    /// A label in a border, with a mark in its top left corner.
    fn tile(
        &mut self,
        (left, top): (usize, usize),
        size: (usize, usize),
        label: &str,
        color: Color,
    ) {
        self.border((left, top), size, color);
        (0..9).for_each(|at| self.set(left + 1 + at % 3, top + 1 + at / 3, color));
        self.write((left, top), size, label, self.inks[self.inks.len() - 1]);
    }

    fn border(
        &mut self,
        (left, top): (usize, usize),
        (width, height): (usize, usize),
        color: Color,
    ) {
        let pixels = (0..width * height).map(|at| (at % width, at / width));
        for (x, y) in pixels.filter(|&(x, y)| x == 0 || y == 0 || x + 1 == width || y + 1 == height)
        {
            self.set(left + x, top + y, color);
        }
    }

    /// Centers `text` in a box.
    fn write(&mut self, corner: (usize, usize), size: (usize, usize), text: &str, color: Color) {
        let rows = size.1.saturating_sub(2).min(3 * size.0 / 2 / text.len().max(1));
        let font = Font::built_in(rows);
        let line = Line::new(&font, text, rows, Edges::Crisp);
        let left = corner.0 + size.0.saturating_sub(line.width()) / 2;
        let top = corner.1 + size.1.saturating_sub(line.height()) / 2;
        line.ink().for_each(|(x, y, _)| self.set(left + x, top + y, color));
    }
}
