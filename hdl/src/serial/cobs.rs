//! Consistent Overhead Byte Stuffing.

use rust_hdl::prelude::*;

/// Splits a byte stream into frames at its zeros, and puts back the zeros inside them.
///
/// The outputs follow the inputs in the same cycle.
#[derive(LogicBlock, Default)]
pub(crate) struct CobsDecoder {
    pub clock: Signal<In, Clock>,
    /// `stuffed` holds a byte from the line.
    pub arrived: Signal<In, Bit>,
    pub stuffed: Signal<In, Bits<8>>,
    /// `data` holds a byte of a frame.
    pub valid: Signal<Out, Bit>,
    pub data: Signal<Out, Bits<8>>,
    /// A frame is over. Zeros in a row make no frame.
    pub ended: Signal<Out, Bit>,
    /// With `ended`: the frame stopped where its stuffing said that it would.
    pub whole: Signal<Out, Bit>,
    started: DFF<Bit>,
    /// Bytes until the next length code.
    run: DFF<Bits<8>>,
    /// That code stands for a zero.
    owes_zero: DFF<Bit>,
}

impl Logic for CobsDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, started, run, owes_zero);
        self.whole.next = self.run.q.val() == 0;
        self.data.next = self.stuffed.val();
        if self.whole.val() {
            self.data.next = 0.into();
        }

        self.valid.next = false;
        self.ended.next = false;
        if self.arrived.val() {
            self.started.d.next = self.stuffed.val().any();
            if self.stuffed.val() == 0 {
                self.ended.next = self.started.q.val();
                self.run.d.next = 0.into();
                self.owes_zero.d.next = false;
            } else if self.whole.val() {
                self.valid.next = self.owes_zero.q.val();
                self.run.d.next = self.stuffed.val() - 1;
                self.owes_zero.d.next = !self.stuffed.val().all();
            } else {
                self.valid.next = true;
                self.run.d.next = self.run.q.val() - 1;
            }
        }
    }
}
