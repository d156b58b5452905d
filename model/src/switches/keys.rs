//! From readings to key presses.

use glowcast_spec::switches::Key;
use glowcast_spec::switches::keypad::LINES;

use super::Scanner;

/// Watches the scanner's first four lines. Tick it before the scanner.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct KeyDecoder {
    /// High for one cycle for each press.
    pub pressed: bool,
    /// Of the latest press, from 1; 0 before the first.
    pub row: u8,
    pub column: u8,
    /// A reported key is still down.
    pub held: bool,
}

impl KeyDecoder {
    pub fn tick(&mut self, scanner: &Scanner) {
        *self = self.next(scanner);
    }

    /// Whether a tick would change nothing.
    pub fn is_idle(&self, scanner: &Scanner) -> bool {
        *self == self.next(scanner)
    }

    fn next(self, scanner: &Scanner) -> Self {
        let mut closed = (0..LINES).filter(|&line| scanner.reading(line) != 0);
        let Some(line) = closed.next() else { return Self { pressed: false, held: false, ..self } };
        let is_sure = !self.held
            && closed.next().is_none()
            && (0..LINES).all(|line| scanner.is_settled(line));
        let contact = (line as u32, u32::from(scanner.reading(line)));
        match is_sure
            .then(|| Key::all().find(|key| (key.line(), key.position()) == contact))
            .flatten()
        {
            Some(key) => Self { pressed: true, row: key.row(), column: key.column(), held: true },
            None => Self { pressed: false, ..self },
        }
    }
}
