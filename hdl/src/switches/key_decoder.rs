//! From the readings of four return lines to key presses.

use glowcast_spec::switches::ScannerParams;
use glowcast_spec::switches::keypad::LINES;
use rust_hdl::prelude::*;

use super::Reading;
use crate::parts::narrow;

/// Remembers which of one line's ten keys have been reported, until each is seen to be open.
///
/// A line reads its first closed contact, which hides those after it. So only the contacts before
/// the reading are known to be open.
#[derive(LogicBlock, Default)]
struct KeyMemory {
    pub clock: Signal<In, Clock>,
    pub reading: Signal<In, Reading>,
    /// The reading, or 15 for any that is higher.
    pub position: Signal<Out, Bits<4>>,
    /// The reading is a key that has not been reported.
    pub is_new: Signal<Out, Bit>,
    pub report: Signal<In, Bit>,
    /// Key 1 is in bit 0.
    reported: DFF<Bits<10>>,
    /// The key that is read, and those that it hides.
    not_open: Signal<Local, Bits<10>>,
    read: Signal<Local, Bits<10>>,
    /// 15 for no contact.
    open_keys: Signal<Local, Bits<4>>,
}

impl Logic for KeyMemory {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, reported);
        self.position.next = self.reading.val().get_bits::<4>(0);
        if self.reading.val() > 15 {
            self.position.next = 15.into();
        }
        self.open_keys.next = self.position.val() - 1;
        self.not_open.next = 0.into();
        if self.open_keys.val() < 10 {
            self.not_open.next = bits::<10>(0x3FF) << self.open_keys.val();
        }
        self.read.next = self.not_open.val() & !(self.not_open.val() << 1);
        self.is_new.next = (self.read.val() & !self.reported.q.val()).any();
        self.reported.d.next = self.reported.q.val() & self.not_open.val();
        if self.report.val() {
            self.reported.d.next = (self.reported.q.val() & self.not_open.val()) | self.read.val();
        }
    }
}

/// Reports each key once, as soon as its line reads it and no other line reads the same conductor.
///
/// A sneak path through three keys can put a false contact on a line, but only by joining it to a
/// second line, and the two then read the same. The scanner must count once a strobe.
#[derive(LogicBlock, Default)]
pub(crate) struct KeyDecoder {
    pub clock: Signal<In, Clock>,
    pub readings: [Signal<In, Reading>; LINES],
    pub settled: [Signal<In, Bit>; LINES],
    /// A press can be taken in the next cycle. Otherwise it waits.
    pub ready: Signal<In, Bit>,
    /// High for one cycle for each press, and never for two in a row.
    pub pressed: Signal<Out, Bit>,
    /// Of the latest press, 1 to 8; 0 before the first.
    pub row: Signal<Out, Bits<4>>,
    /// Of the latest press, 1 to 5; 0 before the first.
    pub column: Signal<Out, Bits<4>>,
    /// A key is down. Keep sweeping, to see it go.
    pub held: Signal<Out, Bit>,
    lines: [KeyMemory; LINES],
    positions: [Signal<Local, Bits<4>>; LINES],
    /// For each pair of lines, whether they read differently: 01, 02, 03, 12, 13 and 23.
    differ: [Signal<Local, Bit>; 6],
    may_report: Signal<Local, Bit>,
    /// Twice the column, plus one on the lower row of a pair.
    place: Signal<Local, Bits<4>>,
    /// 0 if no key is to be reported.
    upper_row: Signal<Local, Bits<4>>,
    strobe: DFF<Bit>,
    last_row: DFF<Bits<4>>,
    last_column: DFF<Bits<4>>,
}

impl KeyDecoder {
    pub fn new(params: &ScannerParams) -> Self {
        let bits = params.reading_bits();
        Self {
            readings: [(); LINES].map(|()| narrow(bits)),
            lines: [(); LINES]
                .map(|()| KeyMemory { reading: narrow(bits), ..KeyMemory::default() }),
            ..Self::default()
        }
    }
}

impl Logic for KeyDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, strobe, last_row, last_column);
        for i in 0..4 {
            self.lines[i].clock.next = self.clock.val();
            self.lines[i].reading.next = self.readings[i].val();
            self.positions[i].next = self.lines[i].position.val();
        }
        self.held.next = self.positions[0].val().any()
            || self.positions[1].val().any()
            || self.positions[2].val().any()
            || self.positions[3].val().any();
        self.differ[0].next = self.positions[0].val() != self.positions[1].val();
        self.differ[1].next = self.positions[0].val() != self.positions[2].val();
        self.differ[2].next = self.positions[0].val() != self.positions[3].val();
        self.differ[3].next = self.positions[1].val() != self.positions[2].val();
        self.differ[4].next = self.positions[1].val() != self.positions[3].val();
        self.differ[5].next = self.positions[2].val() != self.positions[3].val();
        self.may_report.next = self.ready.val()
            && !self.strobe.q.val()
            && self.settled[0].val()
            && self.settled[1].val()
            && self.settled[2].val()
            && self.settled[3].val();

        self.upper_row.next = 0.into();
        self.place.next = 0.into();
        if self.may_report.val() {
            if self.lines[0].is_new.val()
                && self.differ[0].val()
                && self.differ[1].val()
                && self.differ[2].val()
            {
                self.upper_row.next = 1.into();
                self.place.next = self.positions[0].val() + 1;
            } else if self.lines[1].is_new.val()
                && self.differ[0].val()
                && self.differ[3].val()
                && self.differ[4].val()
            {
                self.upper_row.next = 3.into();
                self.place.next = self.positions[1].val() + 1;
            } else if self.lines[2].is_new.val()
                && self.differ[1].val()
                && self.differ[3].val()
                && self.differ[5].val()
            {
                self.upper_row.next = 5.into();
                self.place.next = self.positions[2].val() + 1;
            } else if self.lines[3].is_new.val()
                && self.differ[2].val()
                && self.differ[4].val()
                && self.differ[5].val()
            {
                self.upper_row.next = 7.into();
                self.place.next = self.positions[3].val() + 1;
            }
        }
        self.lines[0].report.next = self.upper_row.val() == 1;
        self.lines[1].report.next = self.upper_row.val() == 3;
        self.lines[2].report.next = self.upper_row.val() == 5;
        self.lines[3].report.next = self.upper_row.val() == 7;

        self.strobe.d.next = self.upper_row.val().any();
        if self.upper_row.val().any() {
            self.last_row.d.next = self.upper_row.val() + (self.place.val() & 1);
            self.last_column.d.next = self.place.val() >> 1;
        }
        self.pressed.next = self.strobe.q.val();
        self.row.next = self.last_row.q.val();
        self.column.next = self.last_column.q.val();
    }
}
