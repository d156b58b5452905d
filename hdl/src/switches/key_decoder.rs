//! From the readings of four return lines to key presses.

use glowcast_spec::switches::ScannerParams;
use glowcast_spec::switches::keypad::LINES;
use rust_hdl::prelude::*;

use super::Reading;
use crate::parts::narrow;

/// Reports a key when just one line has a contact, and no other until every key has been let go.
///
/// A sneak path through three keys can put a false contact on a line, but only by way of a second
/// line, so it is never reported. The scanner must count once a strobe.
#[derive(LogicBlock, Default)]
pub(crate) struct KeyDecoder {
    pub clock: Signal<In, Clock>,
    pub readings: [Signal<In, Reading>; LINES],
    pub settled: [Signal<In, Bit>; LINES],
    /// High for one cycle for each press.
    pub pressed: Signal<Out, Bit>,
    /// Of the latest press, 1 to 8; 0 before the first.
    pub row: Signal<Out, Bits<4>>,
    /// Of the latest press, 1 to 5; 0 before the first.
    pub column: Signal<Out, Bits<4>>,
    /// A reported key is still down. Keep sweeping, to see it go.
    pub held: Signal<Out, Bit>,
    closed: Signal<Local, Bits<4>>,
    position: Signal<Local, Reading>,
    /// Twice the column, plus one on the lower row of a pair.
    place: Signal<Local, Bits<4>>,
    upper_row: Signal<Local, Bits<4>>,
    strobe: DFF<Bit>,
    locked: DFF<Bit>,
    last_row: DFF<Bits<4>>,
    last_column: DFF<Bits<4>>,
}

impl KeyDecoder {
    pub fn new(params: &ScannerParams) -> Self {
        let bits = params.reading_bits();
        Self {
            readings: [(); LINES].map(|()| narrow(bits)),
            position: narrow(bits),
            ..Self::default()
        }
    }
}

impl Logic for KeyDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, strobe, locked, last_row, last_column);
        self.closed.next = bit_cast::<4, 1>(self.readings[0].val().any().into())
            | (bit_cast::<4, 1>(self.readings[1].val().any().into()) << 1)
            | (bit_cast::<4, 1>(self.readings[2].val().any().into()) << 2)
            | (bit_cast::<4, 1>(self.readings[3].val().any().into()) << 3);
        self.position.next = self.readings[0].val()
            | self.readings[1].val()
            | self.readings[2].val()
            | self.readings[3].val();
        self.place.next = self.position.val().get_bits::<4>(0) + 1;
        match self.closed.val().index() {
            1 => self.upper_row.next = 1.into(),
            2 => self.upper_row.next = 3.into(),
            4 => self.upper_row.next = 5.into(),
            8 => self.upper_row.next = 7.into(),
            _ => self.upper_row.next = 0.into(),
        }

        self.strobe.d.next = false;
        if !self.closed.val().any() {
            self.locked.d.next = false;
        } else if !self.locked.q.val()
            && self.upper_row.val().any()
            && self.position.val() <= 10
            && self.settled[0].val()
            && self.settled[1].val()
            && self.settled[2].val()
            && self.settled[3].val()
        {
            self.strobe.d.next = true;
            self.locked.d.next = true;
            self.last_row.d.next = self.upper_row.val() + (self.place.val() & 1);
            self.last_column.d.next = self.place.val() >> 1;
        }
        self.pressed.next = self.strobe.q.val();
        self.row.next = self.last_row.q.val();
        self.column.next = self.last_column.q.val();
        self.held.next = self.locked.q.val();
    }
}
