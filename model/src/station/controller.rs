//! Plays the machine controller at the sequencer's bus.

use glowcast_spec::messages::bcd;
use glowcast_spec::station::message_of;
use glowcast_spec::switches::Key;
use glowcast_spec::switches::digits::{BLANK, DASH, segments_of};

use crate::messages::Sequencer;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Controller {
    waiting: bool,
    number: u8,
    value: u8,
}

impl Controller {
    /// What it has on the bus, and on SELECT.
    pub fn bus(&self, sequencer: &Sequencer) -> (u16, bool) {
        let bus = match sequencer.rc {
            0 => bcd(self.number.into()),
            0b01_0000 => self.tens().into(),
            0b10_0000 if self.value > 0 => (self.value % 10).into(),
            _ => BLANK.into(),
        };
        (bus, self.waiting && !sequencer.rdrt() && !sequencer.sequencing())
    }

    /// What it shows on the LCD.
    pub fn segments(&self) -> u64 {
        let units = if self.value > 0 { self.value % 10 } else { DASH };
        segments_of(&[self.number / 10, self.number % 10, BLANK, BLANK, self.tens(), units])
    }

    /// Call before the sequencer's tick.
    pub fn tick(&mut self, pressed: Option<Key>, slider: u8, sequencer: &Sequencer) {
        self.waiting &= sequencer.rdrt() || sequencer.sequencing();
        if let Some(key) = pressed {
            (self.waiting, self.number) = (true, message_of(key));
        }
        if !sequencer.rdrt() {
            self.value = slider;
        }
    }

    fn tens(&self) -> u8 {
        if self.value < 10 { BLANK } else { self.value / 10 }
    }
}
