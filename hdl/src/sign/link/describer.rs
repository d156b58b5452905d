//! What a sign says of its panels when it is asked.

use rust_hdl::prelude::*;

use crate::parts::{Parameter, parameter};

/// Has the sender of statuses send a description first, which has the same length and CRC.
#[derive(LogicBlock, Default)]
pub(super) struct Describer {
    pub clock: Signal<In, Clock>,
    /// With a request for a status.
    pub asked: Signal<In, Bit>,
    /// The sender is on this byte of something.
    pub sending: Signal<In, Bit>,
    pub position: Signal<In, Bits<4>>,
    /// The next thing that it sends is the description, so a status is owed after that.
    pub is_due: Signal<Out, Bit>,
    /// `field` stands for that of a status.
    pub overrides: Signal<Out, Bit>,
    pub field: Signal<Out, Bits<8>>,
    owed: DFF<Bit>,
    describing: DFF<Bit>,
    fields: [Parameter<8>; 12],
}

impl Describer {
    pub fn new(description: [u8; 12]) -> Self {
        Self { fields: description.map(parameter), ..Self::default() }
    }
}

impl Logic for Describer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, owed, describing);
        self.owed.d.next = self.asked.val() || (self.owed.q.val() && self.sending.val());
        if !self.sending.val() {
            self.describing.d.next = self.owed.q.val();
        }
        self.is_due.next = self.owed.q.val();
        self.overrides.next =
            self.describing.q.val() && !self.position.val().get_bits::<2>(2).all();
        match self.position.val().index() {
            0 => self.field.next = self.fields[0].val(),
            1 => self.field.next = self.fields[1].val(),
            2 => self.field.next = self.fields[2].val(),
            3 => self.field.next = self.fields[3].val(),
            4 => self.field.next = self.fields[4].val(),
            5 => self.field.next = self.fields[5].val(),
            6 => self.field.next = self.fields[6].val(),
            7 => self.field.next = self.fields[7].val(),
            8 => self.field.next = self.fields[8].val(),
            9 => self.field.next = self.fields[9].val(),
            10 => self.field.next = self.fields[10].val(),
            _ => self.field.next = self.fields[11].val(),
        }
    }
}
