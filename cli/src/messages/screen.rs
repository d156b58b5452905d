//! Either kind of message display, with its controller, as `sim` sees it.

use anyhow::Result;
use glowcast_sim::engine::Engine;
use glowcast_sim::messages::{LcdBench, Scenario, Value};
use glowcast_spec::dot_font;
use glowcast_spec::messages::lcd::{SELECT, VALUE};
use glowcast_spec::messages::{CHARACTERS, Timing, bcd};
use glowcast_spec::time::{MILLISECOND, Picos, to_seconds};
use serde_json::json;

use crate::report::segments::{Face, Look, SegmentDisplay};
use crate::report::{Canvas, Dots};
use crate::session::Findings;

/// The height of a character in the animation.
const CHARACTER_PIXELS: usize = 56;
const LCD: Dots =
    Dots { colors: [[24, 26, 28], [150, 188, 52], [140, 177, 48], [22, 38, 14]], pitch: 7 };
/// Liquid crystal is too slow to show what stands for less than this, such as a line half written.
const SETTLING: Picos = 10 * MILLISECOND;

/// From a time on: a picture, and the text in it.
pub(super) type Sight = (Picos, Canvas, String);

pub(super) trait Screen {
    fn blank(&self) -> Canvas;
    fn select(&mut self, engine: &mut Engine, number: usize);
    fn set_value(&mut self, engine: &mut Engine, value: Value);
    fn run(&mut self, engine: &mut Engine, until: Picos) -> Result<Vec<Sight>>;
    /// Adds its own figures for a run of this length, and gives the animation's caption.
    fn report(&self, findings: Findings, length: Picos) -> (Findings, &'static str);
}

pub(super) struct Segments(Scenario, SegmentDisplay);

impl Segments {
    pub(super) fn new(timing: &Timing) -> Self {
        Self(
            Scenario::new(timing),
            SegmentDisplay::new(&Face::sixteen(), Look::Vfd, CHARACTERS, CHARACTER_PIXELS),
        )
    }
}

impl Screen for Segments {
    fn blank(&self) -> Canvas {
        self.1.paint(&[0; CHARACTERS])
    }

    fn select(&mut self, _: &mut Engine, number: usize) {
        self.0.controller.select(bcd(number as u16));
    }

    fn set_value(&mut self, _: &mut Engine, value: Value) {
        self.0.controller.set_value(value);
    }

    fn run(&mut self, engine: &mut Engine, until: Picos) -> Result<Vec<Sight>> {
        self.0.run(engine, until)?;
        let frames = self.0.display.take_frames().into_iter();
        Ok(frames.map(|frame| (frame.at, self.1.paint(&frame.words), frame.text())).collect())
    }

    fn report(&self, findings: Findings, length: Picos) -> (Findings, &'static str) {
        let hz = self.0.display.scans() as f64 / to_seconds(length);
        let caption = "A long message steps through 16 characters at a time. A comma at the right \
            says that more follows, and a period ends it.";
        (
            findings
                .figure("Refresh rate", format!("{hz:.0} Hz"))
                .report(json!({ "refresh_hz": hz })),
            caption,
        )
    }
}

#[derive(Default)]
pub(super) struct Lcd {
    pub bench: LcdBench,
    /// What its RAM has held since when, and what was last seen.
    held: (Picos, [String; 2]),
    seen: [String; 2],
}

impl Lcd {
    /// Its lines and since when, if they have changed and then settled.
    pub(super) fn watch(
        &mut self,
        engine: &mut Engine,
        until: Picos,
    ) -> Result<Option<(Picos, [String; 2])>> {
        self.bench.run(engine, until)?;
        let lines = self.bench.lcd.lines();
        if lines != self.held.1 {
            self.held = (until, lines);
        }
        let is_new = until - self.held.0 >= SETTLING && self.seen != self.held.1;
        Ok(is_new.then(|| self.seen.clone_from(&self.held.1)).map(|()| self.held.clone()))
    }

    fn request(&mut self, engine: &mut Engine, digits: impl ToString, letter: u8) {
        self.bench.line.send(engine, &[digits.to_string().as_bytes(), &[letter]].concat());
    }
}

fn paint(lines: &[String; 2]) -> Canvas {
    LCD.paint((6 * CHARACTERS - 1, 17), |x, y| {
        let character = lines[y / 9].chars().nth(x / 6).unwrap_or(' ');
        (x % 6 < 5 && y % 9 < 8).then(|| dot_font::columns(character)[x % 6] >> (y % 9) & 1 == 1)
    })
}

impl Screen for Lcd {
    fn blank(&self) -> Canvas {
        paint(&Default::default())
    }

    fn select(&mut self, engine: &mut Engine, number: usize) {
        self.request(engine, number, SELECT);
    }

    fn set_value(&mut self, engine: &mut Engine, value: Value) {
        self.request(engine, value, VALUE);
    }

    fn run(&mut self, engine: &mut Engine, until: Picos) -> Result<Vec<Sight>> {
        let sight = |(at, lines): (Picos, [String; 2])| (at, paint(&lines), lines[0].clone());
        Ok(self.watch(engine, until)?.map(sight).into_iter().collect())
    }

    fn report(&self, findings: Findings, _: Picos) -> (Findings, &'static str) {
        let caption = "The second line has the message's number, and an arrow while more follows.";
        (findings.report(json!({ "lines": self.seen })), caption)
    }
}
