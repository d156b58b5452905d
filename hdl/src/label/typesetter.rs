//! From registers of segments to pixels.

use glowcast_spec::dot_font;
use glowcast_spec::label::glyphs;
use glowcast_spec::label::oled::{self, BANDS, Column, Ink, Source};
use rust_hdl::prelude::*;

use super::{Index, Record};
use crate::parts::Rom;

const _: () = assert!(matches!(BANDS, [(0, 1), (2, 1), (3, 3), (6, 2)]));

/// Works out one byte of the picture from the registers, through three tables.
#[derive(LogicBlock, Default)]
pub(super) struct Typesetter {
    pub clock: Signal<In, Clock>,
    /// The page above the column.
    pub position: Signal<In, Bits<10>>,
    pub main_record: Signal<In, Record>,
    pub second_record: Signal<In, Record>,
    pub frozen: Signal<In, Bit>,
    /// A clock after `position`: where the two bytes that it needs begin.
    pub record: Signal<Out, Record>,
    pub index: Signal<Out, Index>,
    pub high: Signal<In, Bits<8>>,
    pub low: Signal<In, Bits<8>>,
    /// Two clocks after those.
    pub pixels: Signal<Out, Bits<8>>,
    /// For each column of each band: see [`word`].
    layout: Rom<19, 9>,
    /// From 11 segments to a character's number.
    numbers: Rom<6, 11>,
    font: Rom<7, 9>,
    magnifier: Magnifier,
    page: Signal<Local, Bits<3>>,
    band: Signal<Local, Bits<9>>,
    first_text: Signal<Local, Bits<3>>,
    source: Signal<Local, Bits<3>>,
    dots: Signal<Local, Bits<24>>,
}

/// From the top: the source, the byte, the bit in it, whether it is a mark, and the ink.
fn word(Column { source, bit, ink }: Column) -> u32 {
    let source = match source {
        Source::Text(nth) => nth,
        Source::Main => 4,
        Source::Second => 5,
    };
    let ink = match ink {
        Ink::Glyph(column) => column.into(),
        Ink::Mark(dots) => 0x100 | u32::from(dots),
    };
    u32::from(source) << 16 | u32::from(bit ^ 7) << 9 | ink
}

impl Typesetter {
    pub fn new() -> Self {
        let mut numbers = vec![0; 1 << glyphs::SEGMENTS];
        let mut font = vec![oled::UNKNOWN; 64];
        for (number, character) in (1..).zip(glyphs::characters()) {
            numbers[usize::from(glyphs::glyph(character).expect("it is one of them"))] = number;
            font[number as usize] = dot_font::columns(character);
        }
        let padded = |columns: [u8; 5]| columns.into_iter().chain([0; 3]).map(u32::from);
        Self {
            layout: Rom::new((0..BANDS.len()).flat_map(oled::band).map(word)),
            numbers: Rom::new(numbers),
            font: Rom::new(font.into_iter().flat_map(padded)),
            ..Self::default()
        }
    }
}

impl Logic for Typesetter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, layout, numbers, font);
        self.page.next = self.position.val().get_bits::<3>(7);
        if self.page.val() < 2 {
            self.band.next = 0.into();
        } else if self.page.val() == 2 {
            self.band.next = 0x80.into();
        } else if self.page.val() < 6 {
            self.band.next = 0x100.into();
        } else {
            self.band.next = 0x180.into();
        }
        self.layout.address.next =
            self.band.val() | bit_cast::<9, 7>(self.position.val().get_bits::<7>(0));

        // Text is on pages 0 to 2, three records to each.
        self.first_text.next = (self.page.val() << 1) + self.page.val();
        self.source.next = self.layout.data.val().get_bits::<3>(16);
        self.index.next = self.layout.data.val().get_bits::<4>(12) + 2;
        if self.source.val() == 4 {
            self.record.next = self.main_record.val();
        } else if self.source.val() == 5 {
            self.record.next = self.second_record.val();
        } else if self.frozen.val() {
            // This record is never written, and shows nothing.
            self.record.next = 33.into();
        } else {
            self.record.next =
                bit_cast::<6, 3>(self.first_text.val()) + bit_cast::<6, 3>(self.source.val());
        }

        // A character starts at the top of a byte, or in its middle.
        self.numbers.address.next = (bit_cast::<11, 3>(self.high.val().get_bits::<3>(0)) << 8)
            | bit_cast::<11, 8>(self.low.val());
        if self.layout.data.val().get_bit(11) {
            self.numbers.address.next = (bit_cast::<11, 7>(self.high.val().get_bits::<7>(0)) << 4)
                | bit_cast::<11, 4>(self.low.val().get_bits::<4>(4));
        }
        self.font.address.next = (bit_cast::<9, 6>(self.numbers.data.val()) << 3)
            | bit_cast::<9, 3>(self.layout.data.val().get_bits::<3>(0));
        self.dots.next = 0.into();
        if !self.layout.data.val().get_bit(8) {
            self.dots.next = bit_cast::<24, 7>(self.font.data.val());
        } else if self.high.val().get_bit(self.layout.data.val().get_bits::<3>(9).index()) {
            self.dots.next = bit_cast::<24, 7>(self.layout.data.val().get_bits::<7>(0));
        }

        self.magnifier.page.next = self.page.val();
        self.magnifier.dots.next = self.dots.val();
        self.pixels.next = self.magnifier.pixels.val();
    }
}

/// Draws a column of dots at the size of its band, and gives the part that falls on one page.
#[derive(LogicBlock, Default)]
struct Magnifier {
    pub page: Signal<In, Bits<3>>,
    pub dots: Signal<In, Bits<24>>,
    pub pixels: Signal<Out, Bits<8>>,
    doubled: Signal<Local, Bits<24>>,
    tripled: Signal<Local, Bits<24>>,
    doubled_rows: Signal<Local, Bits<24>>,
    tripled_rows: Signal<Local, Bits<24>>,
}

impl Logic for Magnifier {
    #[hdl_gen]
    fn update(&mut self) {
        // Dot n goes to row 2n + 1 or 3n + 2, and is drawn down from there.
        self.doubled.next = ((self.dots.val() & 1) << 1)
            | ((self.dots.val() & 2) << 2)
            | ((self.dots.val() & 4) << 3)
            | ((self.dots.val() & 8) << 4)
            | ((self.dots.val() & 16) << 5)
            | ((self.dots.val() & 32) << 6)
            | ((self.dots.val() & 64) << 7);
        self.tripled.next = ((self.dots.val() & 1) << 2)
            | ((self.dots.val() & 2) << 4)
            | ((self.dots.val() & 4) << 6)
            | ((self.dots.val() & 8) << 8)
            | ((self.dots.val() & 16) << 10)
            | ((self.dots.val() & 32) << 12)
            | ((self.dots.val() & 64) << 14);
        self.doubled_rows.next = self.doubled.val() | (self.doubled.val() << 1);
        self.tripled_rows.next =
            self.tripled.val() | (self.tripled.val() << 1) | (self.tripled.val() << 2);
        match self.page.val().index() {
            3 => self.pixels.next = self.tripled_rows.val().get_bits::<8>(0),
            4 => self.pixels.next = self.tripled_rows.val().get_bits::<8>(8),
            5 => self.pixels.next = self.tripled_rows.val().get_bits::<8>(16),
            6 => self.pixels.next = self.doubled_rows.val().get_bits::<8>(0),
            7 => self.pixels.next = self.doubled_rows.val().get_bits::<8>(8),
            _ => self.pixels.next = self.dots.val().get_bits::<8>(0),
        }
    }
}
