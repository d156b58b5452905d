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
    /// For each line, a bit for each position that has been reported and not yet seen open.
    reported: [u16; LINES],
}

impl KeyDecoder {
    /// `ready` says that a press can be taken.
    pub fn tick(&mut self, scanner: &Scanner, ready: bool) {
        *self = self.next(scanner, ready);
    }

    /// Whether a tick would change nothing.
    pub fn is_idle(&self, scanner: &Scanner, ready: bool) -> bool {
        *self == self.next(scanner, ready)
    }

    /// Whether any key is down.
    pub fn is_held(scanner: &Scanner) -> bool {
        (0..LINES).any(|line| scanner.reading(line) != 0)
    }

    fn next(mut self, scanner: &Scanner, ready: bool) -> Self {
        let readings: [u32; LINES] = std::array::from_fn(|line| scanner.reading(line).into());
        for (reported, reading) in self.reported.iter_mut().zip(readings) {
            *reported &= u16::MAX.checked_shl(reading).filter(|_| reading > 0).unwrap_or(0);
        }
        let is_sure = ready && !self.pressed && (0..LINES).all(|line| scanner.is_settled(line));
        let new_key = |(line, position): (usize, u32)| {
            let is_alone = readings.iter().filter(|&&it| it == position).count() == 1;
            let is_it = |key: &Key| (key.line() as usize, key.position()) == (line, position);
            let key = (is_sure && is_alone && position > 0).then(|| Key::all().find(is_it))??;
            (self.reported[line] >> position & 1 == 0).then_some(key)
        };
        let Some(key) = readings.into_iter().enumerate().find_map(new_key) else {
            return Self { pressed: false, ..self };
        };
        self.reported[key.line() as usize] |= 1 << key.position();
        Self { pressed: true, row: key.row(), column: key.column(), ..self }
    }
}
