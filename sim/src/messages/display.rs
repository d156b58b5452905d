//! A multiplexed display of sixteen 16-segment characters.

use glowcast_spec::messages::{CHARACTERS, Cell, glyphs, pins};
use glowcast_spec::pins::Levels;
use glowcast_spec::time::Picos;

use crate::Violation;
use crate::engine::Change;

/// What one scan of the display showed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// When its first character was lit.
    pub at: Picos,
    /// The segments that were lit at each station, from the left.
    pub words: [u32; CHARACTERS],
    /// What those segments spell.
    pub cells: [Cell; CHARACTERS],
}

impl Frame {
    /// Its 16 characters, without their marks.
    pub fn text(&self) -> String {
        self.cells.iter().map(|cell| cell.character()).collect()
    }
}

/// Reads text back from `oe_n`, `station` and `segments`. It starts dark.
#[derive(Clone, Debug)]
pub struct Display {
    levels: Levels,
    next_station: usize,
    scan: Frame,
    shown: [u32; CHARACTERS],
    frames: Vec<Frame>,
    scans: u64,
}

impl Default for Display {
    fn default() -> Self {
        Self {
            levels: pins::OE_N.mask(),
            next_station: 0,
            scan: Frame::default(),
            shown: [0; CHARACTERS],
            frames: Vec::new(),
            scans: 0,
        }
    }
}

impl Display {
    /// Follows one change of the pins.
    ///
    /// # Errors
    /// If the change would leave a ghost, skip a station, or show something that is no character.
    pub fn see(&mut self, Change { at, levels }: Change) -> Result<(), Violation> {
        let before = std::mem::replace(&mut self.levels, levels);
        let (was_lit, is_lit) = (!pins::OE_N.is_high(before), !pins::OE_N.is_high(levels));
        let moved = (before ^ levels) & (pins::STATION.mask() | pins::SEGMENTS.mask()) != 0;
        Violation::when(moved && (was_lit || is_lit), at, "a lit character changed")?;
        if was_lit || !is_lit {
            return Ok(());
        }
        let (station, word) =
            (pins::STATION.get(levels) as usize, pins::SEGMENTS.get(levels) as u32);
        Violation::when(station != self.next_station, at, "a station was lit out of turn")?;
        let cell = glyphs::read(word);
        Violation::when(cell.is_none(), at, "the segments made no character")?;
        (self.scan.words[station], self.scan.cells[station]) = (word, cell.unwrap_or_default());
        self.next_station = (station + 1) % CHARACTERS;
        if station == 0 {
            self.scan.at = at;
        } else if self.next_station == 0 {
            self.scans += 1;
            if std::mem::replace(&mut self.shown, self.scan.words) != self.scan.words {
                self.frames.push(self.scan);
            }
        }
        Ok(())
    }

    /// Takes each scan since the last call that differed from the one before it.
    pub fn take_frames(&mut self) -> Vec<Frame> {
        std::mem::take(&mut self.frames)
    }

    /// The whole scans so far.
    pub fn scans(&self) -> u64 {
        self.scans
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ghosts_skipped_stations_and_stray_segments_are_violations() {
        let dark = pins::OE_N.mask();
        let [second, tail] = [pins::STATION.put(1u8), pins::SEGMENTS.put(glyphs::TAIL)];
        for (changes, what) in [
            ([0, second], "a lit character changed"),
            ([0, dark | second], "a lit character changed"),
            ([dark | second, second], "a station was lit out of turn"),
            ([dark | tail, tail], "the segments made no character"),
        ] {
            let mut display = Display::default();
            let seen =
                changes.into_iter().try_for_each(|levels| display.see(Change { at: 0, levels }));
            assert_eq!(seen.unwrap_err().what, what);
        }
    }
}
