//! A FIFO that can take back what it was given.

use rust_hdl::prelude::*;

use super::{Parameter, Ram, parameter};

/// A FIFO of 2^`A` words of `W` bits, whose writes are a draft until they are committed.
/// `P`, the width of a pointer, must be `A + 1`.
///
/// A frame is written as it arrives, before its CRC can be known. The reader sees none of it until
/// `commit`, and none ever after `discard`. A draft that outgrows the free space is cut off and
/// cannot be committed. `write` must not come in the same cycle as `commit` or `discard`.
#[derive(LogicBlock, Default)]
pub(crate) struct DraftFifo<const W: usize, const A: usize, const P: usize> {
    pub clock: Signal<In, Clock>,
    /// Adds `write_data` to the draft.
    pub write: Signal<In, Bit>,
    pub write_data: Signal<In, Bits<W>>,
    /// The whole draft has found room.
    pub fits: Signal<Out, Bit>,
    /// Hands the draft to the reader if it fits, and discards it if not.
    pub commit: Signal<In, Bit>,
    /// Forgets the draft. `commit` wins.
    pub discard: Signal<In, Bit>,
    /// Room for drafts, in words.
    pub free: Signal<Out, Bits<P>>,
    /// Nothing committed is left to read.
    pub empty: Signal<Out, Bit>,
    /// Takes the oldest word, unless `empty`.
    pub read: Signal<In, Bit>,
    /// The word, from the cycle after `read` until the next.
    pub read_data: Signal<Out, Bits<W>>,
    /// Drops every committed word.
    pub flush: Signal<In, Bit>,
    /// The pointers go round twice, which tells a full FIFO from an empty one.
    tail: DFF<Bits<P>>,
    head: DFF<Bits<P>>,
    draft: DFF<Bits<P>>,
    spilled: DFF<Bit>,
    limit: Signal<Local, Bits<P>>,
    full: Signal<Local, Bit>,
    ram: Ram<W, A>,
    depth: Parameter<P>,
}

impl<const W: usize, const A: usize, const P: usize> DraftFifo<W, A, P> {
    pub fn new() -> Self {
        const { assert!(P == A + 1) };
        Self { ram: Ram::new(vec![0; 1 << A]), depth: parameter(1u32 << A), ..Self::default() }
    }
}

impl<const W: usize, const A: usize, const P: usize> Logic for DraftFifo<W, A, P> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, tail, head, draft, spilled);
        clock!(self, clock, ram);
        self.limit.next = self.tail.q.val() ^ self.depth.val();
        self.full.next = self.draft.q.val() == self.limit.val();
        self.free.next = self.limit.val() - self.head.q.val();
        self.empty.next = self.tail.q.val() == self.head.q.val();
        self.fits.next = !self.spilled.q.val();

        self.ram.write.next = self.write.val() && !self.full.val();
        self.ram.write_address.next = bit_cast::<A, P>(self.draft.q.val());
        self.ram.write_data.next = self.write_data.val();
        if self.commit.val() && self.fits.val() {
            self.head.d.next = self.draft.q.val();
        } else if self.commit.val() || self.discard.val() {
            self.draft.d.next = self.head.q.val();
            self.spilled.d.next = false;
        } else if self.write.val() && self.full.val() {
            self.spilled.d.next = true;
        } else if self.write.val() {
            self.draft.d.next = self.draft.q.val() + 1;
        }

        self.ram.read.next = self.read.val() && !self.empty.val();
        self.ram.read_address.next = bit_cast::<A, P>(self.tail.q.val());
        self.read_data.next = self.ram.read_data.val();
        if self.flush.val() {
            self.tail.d.next = self.head.q.val();
        } else if self.read.val() && !self.empty.val() {
            self.tail.d.next = self.tail.q.val() + 1;
        }
    }
}
