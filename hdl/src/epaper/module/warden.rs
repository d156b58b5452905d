//! Bounds how long a pixel can be driven one way, whatever the PC asks for.

use glowcast_spec::epaper::module::{MOST_PARTIALS, Update};
use rust_hdl::prelude::*;

const _: () = assert!(MOST_PARTIALS == 5 && Update::Partial as u8 == 2 && Update::Gray as u8 == 5);

/// A partial update and a settle have no erase. So each is allowed only by an update that has one and
/// was finished, and otherwise becomes that.
#[derive(LogicBlock, Default)]
pub(super) struct Warden {
    pub clock: Signal<In, Clock>,
    /// An update begins, with the code `asked`.
    pub begins: Signal<In, Bit>,
    pub asked: Signal<In, Bits<8>>,
    /// It has ended, and the module was seen to do its part.
    pub succeeds: Signal<In, Bit>,
    /// From the cycle after `begins`: the code of what it is to be.
    pub granted: Signal<Out, Bits<3>>,
    allowed: DFF<Bits<3>>,
    partials_left: DFF<Bits<3>>,
    may_settle: DFF<Bit>,
}

impl Logic for Warden {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, allowed, partials_left, may_settle);
        self.granted.next = self.allowed.q.val();
        if self.begins.val() {
            self.partials_left.d.next = 0.into();
            self.may_settle.d.next = false;
            if self.asked.val() == 2 && self.partials_left.q.val().any() {
                self.allowed.d.next = 2.into();
                self.partials_left.d.next = self.partials_left.q.val() - 1;
            } else if self.asked.val() == 4 && self.may_settle.q.val() {
                self.allowed.d.next = 4.into();
            } else if self.asked.val() == 3 || self.asked.val() == 4 {
                self.allowed.d.next = 3.into();
            } else if self.asked.val() == 5 {
                self.allowed.d.next = 5.into();
            } else {
                self.allowed.d.next = 1.into();
            }
        } else if self.succeeds.val() {
            self.may_settle.d.next = self.allowed.q.val() == 3;
            if self.allowed.q.val() == 1 {
                self.partials_left.d.next = 5.into();
            }
        }
    }
}
