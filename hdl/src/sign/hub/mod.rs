//! What panels with shift registers need beyond the scan.

mod sequencer;
mod set_up;
mod shifter;
mod tail;
mod wiring;

use glowcast_spec::sign::{Driver, HubParams, RowSelect};
use rust_hdl::prelude::*;

use super::interface::{Row, Segment};
use crate::parts::{Optional, Parameter, narrow, parameter};
use sequencer::RowSequencer;
use set_up::SetUp;
use shifter::RowShifter;
use tail::RowTail;
use wiring::ColorWiring;

/// Drives a HUB08 or HUB75 panel from the rows that the SRAM reads out.
///
/// A row takes too long to shift in during one dark half. So each is shown for several periods
/// while the next shifts in behind the panel's latches, and only the latch pulse and the change of
/// address need the dark.
#[derive(LogicBlock, Default)]
pub(super) struct HubDriver {
    pub clock: Signal<In, Clock>,
    /// The shutter's outputs of these names.
    pub darkens: Signal<In, Bit>,
    pub spent: Signal<In, Bit>,
    pub rests: Signal<In, Bit>,
    /// Has the SRAM read out the next row.
    pub start: Signal<Out, Bit>,
    /// From here to `strobe`, the SRAM's outputs of these names.
    pub row: Signal<In, Row>,
    pub page: Signal<In, Bit>,
    pub segment: Signal<In, Segment>,
    pub data: Signal<In, Bits<8>>,
    pub strobe: Signal<In, Bit>,
    /// The page of the row that the next flash lights.
    pub shown_page: Signal<Out, Bit>,
    /// With `darkens`: the next flash lights the row that has been shifted.
    pub turns: Signal<Out, Bit>,
    /// The panel has a row to show. Rises in the dark.
    pub loaded: Signal<Out, Bit>,
    /// R1, G1, B1, R2, G2 and B2, from bit 0. Those that the panel lacks stay low.
    pub colors: Signal<Out, Bits<8>>,
    /// A to E, from bit 0.
    pub address: Signal<Out, Row>,
    pub shift_clock: Signal<Out, Bit>,
    pub latch: Signal<Out, Bit>,
    sequencer: RowSequencer,
    shifter: Optional<RowShifter>,
    tail: Optional<RowTail>,
    set_up: Optional<SetUp>,
    wiring: ColorWiring,
    latch_pin: DFF<Bit>,
    is_direct: Parameter<1>,
}

impl HubDriver {
    pub fn new(params: &HubParams, hold_periods: u32) -> Self {
        let (layout, takes_commands) = (params.layout(), params.driver() != Driver::Plain);
        Self {
            row: narrow(layout.row_bits()),
            segment: narrow(layout.segment_bits()),
            address: narrow(params.address_bits()),
            sequencer: RowSequencer::new(params, hold_periods),
            shifter: Optional::new(RowShifter::new(params)),
            tail: Optional::new(takes_commands.then(|| RowTail::new(params))),
            set_up: Optional::new(takes_commands.then(|| SetUp::new(params))),
            is_direct: parameter(params.row_select() == RowSelect::Direct),
            wiring: ColorWiring::new(params),
            ..Self::default()
        }
    }
}

impl Logic for HubDriver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, latch_pin);
        clock!(self, clock, sequencer);
        self.sequencer.row.next = self.row.val();
        self.sequencer.page.next = self.page.val();
        self.sequencer.segment.next = self.segment.val();
        self.sequencer.strobe.next = self.strobe.val();
        self.shown_page.next = self.sequencer.shown_page.val();
        self.turns.next = self.sequencer.turns.val();
        self.latch.next = self.latch_pin.q.val();

        // Where the row takes no time to choose, these stand.
        self.sequencer.darkens.next = self.darkens.val();
        self.loaded.next = self.sequencer.loaded.val();
        self.address.next = self.sequencer.address.val();
        if self.is_direct.val().any() {
            self.address.next = !(bits::<5>(1) << self.sequencer.address.val()) & 0xF;
        }
        for i in 0..self.shifter.count() {
            self.shifter[i].clock.next = self.clock.val();
            self.shifter[i].spent.next = self.spent.val();
            self.shifter[i].rests.next = self.rests.val();
            self.shifter[i].is_last.next = self.sequencer.is_last.val();
            self.shifter[i].row.next = self.row.val();
            self.shifter[i].turns.next = self.sequencer.turns.val();
            self.sequencer.darkens.next = self.darkens.val() && self.shifter[i].counts.val();
            self.loaded.next = self.sequencer.loaded.val() && self.shifter[i].is_steady.val();
            self.address.next = self.shifter[i].address.val();
        }

        // With plain drivers, these stand.
        self.start.next = self.sequencer.start.val();
        self.shift_clock.next = self.strobe.val();
        self.latch_pin.d.next = self.sequencer.latches.val();
        self.wiring.leds.next = self.data.val().get_bits::<6>(0);
        for i in 0..self.set_up.count() {
            self.tail[i].clock.next = self.clock.val();
            self.tail[i].column.next = self.segment.val();
            self.tail[i].leds.next = self.data.val().get_bits::<6>(0);
            self.tail[i].strobe.next = self.strobe.val();
            self.tail[i].latches.next = self.sequencer.latches.val();
            self.wiring.leds.next = self.tail[i].colors.val();

            self.set_up[i].clock.next = self.clock.val();
            self.set_up[i].darkens.next = self.darkens.val();
            self.set_up[i].start.next = self.sequencer.start.val();
            self.set_up[i].loaded.next = self.sequencer.loaded.val();
            self.start.next = self.set_up[i].go.val();
            self.shift_clock.next =
                self.tail[i].shift_clock.val() || self.set_up[i].shift_clock.val();
            self.latch_pin.d.next = self.sequencer.latches.val() || self.set_up[i].latches.val();
            if self.set_up[i].overrides.val() {
                self.wiring.leds.next = self.set_up[i].colors.val();
            }
        }
        self.colors.next = bit_cast::<8, 6>(self.wiring.pins.val());
    }
}
