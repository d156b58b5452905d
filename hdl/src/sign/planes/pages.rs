//! The plan that is shown, and the one that is being written.

use glowcast_spec::sign::SignParams;
use glowcast_spec::sign::plan::{PAGE_BITS, test_lines};
use rust_hdl::prelude::*;

use super::Place;
use crate::parts::{Parameter, Ram, SinglePortRam, parameter};

/// Two SPRAMs that change places. They have no contents at power-up, so until the first turn the
/// lines come from a ROM of the test pattern.
#[derive(LogicBlock, Default)]
pub(super) struct Pages {
    pub clock: Signal<In, Clock>,
    /// Writes to the hidden page.
    pub write: Signal<In, Bit>,
    pub write_address: Signal<In, Place>,
    pub write_data: Signal<In, Bits<8>>,
    /// Shows the hidden page from the next cycle on.
    pub turn: Signal<In, Bit>,
    /// There has been a turn.
    pub has_plan: Signal<Out, Bit>,
    pub read_address: Signal<In, Place>,
    /// What the shown page has at the address of the cycle before.
    pub read_data: Signal<Out, Bits<8>>,
    even: SinglePortRam<15>,
    odd: SinglePortRam<15>,
    pattern: Ram<6, 15>,
    shows_odd: DFF<Bit>,
    has_turned: DFF<Bit>,
    pattern_end: Parameter<15>,
}

impl Pages {
    pub fn new(params: &SignParams) -> Self {
        let pattern = test_lines(params);
        Self {
            even: SinglePortRam::new(PAGE_BITS),
            odd: SinglePortRam::new(PAGE_BITS),
            pattern_end: parameter(pattern.len() as u32 - 1),
            pattern: Ram::new(pattern.into_iter().map(u32::from)),
            ..Self::default()
        }
    }
}

impl Logic for Pages {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, shows_odd, has_turned);
        clock!(self, clock, even, odd, pattern);
        if self.turn.val() {
            self.shows_odd.d.next = !self.shows_odd.q.val();
            self.has_turned.d.next = true;
        }
        self.has_plan.next = self.has_turned.q.val();

        self.even.write.next = self.write.val() && self.shows_odd.q.val();
        self.odd.write.next = self.write.val() && !self.shows_odd.q.val();
        self.even.write_data.next = self.write_data.val();
        self.odd.write_data.next = self.write_data.val();
        if self.shows_odd.q.val() {
            self.even.address.next = self.write_address.val();
            self.odd.address.next = self.read_address.val();
            self.read_data.next = self.odd.read_data.val();
        } else {
            self.even.address.next = self.read_address.val();
            self.odd.address.next = self.write_address.val();
            self.read_data.next = self.even.read_data.val();
        }

        self.pattern.write.next = false;
        self.pattern.write_address.next = 0.into();
        self.pattern.write_data.next = 0.into();
        self.pattern.read.next = true;
        self.pattern.read_address.next = self.read_address.val() & self.pattern_end.val();
        if !self.has_turned.q.val() {
            self.read_data.next = bit_cast::<8, 6>(self.pattern.read_data.val());
        }
    }
}
