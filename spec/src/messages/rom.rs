//! What the message ROM holds, and how text is put into it.

use std::fmt;
use std::sync::Arc;

use super::{CHARACTERS, UNITS};

/// The two punctuation bits of a [`Cell`]. They are control marks: a `,` or `.` in a message's
/// text is a character like any other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Punctuation {
    /// No mark.
    #[default]
    None = 0,
    /// At character 16, ends a sequence.
    Period = 1,
    /// At character 16, starts a sequence.
    Comma = 2,
    /// No mark, and the character is only a character: an `=` reserves nothing.
    Literal = 3,
}

/// One byte of the ROM: a character in bits 0 to 5, as ASCII less 0x20, and its [`Punctuation`]
/// in bits 6 and 7. Zero is a blank.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cell(u8);

impl Cell {
    /// A space with no mark.
    pub const BLANK: Self = Self(0);
    /// At character 10 or 13, reserves the rest of the unit for live digits.
    pub const RESERVE: Self = Self(b'=' - b' ');
    /// The digit 0. The others follow it.
    pub const ZERO: Self = Self(b'0' - b' ');

    /// `character` with no mark, if it is ASCII from space to `_`. That leaves out lower case.
    pub fn new(character: char) -> Option<Self> {
        matches!(character, ' '..='_').then(|| Self(character as u8 - b' '))
    }

    /// The cell that a byte of the ROM stands for.
    pub const fn from_byte(byte: u8) -> Self {
        Self(byte)
    }

    /// Its byte in the ROM.
    pub const fn byte(self) -> u8 {
        self.0
    }

    /// Its 6-bit character.
    pub const fn code(self) -> u8 {
        self.0 & 0x3F
    }

    /// The character that it shows.
    pub const fn character(self) -> char {
        (self.code() + b' ') as char
    }

    /// Its mark.
    pub const fn punctuation(self) -> Punctuation {
        use Punctuation::{Comma, Literal, None, Period};
        [None, Period, Comma, Literal][(self.0 >> 6) as usize]
    }

    /// The same character with another mark.
    #[must_use]
    pub const fn with(self, punctuation: Punctuation) -> Self {
        Self(self.code() | (punctuation as u8) << 6)
    }
}

/// How many characters at the end of a unit come from the controller.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LiveDigits {
    /// The whole unit is stored.
    #[default]
    None = 0,
    /// Characters 14 to 16, after an `=` at 13.
    Three = 3,
    /// Characters 11 to 16, after an `=` at 10.
    Six = 6,
}

impl LiveDigits {
    /// 0, 3 or 6.
    pub const fn count(self) -> usize {
        self as usize
    }

    /// The characters left for text, before the `=`.
    pub const fn room(self) -> usize {
        match self {
            Self::None => CHARACTERS,
            _ => CHARACTERS - 1 - self.count(),
        }
    }
}

/// A unit's place in its message.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Link {
    /// It is the whole message.
    #[default]
    None,
    /// The next unit follows it.
    Continues,
    /// It is the last of several.
    Ends,
}

/// Why text does not make a [`Unit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum UnitError {
    /// The display has no such character.
    #[error("the display cannot show {0:?}")]
    Character(char),
    /// The text does not fit.
    #[error("the text is longer than the {room} characters that the unit has room for")]
    TooLong {
        /// The most that fit.
        room: usize,
    },
}

/// What the display shows at one time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Unit([Cell; CHARACTERS]);

impl Unit {
    /// `text` padded with blanks, then the `=` and the places of any live digits. Only `live` and
    /// `link` make control marks, whatever the text holds.
    ///
    /// ```
    /// use glowcast_spec::messages::{Link, LiveDigits, Unit};
    ///
    /// let unit = Unit::new("OVEN TEMP", LiveDigits::Three, Link::None)?;
    /// assert_eq!(unit.text(), "OVEN TEMP   =###");
    /// # Ok::<(), glowcast_spec::messages::UnitError>(())
    /// ```
    ///
    /// # Errors
    /// If the text is longer than [`LiveDigits::room`], or has a character that is no [`Cell`].
    pub fn new(text: &str, live: LiveDigits, link: Link) -> Result<Self, UnitError> {
        let (mut cells, room) = ([Cell::BLANK; CHARACTERS], live.room());
        for (position, character) in text.chars().enumerate() {
            let cell = Cell::new(character).ok_or(UnitError::Character(character))?;
            let place = cells[..room].get_mut(position).ok_or(UnitError::TooLong { room })?;
            *place = if cell == Cell::RESERVE { cell.with(Punctuation::Literal) } else { cell };
        }
        if live != LiveDigits::None {
            cells[room] = Cell::RESERVE;
        }
        let last = &mut cells[CHARACTERS - 1];
        match link {
            Link::None => {}
            Link::Continues => *last = last.with(Punctuation::Comma),
            Link::Ends => *last = last.with(Punctuation::Period),
        }
        Ok(Self(cells))
    }

