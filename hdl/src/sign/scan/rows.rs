//! Knows which rows have an LED on.

use glowcast_spec::sign::SignParams;
use rust_hdl::prelude::*;

use crate::parts::{Parameter, Ram, narrow, narrow_dff, parameter};
use crate::sign::interface::{Address, Row};

/// A page and a row: `page << row_bits | row`.
type Place = Bits<6>;

/// Steps on until it stands on a lit row. It changes page as it wraps, and on a blank page it
/// never stops.
#[derive(LogicBlock, Default)]
struct RowFinder {
    pub clock: Signal<In, Clock>,
    /// Leaves this row. The next is found within two rounds, at a row a clock.
    pub take: Signal<In, Bit>,
    pub show_page: Signal<In, Bit>,
    /// Asks about `place`. `is_lit` answers from the next cycle on.
    pub look: Signal<Out, Bit>,
    pub place: Signal<Out, Place>,
    pub is_lit: Signal<In, Bit>,
    pub row: Signal<Out, Row>,
    pub page: Signal<Out, Bit>,
    /// Wraps.
    pub scans: Signal<Out, Bits<4>>,
    at_row: DFF<Row>,
    at_page: DFF<Bit>,
    rounds: DFF<Bits<4>>,
    to_row: Signal<Local, Row>,
    to_page: Signal<Local, Bit>,
    last_row: Parameter<5>,
    row_bits: Parameter<3>,
}

impl Logic for RowFinder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, at_row, at_page, rounds);
        self.look.next = self.take.val() || !self.is_lit.val();
        if self.at_row.q.val() == self.last_row.val() {
            self.to_row.next = 0.into();
            self.to_page.next = self.show_page.val();
            if self.look.val() {
                self.rounds.d.next = self.rounds.q.val() + 1;
            }
        } else {
            self.to_row.next = self.at_row.q.val() + 1;
            self.to_page.next = self.at_page.q.val();
        }
        if self.look.val() {
            self.at_row.d.next = self.to_row.val();
            self.at_page.d.next = self.to_page.val();
        }
        self.place.next = (bit_cast::<6, 1>(self.to_page.val().into()) << self.row_bits.val())
            | bit_cast::<6, 5>(self.to_row.val());
        self.row.next = self.at_row.q.val();
        self.page.next = self.at_page.q.val();
        self.scans.next = self.rounds.q.val();
    }
}

/// Goes through the rows of a page once, and pulses for each that is lit.
#[derive(LogicBlock, Default)]
struct RowTally {
    pub clock: Signal<In, Clock>,
    pub start: Signal<In, Bit>,
    /// Steady from the cycle after `start`.
    pub page: Signal<In, Bit>,
    /// Asks about `place`. `is_lit` answers in the next cycle.
    pub look: Signal<Out, Bit>,
    pub place: Signal<Out, Place>,
    pub is_lit: Signal<In, Bit>,
    pub add: Signal<Out, Bit>,
    /// It has finished, and found two or more.
    pub several: Signal<Out, Bit>,
    /// It has found no blank row so far.
    pub all: Signal<Out, Bit>,
    row: DFF<Row>,
    asking: DFF<Bit>,
    answered: DFF<Bit>,
    /// A one for each row found, up to two.
    found: DFF<Bits<2>>,
    has_blank: DFF<Bit>,
    last_row: Parameter<5>,
    row_bits: Parameter<3>,
}

impl Logic for RowTally {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, row, asking, answered, found, has_blank);
        self.look.next = self.asking.q.val();
        self.place.next = (bit_cast::<6, 1>(self.page.val().into()) << self.row_bits.val())
            | bit_cast::<6, 5>(self.row.q.val());
        self.add.next = self.answered.q.val() && self.is_lit.val();
        self.several.next = self.found.q.val().all() && !self.answered.q.val();
        self.all.next = !self.has_blank.q.val();

        self.answered.d.next = self.asking.q.val() && !self.start.val();
        if self.start.val() {
            self.asking.d.next = true;
            self.row.d.next = 0.into();
            self.found.d.next = 0.into();
            self.has_blank.d.next = false;
        } else {
            if self.row.q.val() == self.last_row.val() {
                self.asking.d.next = false;
            } else if self.asking.q.val() {
                self.row.d.next = self.row.q.val() + 1;
            }
            if self.add.val() {
                self.found.d.next = (self.found.q.val() << 1) | 1;
            } else if self.answered.q.val() {
                self.has_blank.d.next = true;
            }
        }
    }
}

