//! Latches a row with a command, for the chips that take one.

use glowcast_spec::sign::{Driver, HubParams};
use rust_hdl::prelude::*;

use crate::parts::{Parameter, narrow, parameter};
use crate::sign::interface::Segment;

const _: () = assert!(Driver::LATCH_CLOCKS == 3);

/// Keeps back the last three columns of a row, and shifts them in the dark while the latch pin is high.
///
/// ```text
///              _   _                      _   _   _
/// shift_clock | |_| |____________________| |_| |_| |___
///                                       ___________
/// latch       _________________________|           |___
/// ```
#[derive(LogicBlock, Default)]
pub(super) struct RowTail {
    pub clock: Signal<In, Clock>,
    /// A row as it is read out.
    pub column: Signal<In, Segment>,
    pub leds: Signal<In, Bits<6>>,
    pub strobe: Signal<In, Bit>,
    /// The latch pin, a clock early. It is high for six.
    pub latches: Signal<In, Bit>,
    /// `leds` and `strobe`, with the last three columns put off.
    pub colors: Signal<Out, Bits<6>>,
    pub shift_clock: Signal<Out, Bit>,
    /// The oldest is in the low bits.
    kept: DFF<Bits<18>>,
    keeping: DFF<Bit>,
    flushing: DFF<Bit>,
    pulse: DFF<Bit>,
    last_passed: Parameter<8>,
}

impl RowTail {
    pub fn new(params: &HubParams) -> Self {
        let layout = params.layout();
        Self {
            column: narrow(layout.segment_bits()),
            last_passed: parameter(layout.segments() - Driver::LATCH_CLOCKS - 1),
            ..Self::default()
        }
    }
}

impl Logic for RowTail {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, kept, keeping, flushing, pulse);
        if self.strobe.val() || self.pulse.q.val() {
            self.kept.d.next =
                (bit_cast::<18, 6>(self.leds.val()) << 12) | (self.kept.q.val() >> 6);
        }
        self.flushing.d.next = self.latches.val();
        self.pulse.d.next = self.flushing.q.val() && !self.pulse.q.val();
        self.shift_clock.next = (self.strobe.val() && !self.keeping.q.val()) || self.pulse.q.val();
        self.colors.next = self.leds.val();
        if self.flushing.q.val() {
            self.colors.next = self.kept.q.val().get_bits::<6>(0);
            self.keeping.d.next = false;
        } else if self.strobe.val() && self.column.val() == self.last_passed.val() {
            self.keeping.d.next = true;
        }
    }
}
