//! Shifts the electrodes' states for one strike.

use glowcast_spec::epaper::EpaperParams;
use rust_hdl::prelude::*;

use super::{Address, Anodes, Row};
use crate::parts::{Parameter, narrow, parameter};

/// Fills all three chains, last electrode first, at two clocks a bit. It works behind the drivers'
/// latches, so the strike before may still be going on. Hold its inputs while it is `busy`.
#[derive(LogicBlock, Default)]
pub(super) struct LineSequencer {
    pub clock: Signal<In, Clock>,
    pub start: Signal<In, Bit>,
    pub busy: Signal<Out, Bit>,
    /// Selects `anodes`, and no cathode or grid.
    pub erases: Signal<In, Bit>,
    pub anodes: Signal<In, Anodes>,
    pub row: Signal<In, Row>,
    pub text_line: Signal<In, Bits<5>>,
    /// A pixel is written if its level is over `threshold`, and has a bit of `weights`.
    pub threshold: Signal<In, Bits<4>>,
    pub weights: Signal<In, Bits<4>>,
    /// No column to the left of this is written.
    pub margin: Signal<In, Bits<9>>,
    /// When it is done: the column after the last pixel that is not 0.
    pub reach: Signal<Out, Bits<9>>,
    /// When it is done: some pixel is to be written.
    pub has_pixels: Signal<Out, Bit>,
    pub address: Signal<Out, Address>,
    /// A clock after `address`.
    pub data: Signal<In, Bits<8>>,
    pub grid_data: Signal<Out, Bit>,
    pub cathode_data: Signal<Out, Bit>,
    pub anode_data: Signal<Out, Bit>,
    pub shift_clock: Signal<Out, Bit>,
    fetching: DFF<Bit>,
    presenting: DFF<Bit>,
    presented: DFF<Bit>,
    position: DFF<Row>,
    found: DFF<Bit>,
    furthest: DFF<Bits<9>>,
    column: Signal<Local, Bits<9>>,
    is_inked: Signal<Local, Bit>,
    grid_pin: DFF<Bit>,
    cathode_pin: DFF<Bit>,
    anode_pin: DFF<Bit>,
    clock_pin: DFF<Bit>,
    /// The place of the position's first bit, counted along the row.
    bit_place: Signal<Local, Bits<10>>,
    padded: Signal<Local, Bits<11>>,
    stored: Signal<Local, Bits<4>>,
    level: Signal<Local, Bits<4>>,
    is_written: Signal<Local, Bit>,
    last_position: Parameter<8>,
    last_column: Parameter<8>,
    pixel_shift: Parameter<2>,
    pixel_mask: Parameter<4>,
    brightest: Parameter<4>,
    byte_bits: Parameter<3>,
    byte_mask: Parameter<7>,
}

impl LineSequencer {
    pub fn new(params: &EpaperParams) -> Self {
        Self {
            anodes: narrow(params.text_lines()),
            row: narrow(params.row_bits()),
            address: narrow(params.row_bits() + params.byte_bits()),
            last_position: parameter(params.chain() - 1),
            last_column: parameter(params.columns() - 1),
            pixel_shift: parameter(params.pixel_bits().ilog2()),
            pixel_mask: parameter((1u32 << params.pixel_bits()) - 1),
            brightest: parameter(params.levels() - 1),
            byte_bits: parameter(params.byte_bits()),
            byte_mask: parameter((1u32 << params.byte_bits()) - 1),
            ..Self::default()
        }
    }
}

impl Logic for LineSequencer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, fetching, presenting, presented, position, found, furthest);
        self.reach.next = self.furthest.q.val();
        dff_setup!(self, clock, grid_pin, cathode_pin, anode_pin, clock_pin);
        self.busy.next = self.fetching.q.val() || self.presenting.q.val() || self.presented.q.val();
        self.has_pixels.next = self.found.q.val();
        self.grid_data.next = self.grid_pin.q.val();
        self.cathode_data.next = self.cathode_pin.q.val();
        self.anode_data.next = self.anode_pin.q.val();
        self.shift_clock.next = self.clock_pin.q.val();

        self.bit_place.next = bit_cast::<10, 8>(self.position.q.val()) << self.pixel_shift.val();
        self.address.next = (bit_cast::<15, 8>(self.row.val()) << self.byte_bits.val())
            | bit_cast::<15, 7>(self.bit_place.val().get_bits::<7>(3) & self.byte_mask.val());
        self.padded.next = bit_cast::<11, 8>(self.data.val());
        self.stored.next =
            self.padded.val().get_bits::<4>(self.bit_place.val().get_bits::<3>(0).index())
                & self.pixel_mask.val();
        // A level that does not exist would be driven past saturation.
        self.level.next = self.stored.val();
        if self.stored.val() > self.brightest.val() {
            self.level.next = self.brightest.val();
        }
        self.column.next = bit_cast::<9, 8>(self.position.q.val());
        self.is_inked.next = !self.erases.val()
            && self.position.q.val() <= self.last_column.val()
            && self.level.val().any();
        self.is_written.next = self.is_inked.val()
            && self.column.val() >= self.margin.val()
            && self.level.val() > self.threshold.val()
            && (self.level.val() & self.weights.val()).any();

        self.presenting.d.next = self.fetching.q.val();
        self.presented.d.next = self.presenting.q.val();
        self.clock_pin.d.next = self.presented.q.val();
        self.fetching.d.next =
            self.start.val() || (self.presenting.q.val() && self.position.q.val().any());
        if self.start.val() {
            self.position.d.next = self.last_position.val();
            self.found.d.next = false;
            self.furthest.d.next = 0.into();
        } else if self.presenting.q.val() {
            self.position.d.next = self.position.q.val() - 1;
            self.found.d.next = self.found.q.val() || self.is_written.val();
            if self.is_inked.val() && self.furthest.q.val() == 0 {
                self.furthest.d.next = self.column.val() + 1;
            }
            self.grid_pin.d.next = self.is_written.val();
            self.cathode_pin.d.next = !self.erases.val() && self.position.q.val() == self.row.val();
            if self.erases.val() {
                self.anode_pin.d.next = self.position.q.val() < 29
                    && (self.anodes.val()
                        & (bits::<29>(1) << self.position.q.val().get_bits::<5>(0)))
                    .any();
            } else {
                self.anode_pin.d.next =
                    self.position.q.val() == bit_cast::<8, 5>(self.text_line.val());
            }
        }
    }
}
