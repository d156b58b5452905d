//! Paints the desk below the sign: the keypad, the LCD and the slider.

use glowcast_sim::station::Scenario;
use glowcast_spec::station::{SLIDER_LINE, message_of};
use glowcast_spec::switches::Key;
use glowcast_spec::switches::digits::SEGMENTS;

use crate::report::Canvas;
use crate::report::segments::{Ink, panel};
use crate::switches::front::{self, MARGIN, Window, centered};

#[derive(PartialEq)]
pub(super) struct Desk {
    shades: Vec<u8>,
    down: Vec<Key>,
    contacts: u64,
}

impl Desk {
    pub(super) fn of(scenario: &Scenario) -> Self {
        let (shades, down) = (front::shades(&scenario.lcd), front::keys_down(&scenario.switches));
        Self { shades, down, contacts: scenario.switches.closed(SLIDER_LINE) }
    }

    pub(super) fn paint(&self, window: &Window, width: usize) -> Canvas {
        let mut canvas = panel(width, front::PAD.1 + 2 * MARGIN);
        let number = |key| message_of(key).to_string();
        front::draw_keys(&mut canvas, (2 * MARGIN, MARGIN), &self.down, number);

        let (middle, pair) = ((width + front::PAD.0) / 2 + MARGIN, 2 * SEGMENTS as usize);
        let left = middle - window.size().0 - MARGIN;
        window.draw(&mut canvas, (left, 2 * MARGIN), &self.shades[..pair], "message");
        window.draw(&mut canvas, (middle + MARGIN, 2 * MARGIN), &self.shades[2 * pair..], "value");
        let top = front::PAD.1 - 3 * MARGIN;
        front::draw_slider(
            &mut canvas,
            (middle - front::TRACK / 2, top),
            self.contacts,
            Ink::Amber,
        );
        centered(&mut canvas, (middle, top + 26), "slider", Ink::Dim);
        canvas
    }
}
