//! A table in block RAM.

use rust_hdl::prelude::*;

use super::Ram;

/// As many `W`-bit words as an address of `A` bits can name.
#[derive(LogicBlock, Default)]
pub(crate) struct Rom<const W: usize, const A: usize> {
    pub clock: Signal<In, Clock>,
    pub address: Signal<In, Bits<A>>,
    /// A clock after `address`.
    pub data: Signal<Out, Bits<W>>,
    ram: Ram<W, A>,
}

impl<const W: usize, const A: usize> Rom<W, A> {
    /// Zeros follow `contents`.
    pub fn new(contents: impl IntoIterator<Item = u32>) -> Self {
        let mut words = Vec::from_iter(contents);
        assert!(words.len() <= 1 << A);
        words.resize(1 << A, 0);
        Self { ram: Ram::new(words), ..Self::default() }
    }
}

impl<const W: usize, const A: usize> Logic for Rom<W, A> {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, ram);
        self.ram.write.next = false;
        self.ram.write_address.next = 0.into();
        self.ram.write_data.next = 0.into();
        self.ram.read.next = true;
        self.ram.read_address.next = self.address.val();
        self.data.next = self.ram.read_data.val();
    }
}
