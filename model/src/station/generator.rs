//! Draws the sequencer's characters for the LED sign.

use glowcast_spec::station::font::cell_row;

use crate::sign::Feed;

/// Clocks from one byte, or from the start of a picture, until the next can be read.
const LOOKUP_CLOCKS: u8 = 2;

#[derive(Default)]
pub(super) struct CharacterGenerator {
    gathered: [u8; 16],
    drawn: [u8; 16],
    /// The next byte, while a picture is being drawn.
    index: Option<u8>,
    settling: u8,
}

impl CharacterGenerator {
    /// One edge. `arriving` is a position and its character, and `reader` is the tick of whatever
    /// takes the bytes.
    #[inline]
    pub fn tick(&mut self, arriving: Option<(usize, u8)>, reader: impl FnOnce(&mut Self)) {
        let was_drawing = self.index.is_some();
        reader(self);
        self.settle();
        let Some((position, character)) = arriving else { return };
        self.gathered[position] = character;
        if position == self.gathered.len() - 1 && !was_drawing {
            std::mem::swap(&mut self.gathered, &mut self.drawn);
            (self.index, self.settling) = (Some(0), LOOKUP_CLOCKS);
        }
    }
}

impl Feed for CharacterGenerator {
    fn is_starved(&self) -> Option<bool> {
        (self.settling == 0).then_some(self.index.is_none())
    }

    fn take(&mut self) -> Option<u8> {
        let index = self.index.filter(|_| self.settling == 0)?;
        // This edge has yet to end.
        (self.index, self.settling) = (index.checked_add(1), LOOKUP_CLOCKS + 1);
        let (is_green, row, group) = (index >= 128, index % 128 / 8, usize::from(index % 8));
        let columns = |character| cell_row(self.drawn[character], usize::from(row / 2));
        Some(if is_green { columns(2 * group) << 4 | columns(2 * group + 1) } else { 0xFF })
    }

    fn settle(&mut self) {
        self.settling = self.settling.saturating_sub(1);
    }
}
