//! Paints the front panels: the LCD, with sliders or keys below it.

use glowcast_sim::switches::{Lcd, Switches};
use glowcast_spec::switches::digits::SEGMENTS;
use glowcast_spec::switches::thermostat::{POSITIONS, SLIDERS};
use glowcast_spec::switches::{Key, ThermostatParams};

use crate::report::Canvas;
use crate::report::segments::{
    Face, Ink, LABEL_CHARACTER, Look, SegmentDisplay, label, panel, rectangle,
};

pub(crate) const MARGIN: usize = 16;
const KEY_PITCH: (usize, usize) = (48, 30);
/// The size of the pad of keys.
pub(crate) const PAD: (usize, usize) = (5 * KEY_PITCH.0 - 6, 8 * KEY_PITCH.1 - 6);
const SLIDER_PITCH: usize = 8;
/// The length of a slider.
pub(crate) const TRACK: usize = POSITIONS as usize * SLIDER_PITCH;
const SHADES: f64 = 16.0;
const SLIDER_NAMES: [&str; SLIDERS] = ["Day", "Night", "Day from", "Night from"];

/// Each segment's contrast, coarsely enough that a sweep makes no new frame.
pub(crate) fn shades(lcd: &Lcd) -> Vec<u8> {
    lcd.contrast().map(|contrast| (contrast * SHADES).ceil().max(1.0) as u8 - 1).collect()
}

/// Two digits behind one glass.
pub(crate) struct Window(SegmentDisplay);

impl Window {
    pub(crate) fn new() -> Self {
        Self(SegmentDisplay::new(&Face::seven(), Look::Lcd, 2, 56))
    }

    pub(crate) fn size(&self) -> (usize, usize) {
        self.0.size()
    }

    pub(crate) fn draw(&self, canvas: &mut Canvas, at: (usize, usize), shades: &[u8], name: &str) {
        self.0.draw_levels(canvas, at, |digit, segment| {
            f32::from(shades[digit * SEGMENTS as usize + segment]) / (SHADES as f32 - 1.0)
        });
        let (width, height) = self.0.size();
        centered(canvas, (at.0 + width / 2, at.1 + height + 4), name, Ink::Dim);
    }
}

pub(crate) fn centered(canvas: &mut Canvas, (x, y): (usize, usize), text: &str, ink: Ink) {
    let width = text.chars().count() * LABEL_CHARACTER.0;
    label(canvas, (x.saturating_sub(width / 2), y), text, ink);
}

pub(crate) fn draw_slider(
    canvas: &mut Canvas,
    (left, y): (usize, usize),
    contacts: u64,
    knob: Ink,
) {
    rectangle(canvas, (left, y + 6), (TRACK, 5), Ink::Shadow);
    for index in 0..usize::from(POSITIONS) {
        let x = left + index * SLIDER_PITCH;
        rectangle(canvas, (x + SLIDER_PITCH / 2, y + 14), (1, 3), Ink::Dim);
        if contacts >> index & 1 == 1 {
            rectangle(canvas, (x, y), (SLIDER_PITCH + 1, 18), knob);
        }
    }
}

pub(crate) fn keys_down(switches: &Switches) -> Vec<Key> {
    Key::all()
        .filter(|key| switches.closed(key.line() as usize) >> (key.position() - 1) & 1 == 1)
        .collect()
}

pub(crate) fn draw_keys(
    canvas: &mut Canvas,
    (left, top): (usize, usize),
    down: &[Key],
    name: impl Fn(Key) -> String,
) {
    for key in Key::all() {
        let (row, column) = (usize::from(key.row()), usize::from(key.column()));
        let (x, y) = (left + (column - 1) * KEY_PITCH.0, top + (row - 1) * KEY_PITCH.1);
        let (face, text) =
            if down.contains(&key) { (Ink::Green, Ink::Shadow) } else { (Ink::Raised, Ink::Text) };
        rectangle(canvas, (x, y), (KEY_PITCH.0 - 6, KEY_PITCH.1 - 6), face);
        centered(canvas, (x + KEY_PITCH.0 / 2 - 3, y + 5), &name(key), text);
    }
}

