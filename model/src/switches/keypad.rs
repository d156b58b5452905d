//! The `keypad` design.

use glowcast_spec::Design;
use glowcast_spec::pins::Levels;
use glowcast_spec::switches::digits::{DASH, segments_of};
use glowcast_spec::switches::{KeypadParams, clocks_per_bit, pins};

use super::{KeyDecoder, Scanner, ScannerInputs};
use crate::serial::UartTransmitter;
use crate::{Model, Modelled};

struct Keypad {
    returns: u8,
    scanner: Scanner,
    keys: KeyDecoder,
    uart: UartTransmitter,
    started: bool,
}

impl Modelled for KeypadParams {
    boxed_model!();

    fn model(&self) -> impl Model + use<> {
        Keypad {
            returns: 0,
            scanner: Scanner::new(self.scanner()),
            keys: KeyDecoder::default(),
            uart: UartTransmitter::new(clocks_per_bit(self.clock_hz())),
            started: false,
        }
    }
}

impl Keypad {
    fn scanner_inputs(&self) -> ScannerInputs {
        let KeyDecoder { row, column, .. } = self.keys;
        ScannerInputs {
            segments: segments_of(&if row == 0 { [DASH; 2] } else { [row, column] }),
            returns: self.returns,
            request: KeyDecoder::is_held(&self.scanner) || self.scanner.touched(),
        }
    }
}

impl Model for Keypad {
    fn drive(&mut self, inputs: Levels) {
        self.returns = pins::RETURNS.get(inputs) as u8;
    }

    fn tick(&mut self) {
        let (inputs, keys) = (self.scanner_inputs(), self.keys);
        let ready = self.uart.ready() && self.started;
        self.uart.tick((keys.pressed || !self.started).then_some(16 * keys.row + keys.column));
        self.started = true;
        self.keys.tick(&self.scanner, ready);
        self.scanner.tick(inputs);
    }

    fn outputs(&self) -> Levels {
        self.scanner.lcd_pins() | pins::TX.put(self.uart.line())
    }

    fn skip(&mut self, limit: u64) -> u64 {
        if !self.started || !self.keys.is_idle(&self.scanner, self.uart.ready()) {
            return 0;
        }
        let edges =
            limit.min(self.scanner.idle_for(self.scanner_inputs())).min(self.uart.idle_for());
        self.scanner.skip(edges);
        self.uart.skip(edges);
        edges
    }
}
