//! Spares the simulator a slow clock's logic on the edges of a fast one.

use std::ops::{Deref, DerefMut};

use rust_hdl::prelude::*;

/// A block that rust-hdl updates only until it settles after a change of its inputs. The export
/// does not show it.
pub(crate) struct Dozing<B> {
    block: B,
    is_stirred: fn(&B) -> bool,
    has_settled: bool,
}

impl<B> Dozing<B> {
    /// `is_stirred` must be [`stirs`] of every input, the clock too.
    pub fn new(block: B, is_stirred: fn(&B) -> bool) -> Self {
        Self { block, is_stirred, has_settled: false }
    }
}

/// Whether the next update will change an input.
pub(crate) fn stirs<T: Synth>(input: &Signal<In, T>) -> bool {
    input.next != input.val()
}

impl<B> Deref for Dozing<B> {
    type Target = B;

    fn deref(&self) -> &B {
        &self.block
    }
}

impl<B> DerefMut for Dozing<B> {
    fn deref_mut(&mut self) -> &mut B {
        &mut self.block
    }
}

impl<B> Logic for Dozing<B> {
    fn update(&mut self) {}
}

impl<B: Block> Block for Dozing<B> {
    fn connect_all(&mut self) {
        self.block.connect_all();
    }

    fn update_all(&mut self) {
        if !self.has_settled || (self.is_stirred)(&self.block) {
            self.block.update_all();
            self.has_settled = !self.block.has_changed();
        }
    }

    fn has_changed(&self) -> bool {
        !self.has_settled
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.block.accept(name, probe);
    }
}
