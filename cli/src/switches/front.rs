//! Paints the front panels: the LCD, with sliders or keys below it.

use glowcast_spec::switches::Key;
use glowcast_spec::switches::digits::SEGMENTS;
use glowcast_spec::switches::thermostat::{POSITIONS, SLIDERS, TEMPERATURE_OFFSET, TIME_OFFSET};
use glowcast_testbench::switches::{Lcd, Switches};

use crate::report::Canvas;
use crate::report::segments::{
    Face, Ink, LABEL_CHARACTER, Look, SegmentDisplay, label, panel, rectangle,
};

const MARGIN: usize = 16;
const SHADES: f64 = 16.0;
const SLIDER_NAMES: [&str; SLIDERS] = ["Day", "Night", "Day from", "Night from"];

/// Each segment's contrast, coarsely enough that a sweep makes no new frame.
pub(super) fn shades(lcd: &Lcd) -> Vec<u8> {
    lcd.contrast().map(|contrast| (contrast * SHADES).ceil().max(1.0) as u8 - 1).collect()
}

/// Two digits behind one glass.
pub(super) struct Window(SegmentDisplay);

impl Window {
    pub(super) fn new() -> Self {
        Self(SegmentDisplay::new(&Face::seven(), Look::Lcd, 2, 56))
    }

    fn draw(&self, canvas: &mut Canvas, at: (usize, usize), shades: &[u8], name: &str) {
        self.0.draw_levels(canvas, at, |digit, segment| {
            f32::from(shades[digit * SEGMENTS as usize + segment]) / (SHADES as f32 - 1.0)
        });
        let (width, height) = self.0.size();
        centered(canvas, (at.0 + width / 2, at.1 + height + 4), name, Ink::Dim);
    }
}

fn centered(canvas: &mut Canvas, (x, y): (usize, usize), text: &str, ink: Ink) {
    let width = text.chars().count() * LABEL_CHARACTER.0;
    label(canvas, (x.saturating_sub(width / 2), y), text, ink);
}

/// What a slider's position stands for.
pub(super) fn setting(slider: usize, position: Option<u8>) -> String {
    match position {
        None => "none".to_owned(),
        Some(position) if slider < 2 => {
            format!("{:.1} °C", f32::from(position + TEMPERATURE_OFFSET) / 2.0)
        }
        Some(position) => {
            let half_hours = position + TIME_OFFSET;
            format!("{:02}:{:02}", half_hours / 2, half_hours % 2 * 30)
        }
    }
}

/// The knobs are where the hand put them; the figures beside them are what the circuit read.
#[derive(PartialEq)]
pub(super) struct ThermostatFront {
    pub shades: Vec<u8>,
    pub contacts: [u64; SLIDERS],
    pub readings: [Option<u8>; SLIDERS],
    pub heat: bool,
}

impl ThermostatFront {
    pub(super) fn paint(&self, window: &Window) -> Canvas {
        const PITCH: usize = 8;
        const ROW: usize = 30;
        let ((width, height), track) = (window.0.size(), usize::from(POSITIONS) * PITCH);
        let (lamp, left, top) = (MARGIN + 3 * (width + 8) + 16, MARGIN + 80, MARGIN + height + 34);
        let mut canvas =
            panel((left + track + 64).max(lamp + 36) + MARGIN, top + SLIDERS * ROW + 4);
        let pairs = self.shades.chunks(2 * SEGMENTS as usize).zip(["hours", "minutes", "°C"]);
        for (index, (shades, name)) in pairs.enumerate() {
            window.draw(&mut canvas, (MARGIN + index * (width + 8), MARGIN), shades, name);
        }
        let (lamp_top, glow) =
            (MARGIN + height / 2 - 18, if self.heat { Ink::Red } else { Ink::Shadow });
        rectangle(&mut canvas, (lamp, lamp_top), (36, 36), Ink::Raised);
        rectangle(&mut canvas, (lamp + 3, lamp_top + 3), (30, 30), glow);
        centered(&mut canvas, (lamp + 18, MARGIN + height + 4), "heat", Ink::Dim);

        for (slider, name) in SLIDER_NAMES.into_iter().enumerate() {
            let y = top + slider * ROW;
            label(&mut canvas, (MARGIN, y + 2), name, Ink::Text);
            rectangle(&mut canvas, (left, y + 6), (track, 5), Ink::Shadow);
            for index in 0..usize::from(POSITIONS) {
                let x = left + index * PITCH;
                rectangle(&mut canvas, (x + PITCH / 2, y + 14), (1, 3), Ink::Dim);
                if self.contacts[slider] >> index & 1 == 1 {
                    rectangle(
                        &mut canvas,
                        (x, y),
                        (PITCH + 1, 18),
                        [Ink::Amber, Ink::Blue][slider % 2],
                    );
                }
            }
            label(
                &mut canvas,
                (left + track + 12, y + 2),
                &setting(slider, self.readings[slider]),
                Ink::Text,
            );
        }
        canvas
    }
}

#[derive(PartialEq)]
pub(super) struct KeypadFront {
    shades: Vec<u8>,
    down: Vec<Key>,
}

impl KeypadFront {
    pub(super) fn of(lcd: &Lcd, switches: &Switches) -> Self {
        let is_down =
            |key: &Key| switches.closed(key.line() as usize) >> (key.position() - 1) & 1 == 1;
        Self { shades: shades(lcd), down: Key::all().filter(is_down).collect() }
    }

    pub(super) fn paint(&self, window: &Window) -> Canvas {
        const PITCH: (usize, usize) = (48, 30);
        let ((width, height), pad) = (window.0.size(), 5 * PITCH.0 - 6);
        let top = MARGIN + height + 28;
        let mut canvas = panel(pad + 2 * MARGIN, top + 8 * PITCH.1 + MARGIN - 6);
        window.draw(&mut canvas, (MARGIN + (pad - width) / 2, MARGIN), &self.shades, "row, column");
        for key in Key::all() {
            let (row, column) = (usize::from(key.row()), usize::from(key.column()));
            let (x, y) = (MARGIN + (column - 1) * PITCH.0, top + (row - 1) * PITCH.1);
            let (face, text) = if self.down.contains(&key) {
                (Ink::Green, Ink::Shadow)
            } else {
                (Ink::Raised, Ink::Text)
            };
            rectangle(&mut canvas, (x, y), (PITCH.0 - 6, PITCH.1 - 6), face);
            centered(&mut canvas, (x + PITCH.0 / 2 - 3, y + 5), &format!("{row},{column}"), text);
        }
        canvas
    }
}
