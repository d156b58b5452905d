//! Decides when a shifted row is shown.

use glowcast_spec::bits_for;
use glowcast_spec::sign::HubParams;
use rust_hdl::prelude::*;

use crate::parts::{Parameter, PresetDff, Synchronizer, narrow, narrow_dff, parameter};
use crate::sign::interface::{Row, Segment};

/// Counts flashes of the light. In the dark after a row's last, it waits out the dead time, latches
/// the row that has been shifted in, and has the next one shifted.
#[derive(LogicBlock, Default)]
pub(super) struct RowSequencer {
    pub clock: Signal<In, Clock>,
    /// Asynchronous.
    pub lit: Signal<In, Bit>,
    /// The column on the pins, and its shift clock.
    pub segment: Signal<In, Segment>,
    pub strobe: Signal<In, Bit>,
    /// High with the last shift clock of a row.
    pub shifted: Signal<Out, Bit>,
    /// With `shifted`: that was no row, so shift again.
    pub again: Signal<In, Bit>,
    /// Changes to have `next_row` shifted.
    pub toggle: Signal<Out, Bit>,
    pub next_row: Signal<Out, Row>,
    /// High in the cycle before `address` changes.
    pub latches: Signal<Out, Bit>,
    pub address: Signal<Out, Row>,
    /// The panel has a row to show. Rises in the dark.
    pub loaded: Signal<Out, Bit>,
    light: Synchronizer,
    was_lit: DFF<Bit>,
    flashes: DFF<Bits<3>>,
    shifting: PresetDff<Bit>,
    /// Clocks until the row changes; 0 when it is not about to.
    countdown: DFF<Bits<5>>,
    parity: DFF<Bit>,
    coming_row: DFF<Row>,
    shown_row: DFF<Row>,
    has_row: DFF<Bit>,
    last_flash: Parameter<3>,
    wait_clocks: Parameter<5>,
    last_row: Parameter<5>,
    last_column: Parameter<8>,
}

impl RowSequencer {
    pub fn new(params: &HubParams) -> Self {
        let (layout, last_flash) = (params.layout(), params.hold_periods() - 1);
        Self {
            segment: narrow(layout.segment_bits()),
            next_row: narrow(layout.row_bits()),
            address: narrow(layout.row_bits()),
            flashes: narrow_dff(bits_for(last_flash.into())),
            shifting: PresetDff::new(true),
            countdown: narrow_dff(bits_for(params.wait_clocks().into())),
            coming_row: narrow_dff(layout.row_bits()),
            shown_row: narrow_dff(layout.row_bits()),
            last_flash: parameter(last_flash),
            wait_clocks: parameter(params.wait_clocks()),
            last_row: parameter(layout.rows() - 1),
            last_column: parameter(layout.segments() - 1),
            ..Self::default()
        }
    }
}

impl Logic for RowSequencer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_lit, flashes, shifting, countdown);
        dff_setup!(self, clock, parity, coming_row, shown_row, has_row);
        clock!(self, clock, light);
        self.light.raw.next = self.lit.val();
        self.was_lit.d.next = self.light.level.val();
        self.toggle.next = self.parity.q.val();
        self.next_row.next = self.coming_row.q.val();
        self.address.next = self.shown_row.q.val();
        self.loaded.next = self.has_row.q.val();
        self.latches.next = self.countdown.q.val() == 1;
        self.shifted.next = self.strobe.val() && self.segment.val() == self.last_column.val();

        if self.countdown.q.val().any() {
            self.countdown.d.next = self.countdown.q.val() - 1;
        } else if self.was_lit.q.val() && !self.light.level.val() {
            if self.flashes.q.val() != self.last_flash.val() {
                self.flashes.d.next = self.flashes.q.val() + 1;
            } else if !self.shifting.q.val() {
                self.flashes.d.next = 0.into();
                self.countdown.d.next = self.wait_clocks.val();
            }
        }

        if self.latches.val() {
            self.shown_row.d.next = self.coming_row.q.val();
            self.has_row.d.next = true;
            self.shifting.d.next = true;
            self.parity.d.next = !self.parity.q.val();
            if self.coming_row.q.val() == self.last_row.val() {
                self.coming_row.d.next = 0.into();
            } else {
                self.coming_row.d.next = self.coming_row.q.val() + 1;
            }
        } else if self.shifted.val() {
            self.shifting.d.next = self.again.val();
            self.parity.d.next = self.parity.q.val() ^ self.again.val();
        }
    }
}
