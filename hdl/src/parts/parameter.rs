//! Constants that a block's constructor sets.

use rust_hdl::prelude::*;

/// A `Constant` that has a `Default`, so that a constructor need name only what it sets.
pub(crate) struct Parameter<const N: usize>(Constant<Bits<N>>);

/// # Panics
/// If `value` does not fit in `N` bits.
pub(crate) fn parameter<const N: usize>(value: impl Into<u64>) -> Parameter<N> {
    Parameter(Constant::new(value.into().into()))
}

impl<const N: usize> Parameter<N> {
    pub fn val(&self) -> Bits<N> {
        self.0.val()
    }
}

impl<const N: usize> Default for Parameter<N> {
    fn default() -> Self {
        parameter(0u64)
    }
}

impl<const N: usize> Logic for Parameter<N> {
    fn update(&mut self) {}
}

impl<const N: usize> Block for Parameter<N> {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {}

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.0.accept(name, probe);
    }
}
