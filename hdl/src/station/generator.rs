//! Draws the sequencer's characters for the LED sign.

use glowcast_spec::station::font::{CELL_ROWS, cell_row};
use rust_hdl::prelude::*;

use crate::parts::Ram;

/// Every second character of the text, and a font to look them up in.
#[derive(LogicBlock)]
struct GlyphLookup {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, Bit>,
    /// The bank, above the number of the pair of characters.
    pub write_address: Signal<In, Bits<4>>,
    pub character: Signal<In, Bits<6>>,
    pub address: Signal<In, Bits<4>>,
    pub row: Signal<In, Bits<3>>,
    /// Two clocks after `address`, and one after `row`.
    pub columns: Signal<Out, Bits<4>>,
    text: Ram<6, 4>,
    font: Ram<4, 9>,
}

impl GlyphLookup {
    fn new() -> Self {
        let glyph = |code| (0..CELL_ROWS).map(move |row| u32::from(cell_row(code, row)));
        Self {
            clock: Signal::default(),
            write: Signal::default(),
            write_address: Signal::default(),
            character: Signal::default(),
            address: Signal::default(),
            row: Signal::default(),
            columns: Signal::default(),
            text: Ram::new([0; 16]),
            font: Ram::new((0..64).flat_map(glyph)),
        }
    }
}

impl Logic for GlyphLookup {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, text, font);
        self.text.write.next = self.write.val();
        self.text.write_address.next = self.write_address.val();
        self.text.write_data.next = self.character.val();
        self.text.read.next = true;
        self.text.read_address.next = self.address.val();

        self.font.write.next = false;
        self.font.write_address.next = 0.into();
        self.font.write_data.next = 0.into();
        self.font.read.next = true;
        self.font.read_address.next =
            (bit_cast::<9, 6>(self.text.read_data.val()) << 3) | bit_cast::<9, 3>(self.row.val());
        self.columns.next = self.font.read_data.val();
    }
}

/// Turns sweeps of 16 characters into the bytes of 64 x 16 pictures: amber text on red.
///
/// It gathers a sweep in one bank while it draws from the other, so a picture never mixes two. A
/// sweep that ends while it is still drawing is dropped. Two characters make a byte and are looked
/// up side by side, which gives a byte every three clocks: faster than the sign can write.
#[derive(LogicBlock)]
pub(super) struct CharacterGenerator {
    pub clock: Signal<In, Clock>,
    /// Takes `character` for `position`. Position 15 ends a sweep.
    pub valid: Signal<In, Bit>,
    pub position: Signal<In, Bits<4>>,
    pub character: Signal<In, Bits<6>>,
    pub empty: Signal<Out, Bit>,
    pub read: Signal<In, Bit>,
    /// From the cycle after `read` until the next.
    pub data: Signal<Out, Bits<8>>,
    left: GlyphLookup,
    right: GlyphLookup,
    /// The bank that is drawn from.
    bank: DFF<Bit>,
    drawing: DFF<Bit>,
    /// The next byte: its color in bit 7, then its row, then its group of columns.
    index: DFF<Bits<8>>,
    /// Clocks until the lookups have caught up with `index` and `bank`.
    settling: DFF<Bits<2>>,
    pixels: DFF<Bits<8>>,
    write_address: Signal<Local, Bits<4>>,
    read_address: Signal<Local, Bits<4>>,
}

impl CharacterGenerator {
    pub fn new() -> Self {
        Self {
            clock: Signal::default(),
            valid: Signal::default(),
            position: Signal::default(),
            character: Signal::default(),
            empty: Signal::default(),
            read: Signal::default(),
            data: Signal::default(),
            left: GlyphLookup::new(),
            right: GlyphLookup::new(),
            bank: DFF::default(),
            drawing: DFF::default(),
            index: DFF::default(),
            settling: DFF::default(),
            pixels: DFF::default(),
            write_address: Signal::default(),
            read_address: Signal::default(),
        }
    }
}

impl Logic for CharacterGenerator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, bank, drawing, index, settling, pixels);
        clock!(self, clock, left, right);
        self.write_address.next = bit_cast::<4, 3>(self.position.val().get_bits::<3>(1))
            | (bit_cast::<4, 1>((!self.bank.q.val()).into()) << 3);
        self.read_address.next = bit_cast::<4, 3>(self.index.q.val().get_bits::<3>(0))
            | (bit_cast::<4, 1>(self.bank.q.val().into()) << 3);
        self.left.write.next = self.valid.val() && !self.position.val().get_bit(0);
        self.left.write_address.next = self.write_address.val();
        self.left.character.next = self.character.val();
        self.left.address.next = self.read_address.val();
        self.left.row.next = self.index.q.val().get_bits::<3>(4);
        self.right.write.next = self.valid.val() && self.position.val().get_bit(0);
        self.right.write_address.next = self.write_address.val();
        self.right.character.next = self.character.val();
        self.right.address.next = self.read_address.val();
        self.right.row.next = self.index.q.val().get_bits::<3>(4);

        self.empty.next = !self.drawing.q.val() || self.settling.q.val().any();
        self.data.next = self.pixels.q.val();
        if self.settling.q.val().any() {
            self.settling.d.next = self.settling.q.val() - 1;
        }
        if self.read.val() {
            // Red is the background: it lights every row, so no carrier cycle is lost.
            self.pixels.d.next = 0xFF.into();
            if self.index.q.val().get_bit(7) {
                self.pixels.d.next = (bit_cast::<8, 4>(self.left.columns.val()) << 4)
                    | bit_cast::<8, 4>(self.right.columns.val());
            }
            self.index.d.next = self.index.q.val() + 1;
            self.drawing.d.next = !self.index.q.val().all();
            self.settling.d.next = 2.into();
        } else if self.valid.val() && self.position.val().all() && !self.drawing.q.val() {
            self.bank.d.next = !self.bank.q.val();
            self.drawing.d.next = true;
            self.settling.d.next = 2.into();
        }
    }
}
