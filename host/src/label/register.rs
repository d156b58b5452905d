//! What one LCD shows.

use glowcast_spec::label::glyphs::{self, ANNUNCIATORS, FLAG};
use glowcast_spec::label::lcd::{CHARACTER_BITS, CHARACTERS, REGISTER_BYTES};

/// The contents of a display register.
///
/// ```
/// use glowcast_host::label::Register;
///
/// for text in ["ON", "SALE", "2¢", "12.99", "1234.56"] {
///     let bytes = Register::from_text(text).unwrap().to_bytes(1);
///     assert_eq!(Register::from_bytes(&bytes).text(), text);
/// }
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Register {
    /// The dot, the square, the triangle and the LED, as in [`glowcast_spec::label::lcd`].
    pub flags: u8,
    /// The segments and the annunciator of each character, from the left.
    pub characters: [u16; CHARACTERS],
}

impl Register {
    /// Shows `text` with all the annunciators that it can use, as far right as they allow. Gives
    /// nothing if it is too wide, or has a character that the font lacks.
    pub fn from_text(text: &str) -> Option<Self> {
        let layouts = (0..CHARACTERS).rev().filter_map(|start| Self::lay_out(text, start));
        layouts.min_by_key(|&(_, width)| width).map(|(register, _)| register)
    }

    /// Also gives how many characters it takes.
    fn lay_out(text: &str, start: usize) -> Option<(Self, usize)> {
        let (mut characters, mut next) = ([0; CHARACTERS], start);
        for it in text.chars() {
            if next > start && ANNUNCIATORS[next - 1] == it && characters[next - 1] & FLAG == 0 {
                characters[next - 1] |= FLAG;
            } else {
                *characters.get_mut(next)? = glyphs::glyph(it)?;
                next += 1;
            }
        }
        Some((Self { flags: 0, characters }, next - start))
    }

    /// What it reads as, without the blanks around it. Segments that make no character are U+FFFD.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for (bits, annunciator) in self.characters.into_iter().zip(ANNUNCIATORS) {
            text.push(glyphs::character(bits).unwrap_or(char::REPLACEMENT_CHARACTER));
            text.extend((bits & FLAG != 0).then_some(annunciator));
        }
        text.trim().to_owned()
    }

    /// Reads what an LCD's driver holds, or the data of a message. The number does not count.
    pub fn from_bytes(bytes: &[u8; REGISTER_BYTES]) -> Self {
        let all = bytes.iter().fold(0, |all, &byte| all << 8 | u128::from(byte));
        let character = |at| (all >> ((CHARACTERS - 1 - at) * CHARACTER_BITS)) as u16 & 0xFFF;
        Self { flags: bytes[0] & 0xF0, characters: std::array::from_fn(character) }
    }

    /// The data that writes it to register `number` of a bank.
    pub fn to_bytes(&self, number: u8) -> [u8; REGISTER_BYTES] {
        let first = u128::from(self.flags & 0xF0 | number & 0xF);
        let append = |all, &bits| all << CHARACTER_BITS | u128::from(bits & 0xFFF_u16);
        let all: u128 = self.characters.iter().fold(first, append);
        std::array::from_fn(|at| (all >> (8 * (REGISTER_BYTES - 1 - at))) as u8)
    }
}
