//! Decides when a shifted row is shown.

use glowcast_spec::bits_for;
use glowcast_spec::sign::HubParams;
use rust_hdl::prelude::*;

use crate::parts::{Parameter, PresetDff, narrow, narrow_dff, parameter};
use crate::sign::interface::{Row, Segment};

/// Counts flashes of the light. In the dark after a row's last, it waits out the dead time, latches
/// the row that has been shifted in, and has the next one shifted.
#[derive(LogicBlock, Default)]
pub(super) struct RowSequencer {
    pub clock: Signal<In, Clock>,
    /// One cycle, two clocks after the carrier has fallen.
    pub darkens: Signal<In, Bit>,
    /// The row that is shifting or has been shifted, and its page.
    pub row: Signal<In, Row>,
    pub page: Signal<In, Bit>,
    /// The column on the pins, and its shift clock.
    pub segment: Signal<In, Segment>,
    pub strobe: Signal<In, Bit>,
    /// Has the next row shifted. High at power-up.
    pub start: Signal<Out, Bit>,
    /// The page of the row that the next flash lights, from the cycle after `darkens`.
    pub shown_page: Signal<Out, Bit>,
    /// With `darkens`: the next flash lights the row that has been shifted.
    pub turns: Signal<Out, Bit>,
    /// The next `darkens` turns.
    pub is_last: Signal<Out, Bit>,
    /// The latch pin, a clock early. `address` changes with its last clock.
    pub latches: Signal<Out, Bit>,
    pub address: Signal<Out, Row>,
    /// The panel has a row to show. Rises in the dark.
    pub loaded: Signal<Out, Bit>,
    flashes: DFF<Bits<3>>,
    shifting: PresetDff<Bit>,
    /// Clocks until the row changes; 0 when it is not about to.
    countdown: DFF<Bits<5>>,
    starting: PresetDff<Bit>,
    lit_page: DFF<Bit>,
    shown_row: DFF<Row>,
    has_row: DFF<Bit>,
    changes: Signal<Local, Bit>,
    last_flash: Parameter<3>,
    wait_clocks: Parameter<5>,
    pulse_clocks: Parameter<5>,
    last_column: Parameter<8>,
}

impl RowSequencer {
    pub fn new(params: &HubParams, hold_periods: u32) -> Self {
        let (layout, last_flash) = (params.layout(), hold_periods - 1);
        Self {
            segment: narrow(layout.segment_bits()),
            row: narrow(layout.row_bits()),
            address: narrow(layout.row_bits()),
            flashes: narrow_dff(bits_for(last_flash.into())),
            shifting: PresetDff::new(true),
            countdown: narrow_dff(bits_for(params.wait_clocks().into())),
            starting: PresetDff::new(true),
            shown_row: narrow_dff(layout.row_bits()),
            last_flash: parameter(last_flash),
            wait_clocks: parameter(params.wait_clocks()),
            pulse_clocks: parameter(params.latch_pulse_clocks()),
            last_column: parameter(layout.segments() - 1),
            ..Self::default()
        }
    }
}

impl Logic for RowSequencer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, flashes, shifting, countdown, starting, lit_page, shown_row, has_row
        );
        self.start.next = self.starting.q.val();
        self.shown_page.next = self.lit_page.q.val();
        self.address.next = self.shown_row.q.val();
        self.loaded.next = self.has_row.q.val();
        self.changes.next = self.countdown.q.val() == 1;
        self.latches.next =
            self.countdown.q.val().any() && self.countdown.q.val() <= self.pulse_clocks.val();
        self.is_last.next = self.flashes.q.val() == self.last_flash.val() && !self.shifting.q.val();

        self.turns.next = false;
        if self.countdown.q.val().any() {
            self.countdown.d.next = self.countdown.q.val() - 1;
        } else if self.darkens.val() {
            if self.flashes.q.val() != self.last_flash.val() {
                self.flashes.d.next = self.flashes.q.val() + 1;
            } else if !self.shifting.q.val() {
                self.turns.next = true;
                self.flashes.d.next = 0.into();
                self.countdown.d.next = self.wait_clocks.val();
                self.lit_page.d.next = self.page.val();
            }
        }

        self.starting.d.next = self.changes.val();
        if self.changes.val() {
            self.shown_row.d.next = self.row.val();
            self.has_row.d.next = true;
            self.shifting.d.next = true;
        } else if self.strobe.val() && self.segment.val() == self.last_column.val() {
            self.shifting.d.next = false;
        }
    }
}
