//! Takes updates from the link.

use glowcast_spec::epaper::{ADDS, BRIGHTEN, END, EpaperParams, LINE_ROWS};
use rust_hdl::prelude::*;

use super::{Address, Anodes, MethodCode, Row};
use crate::parts::{Parameter, narrow, narrow_dff, parameter};

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Field {
    Number,
    Method,
    Pixels,
}

/// Puts each record's pixels in the frame memory, and notes that its text line must be erased.
///
/// That note is made before any row is renewed, and the scheduler erases before it writes. A record
/// that adds makes no note, and the scheduler keeps it off what is written already. So no
/// stream of bytes can have a pixel written twice over. A record for no text line is passed over.
#[derive(LogicBlock, Default)]
pub(super) struct Loader {
    pub clock: Signal<In, Clock>,
    /// The next byte starts a record.
    pub restart: Signal<In, Bit>,
    pub empty: Signal<In, Bit>,
    pub read: Signal<Out, Bit>,
    pub data: Signal<In, Bits<8>>,
    /// An update has begun, or is about to.
    pub wants: Signal<Out, Bit>,
    /// The scheduler has left the memories to it.
    pub granted: Signal<In, Bit>,
    /// High for one cycle at the end of an update.
    pub ended: Signal<Out, Bit>,
    /// Stores `data`.
    pub write: Signal<Out, Bit>,
    pub address: Signal<Out, Address>,
    /// High for one cycle when `row` has all its pixels.
    pub renews: Signal<Out, Bit>,
    pub row: Signal<Out, Row>,
    pub method: Signal<Out, MethodCode>,
    pub adds: Signal<Out, Bit>,
    /// The last update asked for skimmed lines to be finished.
    pub brightens: Signal<Out, Bit>,
    pub to_erase: Signal<Out, Anodes>,
    pub erased: Signal<In, Bit>,
    fetched: DFF<Bit>,
    open: DFF<Bit>,
    is_adding: DFF<Bit>,
    is_brightening: DFF<Bit>,
    field: DFF<Field>,
    number: DFF<Bits<8>>,
    code: DFF<MethodCode>,
    panel_row: DFF<Bits<9>>,
    line_row: DFF<Bits<4>>,
    place: DFF<Bits<7>>,
    dirty: DFF<Anodes>,
    exists: Signal<Local, Bit>,
    low_number: Signal<Local, Bits<9>>,
    text_lines: Parameter<8>,
    rows: Parameter<9>,
    last_place: Parameter<7>,
    byte_bits: Parameter<3>,
}

impl Loader {
    pub fn new(params: &EpaperParams) -> Self {
        const { assert!(LINE_ROWS == 9 && END[0] == 0xFF && BRIGHTEN[1] == 1 && ADDS == 0x80) };
        Self {
            address: narrow(params.row_bits() + params.byte_bits()),
            row: narrow(params.row_bits()),
            to_erase: narrow(params.text_lines()),
            place: narrow_dff(params.byte_bits()),
            dirty: narrow_dff(params.text_lines()),
            text_lines: parameter(params.text_lines()),
            rows: parameter(params.rows()),
            last_place: parameter(params.row_bytes() - 1),
            byte_bits: parameter(params.byte_bits()),
            ..Self::default()
        }
    }
}

impl Logic for Loader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, fetched, open, field, number, code, panel_row, line_row, place, dirty
        );
        dff_setup!(self, clock, is_adding, is_brightening);
        self.adds.next = self.is_adding.q.val();
        self.brightens.next = self.is_brightening.q.val();
        self.wants.next = !self.empty.val() || self.fetched.q.val() || self.open.q.val();
        self.read.next = self.granted.val() && !self.empty.val() && !self.fetched.q.val();
        self.fetched.d.next = self.read.val();
        self.exists.next = self.number.q.val() < self.text_lines.val();
        self.low_number.next = bit_cast::<9, 5>(self.number.q.val().get_bits::<5>(0));
        self.ended.next = self.fetched.q.val()
            && self.field.q.val() == Field::Method
            && self.number.q.val().all();
        self.write.next = self.fetched.q.val()
            && self.field.q.val() == Field::Pixels
            && self.exists.val()
            && self.panel_row.q.val() < self.rows.val();
        self.renews.next = self.write.val() && self.place.q.val() == self.last_place.val();
        self.row.next = 0.into();
        if self.write.val() {
            self.row.next = bit_cast::<8, 9>(self.panel_row.q.val());
        }
        self.address.next = (bit_cast::<15, 8>(self.row.val()) << self.byte_bits.val())
            | bit_cast::<15, 7>(self.place.q.val());
        self.method.next = self.code.q.val();
        self.to_erase.next = self.dirty.q.val();
        if self.erased.val() {
            self.dirty.d.next = 0.into();
        }

        if self.fetched.q.val() {
            self.open.d.next = !self.ended.val();
            if self.field.q.val() == Field::Number {
                self.number.d.next = self.data.val();
                self.field.d.next = Field::Method;
            } else if self.ended.val() {
                self.is_brightening.d.next = self.data.val() == 1;
                self.field.d.next = Field::Number;
            } else if self.field.q.val() == Field::Method {
                self.code.d.next = self.data.val().get_bits::<3>(0);
                self.panel_row.d.next = (self.low_number.val() << 3) + self.low_number.val();
                self.line_row.d.next = 0.into();
                self.place.d.next = 0.into();
                self.field.d.next = Field::Pixels;
                self.is_adding.d.next = self.data.val().get_bit(7);
                if self.exists.val() && !self.data.val().get_bit(7) {
                    self.dirty.d.next = self.dirty.q.val()
                        | (bits::<29>(1) << self.number.q.val().get_bits::<5>(0));
                }
            } else if self.place.q.val() != self.last_place.val() {
                self.place.d.next = self.place.q.val() + 1;
            } else {
                self.place.d.next = 0.into();
                self.panel_row.d.next = self.panel_row.q.val() + 1;
                self.line_row.d.next = self.line_row.q.val() + 1;
                if self.line_row.q.val() == 8 {
                    self.field.d.next = Field::Number;
                }
            }
        }
        if self.restart.val() {
            self.fetched.d.next = false;
            self.field.d.next = Field::Number;
        }
    }
}