/// What a slider's position stands for.
pub(super) fn setting(design: &ThermostatParams, slider: usize, position: Option<u8>) -> String {
    match position.map(|it| design.scales()[slider].at(it)) {
        None => "none".to_owned(),
        Some(halves) if slider < 2 => format!("{:.1} °C", f32::from(halves) / 2.0),
        Some(half_hours) => {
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
    pub is_on: bool,
}

/// A rotary switch, with position 1 at one o'clock.
fn draw_dial(canvas: &mut Canvas, (x, y): (usize, usize), contacts: u64, knob: Ink) {
    let dot = |canvas: &mut Canvas, position: u8, radius: f32, side: usize, ink| {
        let (sin, cos) = (f32::from(position) * std::f32::consts::TAU / 12.0).sin_cos();
        let (x, y) = ((x as f32 + radius * sin).round(), (y as f32 - radius * cos).round());
        rectangle(canvas, (x as usize - side / 2, y as usize - side / 2), (side, side), ink);
    };
    for position in 1..=12 {
        dot(canvas, position, 26.0, 3, Ink::Dim);
        let pointer = (0..20_u8).filter(|_| contacts >> (position - 1) & 1 == 1);
        pointer.for_each(|radius| dot(canvas, position, radius.into(), 4, knob));
    }
}

impl ThermostatFront {
    pub(super) fn paint(&self, design: &ThermostatParams, window: &Window) -> Canvas {
        if design.is_compact() {
            self.with_dials(design, window)
        } else {
            self.with_sliders(design, window)
        }
    }

    fn draw_lamp(
        &self,
        design: &ThermostatParams,
        canvas: &mut Canvas,
        left: usize,
        height: usize,
    ) {
        let (name, lit) = if design.cools() { ("cool", Ink::Blue) } else { ("heat", Ink::Red) };
        let top = MARGIN + height / 2 - 18;
        rectangle(canvas, (left, top), (36, 36), Ink::Raised);
        rectangle(
            canvas,
            (left + 3, top + 3),
            (30, 30),
            if self.is_on { lit } else { Ink::Shadow },
        );
        centered(canvas, (left + 18, MARGIN + height + 4), name, Ink::Dim);
    }

    fn with_dials(&self, design: &ThermostatParams, window: &Window) -> Canvas {
        const COLUMN: usize = 90;
        let ((width, height), middle) = (window.size(), MARGIN + SLIDERS * COLUMN / 2);
        let top = MARGIN + height + 34;
        let mut canvas = panel(2 * middle, top + 100 + MARGIN);
        window.draw(&mut canvas, (middle - width / 2, MARGIN), &self.shades, "°C");
        self.draw_lamp(design, &mut canvas, middle + width / 2 + 24, height);
        for (slider, name) in SLIDER_NAMES.into_iter().enumerate() {
            let x = MARGIN + slider * COLUMN + COLUMN / 2;
            centered(&mut canvas, (x, top), name, Ink::Text);
            draw_dial(
                &mut canvas,
                (x, top + 50),
                self.contacts[slider],
                [Ink::Amber, Ink::Blue][slider % 2],
            );
            centered(
                &mut canvas,
                (x, top + 86),
                &setting(design, slider, self.readings[slider]),
                Ink::Text,
            );
        }
        canvas
    }

    fn with_sliders(&self, design: &ThermostatParams, window: &Window) -> Canvas {
        const ROW: usize = 30;
        let (width, height) = window.size();
        let (lamp, left, top) = (MARGIN + 3 * (width + 8) + 16, MARGIN + 80, MARGIN + height + 34);
        let mut canvas =
            panel((left + TRACK + 64).max(lamp + 36) + MARGIN, top + SLIDERS * ROW + 4);
        let pairs = self.shades.chunks(2 * SEGMENTS as usize).zip(["hours", "minutes", "°C"]);
        for (index, (shades, name)) in pairs.enumerate() {
            window.draw(&mut canvas, (MARGIN + index * (width + 8), MARGIN), shades, name);
        }
        self.draw_lamp(design, &mut canvas, lamp, height);

        for (slider, name) in SLIDER_NAMES.into_iter().enumerate() {
            let y = top + slider * ROW;
            label(&mut canvas, (MARGIN, y + 2), name, Ink::Text);
            draw_slider(
                &mut canvas,
                (left, y),
                self.contacts[slider],
                [Ink::Amber, Ink::Blue][slider % 2],
            );
            label(
                &mut canvas,
                (left + TRACK + 12, y + 2),
                &setting(design, slider, self.readings[slider]),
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
        Self { shades: shades(lcd), down: keys_down(switches) }
    }

    pub(super) fn paint(&self, window: &Window) -> Canvas {
        let (width, height) = window.size();
        let top = MARGIN + height + 28;
        let mut canvas = panel(PAD.0 + 2 * MARGIN, top + PAD.1 + MARGIN);
        window.draw(
            &mut canvas,
            (MARGIN + (PAD.0 - width) / 2, MARGIN),
            &self.shades,
            "row, column",
        );
        draw_keys(&mut canvas, (MARGIN, top), &self.down, |key| {
            format!("{},{}", key.row(), key.column())
        });
        canvas
    }
}
