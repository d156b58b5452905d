//! The `sign` design.

use glowcast_spec::pins::Levels;
use glowcast_spec::sign::{SignParams, pins};

use super::{BasicModulator, Display, SerialLink};
use crate::{Model, Modelled};

struct Sign {
    rx: bool,
    link: SerialLink,
    modulator: Option<BasicModulator>,
    display: Display,
}

impl Model for Sign {
    fn drive(&mut self, inputs: Levels) {
        self.rx = pins::RX.is_high(inputs);
        self.link.set_flash_in(pins::FLASH_IN.is_high(inputs));
        if self.modulator.is_none() {
            self.display.set_carrier(pins::CARRIER.is_high(inputs));
        }
    }

    #[inline]
    fn tick(&mut self) {
        let carrier = self.modulator.as_mut().map(|modulator| modulator.tick(self.link.sample()));
        if self.link.tick(self.rx, |pictures| self.display.tick(|| pictures.read(), carrier)) {
            self.display.restart();
        }
    }

    #[inline]
    fn outputs(&self) -> Levels {
        self.display.pins() | pins::TX.put(self.link.tx()) | self.link.flash_pins()
    }
}

impl Modelled for SignParams {
    fn model(&self) -> impl Model + use<> {
        Sign {
            rx: true,
            link: SerialLink::new(self),
            modulator: self.plays_audio().then(|| BasicModulator::new(self)),
            display: Display::new(self),
        }
    }
}
