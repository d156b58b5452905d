//! A block that only some variants of a design have.

use std::ops::{Index, IndexMut};

use rust_hdl::prelude::*;

/// A block or nothing. `#[hdl_gen]` has no `if let`, so wire it in `for i in 0..part.count()`.
pub(crate) struct Optional<B>(Option<B>);

impl<B> Optional<B> {
    pub fn new(block: Option<B>) -> Self {
        Self(block)
    }

    pub fn count(&self) -> usize {
        usize::from(self.0.is_some())
    }
}

impl<B> Default for Optional<B> {
    fn default() -> Self {
        Self(None)
    }
}

impl<B> Index<usize> for Optional<B> {
    type Output = B;

    fn index(&self, index: usize) -> &B {
        &self.0.as_slice()[index]
    }
}

impl<B> IndexMut<usize> for Optional<B> {
    fn index_mut(&mut self, index: usize) -> &mut B {
        &mut self.0.as_mut_slice()[index]
    }
}

impl<B> Logic for Optional<B> {
    fn update(&mut self) {}
}

impl<B: Block> Block for Optional<B> {
    fn connect_all(&mut self) {
        self.0.iter_mut().for_each(B::connect_all);
    }

    fn update_all(&mut self) {
        self.0.iter_mut().for_each(B::update_all);
    }

    fn has_changed(&self) -> bool {
        self.0.as_ref().is_some_and(B::has_changed)
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.0.iter().for_each(|block| block.accept(name, probe));
    }
}
