//! A FIFO that can take back what it was given.

use rust_hdl::prelude::*;

use super::{Optional, Parameter, Ram, SinglePortRam, narrow, narrow_dff, parameter};

/// The most words that it keeps in block RAM.
const BLOCK_RAM_BITS: u32 = 12;

/// A FIFO of words of `W` bits, whose writes are a draft until they are committed.
///
/// A frame is written as it arrives, before its CRC can be known. The reader sees none of it until
/// `commit`, and none ever after `discard`. A draft that outgrows the free space is cut off and
/// cannot be committed. `write` must not come in the same cycle as `commit` or `discard`.
///
/// One of over 4096 bytes has a single port. It then seems empty in each cycle with `write`, and
/// `read_data` stands for one cycle only.
#[derive(LogicBlock, Default)]
pub(crate) struct DraftFifo<const W: usize> {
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
    pub free: Signal<Out, Bits<16>>,
    /// Nothing committed is left to read.
    pub empty: Signal<Out, Bit>,
    /// Takes the oldest word, unless `empty`.
    pub read: Signal<In, Bit>,
    /// The word, from the cycle after `read` until the next.
    pub read_data: Signal<Out, Bits<W>>,
    /// Drops every committed word.
    pub flush: Signal<In, Bit>,
    /// The pointers go round twice, which tells a full FIFO from an empty one.
    tail: DFF<Bits<16>>,
    head: DFF<Bits<16>>,
    draft: DFF<Bits<16>>,
    spilled: DFF<Bit>,
    limit: Signal<Local, Bits<16>>,
    full: Signal<Local, Bit>,
    large_word: Signal<Local, Bits<8>>,
    ram: Optional<Ram<W, 16>>,
    large_ram: Optional<SinglePortRam<16>>,
    has_one_port: Parameter<1>,
    depth: Parameter<16>,
    last_address: Parameter<16>,
    last_pointer: Parameter<16>,
}

impl<const W: usize> DraftFifo<W> {
    /// A FIFO of 2 to the power `bits` words.
    pub fn new(bits: u32) -> Self {
        let (depth, is_large) = (1u32 << bits, bits > BLOCK_RAM_BITS);
        assert!(W == 8 || !is_large);
        Self {
            free: narrow(bits + 1),
            tail: narrow_dff(bits + 1),
            head: narrow_dff(bits + 1),
            draft: narrow_dff(bits + 1),
            large_word: narrow(8 * u32::from(is_large)),
            limit: narrow(bits + 1),
            ram: Optional::new((!is_large).then(|| Ram::new(vec![0; 1 << bits]))),
            large_ram: Optional::new(is_large.then(|| SinglePortRam::new(bits))),
            has_one_port: parameter(is_large),
            depth: parameter(depth),
            last_address: parameter(depth - 1),
            last_pointer: parameter(2 * depth - 1),
            ..Self::default()
        }
    }
}

impl<const W: usize> Logic for DraftFifo<W> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, tail, head, draft, spilled);
        self.limit.next = self.tail.q.val() ^ self.depth.val();
        self.full.next = self.draft.q.val() == self.limit.val();
        self.free.next = (self.limit.val() - self.head.q.val()) & self.last_pointer.val();
        self.empty.next = self.tail.q.val() == self.head.q.val()
            || (self.write.val() && self.has_one_port.val().any());
        self.fits.next = !self.spilled.q.val();

        for i in 0..self.ram.count() {
            self.ram[i].clock.next = self.clock.val();
            self.ram[i].write.next = self.write.val() && !self.full.val();
            self.ram[i].write_address.next = self.draft.q.val() & self.last_address.val();
            self.ram[i].write_data.next = self.write_data.val();
            self.ram[i].read.next = self.read.val() && !self.empty.val();
            self.ram[i].read_address.next = self.tail.q.val() & self.last_address.val();
            self.read_data.next = self.ram[i].read_data.val();
        }
        self.large_word.next = 0.into();
        for i in 0..self.large_ram.count() {
            self.large_ram[i].clock.next = self.clock.val();
            self.large_ram[i].write.next = self.write.val() && !self.full.val();
            self.large_ram[i].write_data.next = bit_cast::<8, W>(self.write_data.val());
            self.large_ram[i].address.next = self.tail.q.val() & self.last_address.val();
            if self.write.val() {
                self.large_ram[i].address.next = self.draft.q.val() & self.last_address.val();
            }
            self.large_word.next = self.large_ram[i].read_data.val();
            self.read_data.next = bit_cast::<W, 8>(self.large_word.val());
        }

        if self.commit.val() && self.fits.val() {
            self.head.d.next = self.draft.q.val();
        } else if self.commit.val() || self.discard.val() {
            self.draft.d.next = self.head.q.val();
            self.spilled.d.next = false;
        } else if self.write.val() && self.full.val() {
            self.spilled.d.next = true;
        } else if self.write.val() {
            self.draft.d.next = (self.draft.q.val() + 1) & self.last_pointer.val();
        }

        if self.flush.val() {
            self.tail.d.next = self.head.q.val();
        } else if self.read.val() && !self.empty.val() {
            self.tail.d.next = (self.tail.q.val() + 1) & self.last_pointer.val();
        }
    }
}
