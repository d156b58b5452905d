//! Places both ends of a flash among the ten slots of a cycle.

use rust_hdl::prelude::*;

use super::Length;
use crate::sign::fine::Slots;

/// Turns the shutter's count into the slots that it lights, a cycle later.
#[derive(LogicBlock, Default)]
pub(super) struct SlotMask {
    pub clock: Signal<In, Clock>,
    /// The carrier is high.
    pub counting: Signal<In, Bit>,
    /// As `counting` rises: the slots before the flash starts.
    pub lead: Signal<In, Bits<4>>,
    /// What remains of the flash. Before it starts, its length.
    pub left: Signal<In, Length>,
    /// From the start of this cycle to the end of the flash.
    pub span: Signal<Out, Length>,
    pub light: Signal<Out, Slots>,
    was_counting: DFF<Bit>,
    /// What is left of `lead` after the first cycle.
    still_ahead: DFF<Bits<4>>,
    slots: DFF<Slots>,
    ahead: Signal<Local, Bits<4>>,
    started: Signal<Local, Slots>,
    ended: Signal<Local, Slots>,
}

impl Logic for SlotMask {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_counting, still_ahead, slots);
        self.was_counting.d.next = self.counting.val();
        self.ahead.next = self.still_ahead.q.val();
        self.span.next = self.left.val();
        if self.counting.val() && !self.was_counting.q.val() {
            self.ahead.next = self.lead.val();
            self.span.next = self.left.val() + (bit_cast::<22, 4>(self.lead.val()) << 7);
        }

        self.still_ahead.d.next = 0.into();
        self.started.next = 0.into();
        if self.ahead.val() >= 10 {
            self.still_ahead.d.next = self.ahead.val() - 10;
        } else if self.counting.val() {
            self.started.next = bits::<10>(0x3FF) << self.ahead.val();
        }
        self.ended.next = 0.into();
        if self.span.val().get_bits::<15>(7) < 10 {
            self.ended.next = bits::<10>(0x3FF) << self.span.val().get_bits::<4>(7);
        }
        self.slots.d.next = self.started.val() & !self.ended.val();
        self.light.next = self.slots.q.val();
    }
}