    /// Its cells, from the left.
    pub const fn cells(&self) -> &[Cell; CHARACTERS] {
        &self.0
    }

    /// The live digits that it reserves.
    pub fn live_digits(&self) -> LiveDigits {
        let reserved = |live: &LiveDigits| self.0[live.room()] == Cell::RESERVE;
        [LiveDigits::Six, LiveDigits::Three].into_iter().find(reserved).unwrap_or_default()
    }

    /// Its place in its message.
    pub fn link(&self) -> Link {
        match self.0[CHARACTERS - 1].punctuation() {
            Punctuation::Comma => Link::Continues,
            Punctuation::Period => Link::Ends,
            Punctuation::None | Punctuation::Literal => Link::None,
        }
    }

    /// Its 16 characters, with `#` for each live digit and without its marks.
    pub fn text(&self) -> String {
        let live = self.live_digits().count();
        let stored = self.0[..CHARACTERS - live].iter().map(|cell| cell.character());
        stored.chain(std::iter::repeat_n('#', live)).collect()
    }
}

/// The patent's memory 12. It is blank by default, and cheap to clone.
#[derive(Clone, PartialEq, Eq)]
pub struct Rom(Arc<[Unit; UNITS]>);

impl Rom {
    /// Its units, by address.
    pub fn units(&self) -> &[Unit; UNITS] {
        &self.0
    }

    /// Puts `unit` at `address`.
    ///
    /// # Panics
    /// If `address` is not below [`UNITS`].
    pub fn set(&mut self, address: usize, unit: Unit) {
        Arc::make_mut(&mut self.0)[address] = unit;
    }

    /// Its 2048 bytes, by address.
    pub fn bytes(&self) -> impl Iterator<Item = u8> {
        self.0.iter().flat_map(|unit| unit.0.map(Cell::byte))
    }

    /// The units that selecting `number` shows, in order. None if there is no such address.
    pub fn message(&self, number: usize) -> &[Unit] {
        let rest = self.0.get(number..).unwrap_or_default();
        let last = match rest.first().map(Unit::link) {
            Some(Link::Continues) => rest.iter().position(|unit| unit.link() == Link::Ends),
            Some(_) => Some(0),
            None => None,
        };
        last.map_or(rest, |last| &rest[..=last])
    }

    /// The CRC-32 of its bytes, which tells one ROM from another.
    pub fn checksum(&self) -> u32 {
        crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(&self.bytes().collect::<Vec<_>>())
    }
}

impl Default for Rom {
    fn default() -> Self {
        Self(Arc::new([Unit::default(); UNITS]))
    }
}

impl fmt::Debug for Rom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Rom({:08x})", self.checksum())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::select;

    use super::*;

    proptest! {
        #[test]
        fn text_never_becomes_a_control_mark(
            text in "[=,.A ]{16}",
            live in select(&[LiveDigits::None, LiveDigits::Three, LiveDigits::Six]),
            link in select(&[Link::None, Link::Continues, Link::Ends]),
        ) {
            let text = &text[..live.room()];
            let unit = Unit::new(text, live, link).unwrap();
            prop_assert_eq!((unit.live_digits(), unit.link()), (live, link));
            prop_assert!(unit.text().starts_with(text));
        }
    }

    #[test]
    fn text_that_cannot_be_shown_is_refused() {
        let unit = |text| Unit::new(text, LiveDigits::Six, Link::None);
        assert_eq!(unit("TEN LETTER"), Err(UnitError::TooLong { room: 9 }));
        assert_eq!(unit("Low"), Err(UnitError::Character('o')));
    }
}