/// Watches the SRAM's writes, and keeps a flag for each row of each page. From those it finds the
/// next row worth scanning, and counts how many there are.
///
/// A row's first segment must be written before its others. A block RAM has one read port, so the
/// flags are kept twice.
#[derive(LogicBlock, Default)]
pub(super) struct LitRows {
    pub clock: Signal<In, Clock>,
    /// A write to the SRAM, on a page that is not being scanned.
    pub lands: Signal<In, Bit>,
    pub landing_page: Signal<In, Bit>,
    pub landing_address: Signal<In, Address>,
    pub landing_byte: Signal<In, Bits<8>>,
    /// The page for the next scan.
    pub show_page: Signal<In, Bit>,
    /// Takes `next_row` and `next_page`, which move on.
    pub take: Signal<In, Bit>,
    pub next_row: Signal<Out, Row>,
    pub next_page: Signal<Out, Bit>,
    /// Wraps.
    pub scans: Signal<Out, Bits<4>>,
    /// Starts a count, which is over after two clocks more than there are rows.
    pub count: Signal<In, Bit>,
    /// Steady from the cycle after `count`.
    pub counted_page: Signal<In, Bit>,
    /// One cycle for each lit row.
    pub add: Signal<Out, Bit>,
    /// The count is over, and came to two or more.
    pub several: Signal<Out, Bit>,
    /// The count has met no blank row.
    pub all: Signal<Out, Bit>,
    finder: RowFinder,
    tally: RowTally,
    flags: [Ram<1, 6>; 2],
    has_led: Signal<Local, Bit>,
    is_first: Signal<Local, Bit>,
    led_bits: Parameter<8>,
    segment_mask: Parameter<13>,
    segment_bits: Parameter<4>,
    row_bits: Parameter<3>,
}

impl LitRows {
    pub fn new(params: &SignParams) -> Self {
        let (layout, sram) = (params.layout(), params.power_up_sram());
        let (bits, last_row) = (layout.row_bits(), layout.rows() - 1);
        let rows = sram.chunks(1 << layout.segment_bits());
        let flags = rows.map(|row| u32::from(row.iter().any(|&byte| byte != 0)));
        Self {
            landing_address: narrow(layout.address_bits()),
            next_row: narrow(bits),
            finder: RowFinder {
                place: narrow(bits + 1),
                row: narrow(bits),
                at_row: narrow_dff(bits),
                to_row: narrow(bits),
                last_row: parameter(last_row),
                row_bits: parameter(bits),
                ..RowFinder::default()
            },
            tally: RowTally {
                place: narrow(bits + 1),
                row: narrow_dff(bits),
                last_row: parameter(last_row),
                row_bits: parameter(bits),
                ..RowTally::default()
            },
            flags: [Ram::new(flags.clone()), Ram::new(flags)],
            led_bits: parameter(params.led_bits()),
            segment_mask: parameter((1u32 << layout.segment_bits()) - 1),
            segment_bits: parameter(layout.segment_bits()),
            row_bits: parameter(bits),
            ..Self::default()
        }
    }
}

impl Logic for LitRows {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, finder, tally);
        self.has_led.next = (self.landing_byte.val() & self.led_bits.val()).any();
        self.is_first.next = (self.landing_address.val() & self.segment_mask.val()) == 0;
        for i in 0..2 {
            self.flags[i].clock.next = self.clock.val();
            self.flags[i].write.next =
                self.lands.val() && (self.has_led.val() || self.is_first.val());
            self.flags[i].write_address.next = (bit_cast::<6, 1>(self.landing_page.val().into())
                << self.row_bits.val())
                | bit_cast::<6, 13>(self.landing_address.val() >> self.segment_bits.val());
            self.flags[i].write_data.next = self.has_led.val().into();
        }

        self.finder.take.next = self.take.val();
        self.finder.show_page.next = self.show_page.val();
        self.flags[0].read.next = self.finder.look.val();
        self.flags[0].read_address.next = self.finder.place.val();
        self.finder.is_lit.next = self.flags[0].read_data.val().any();
        self.next_row.next = self.finder.row.val();
        self.next_page.next = self.finder.page.val();
        self.scans.next = self.finder.scans.val();

        self.tally.start.next = self.count.val();
        self.tally.page.next = self.counted_page.val();
        self.flags[1].read.next = self.tally.look.val();
        self.flags[1].read_address.next = self.tally.place.val();
        self.tally.is_lit.next = self.flags[1].read_data.val().any();
        self.add.next = self.tally.add.val();
        self.several.next = self.tally.several.val();
        self.all.next = self.tally.all.val();
    }
}
