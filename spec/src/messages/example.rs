//! The built-in messages.

use super::LiveDigits::{None as Stored, Six, Three};
use super::{CHARACTERS, Cell, Link, LiveDigits, Rom, UNITS, Unit};

const MESSAGES: &[(usize, &[(&str, LiveDigits)])] = &[
    (1, &[("MACHINE READY", Stored)]),
    (2, &[("CYCLE RUNNING", Stored)]),
    (3, &[("GUARD DOOR OPEN", Stored), ("CLOSE IT, THEN", Stored), ("PRESS START", Stored)]),
    (6, &[("PARTS", Six)]),
    (7, &[("OVEN TEMP", Three)]),
    (8, &[("OVEN TOO HOT!", Stored), ("IT IS NOW", Three), ("LET IT COOL", Stored)]),
    (11, &[("SPINDLE RPM", Three)]),
    (12, &[("FEEDER JAM AT", Stored), ("STATION", Three)]),
    (14, &[("LOW AIR PRESSURE", Stored)]),
    (15, &[("FEED RATE=2.5 MM", Stored)]),
    (16, &[("SHIFT TARGET=500", Stored)]),
];

impl Rom {
    /// The messages of a machine with an oven, from 1 to 16. Message 124 shows every character,
    /// and runs to the end of the ROM.
    pub fn example() -> Self {
        let unit = |text: &str, live, link| Unit::new(text, live, link).expect("the example fits");
        let mut rom = Self::default();
        for (number, units) in MESSAGES {
            for (index, &(text, live)) in units.iter().enumerate() {
                let link = match units.len() {
                    1 => Link::None,
                    count if index + 1 == count => Link::Ends,
                    _ => Link::Continues,
                };
                rom.set(number + index, unit(text, live, link));
            }
        }
        let characters: Vec<char> = (0..64).map(|code| Cell::from_byte(code).character()).collect();
        for (address, text) in (UNITS - 4..).zip(characters.chunks(CHARACTERS)) {
            rom.set(address, unit(&String::from_iter(text), Stored, Link::Continues));
        }
        rom
    }
}
