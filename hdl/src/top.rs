//! What makes a block the top level of a design.

use documented::DocumentedFieldsOpt;
use glowcast_spec::Design;
use glowcast_spec::pins::{Levels, Pin};
use rust_hdl::prelude::*;

/// A design that has gateware.
pub trait Gateware: Design {
    /// Its top-level block.
    type Top: Top;

    /// That block, as it is at power-up.
    #[doc(hidden)]
    fn block(&self) -> Self::Top;

    /// That block with its inputs tied off, ready to simulate or export.
    fn top(&self) -> Self::Top {
        let mut top = self.block();
        top.claim_inputs();
        top.connect_all();
        top
    }
}

/// A block whose ports can be driven and read as [`Levels`].
pub trait Top: Block + DocumentedFieldsOpt + Send + 'static {
    /// Tells rust-hdl's checks that the inputs are driven from outside.
    #[doc(hidden)]
    fn claim_inputs(&mut self);

    /// Sets the clock and the other inputs. They take effect when the block is next updated.
    fn drive(&mut self, clock: bool, inputs: Levels);

    /// Sets the clock and the other inputs, and lets them take effect.
    ///
    /// # Panics
    /// If the block has a combinational loop that never settles.
    fn settle(&mut self, clock: bool, inputs: Levels)
    where
        Self: Sized,
    {
        self.drive(clock, inputs);
        assert!(simulate(self, 1000), "the gateware oscillates");
    }

    /// The outputs.
    fn outputs(&self) -> Levels;
}

/// A port at the width that `design` has `pin`, which is none if it lacks it.
pub(crate) fn port<D: Direction, T: Synth>(design: &impl Design, pin: Pin) -> Signal<D, T> {
    let pinout = design.pinout();
    let found = pinout.inputs.iter().chain(&pinout.outputs).find(|it| it.name() == pin.name());
    crate::parts::narrow(found.map_or(0, |pin| pin.width()))
}

/// A value that a port can carry.
pub(crate) trait PortValue {
    fn from_wires(wires: u64) -> Self;
    fn to_wires(self) -> u64;
}

impl PortValue for Bit {
    fn from_wires(wires: u64) -> Self {
        wires != 0
    }

    fn to_wires(self) -> u64 {
        self.into()
    }
}

impl<const N: usize> PortValue for Bits<N> {
    fn from_wires(wires: u64) -> Self {
        wires.into()
    }

    fn to_wires(self) -> u64 {
        self.into()
    }
}

/// Implements [`Top`] from the `Pin` of each port.
macro_rules! top_level {
    ($block:ty {
        inputs: { $($input:ident: $input_pin:expr),* $(,)? }
        outputs: { $($output:ident: $output_pin:expr),* $(,)? }
    }) => {
        impl $crate::Top for $block {
            fn claim_inputs(&mut self) {
                self.clock.connect();
                $(self.$input.connect();)*
            }

            fn drive(&mut self, clock: bool, inputs: glowcast_spec::pins::Levels) {
                self.clock.next = clock.into();
                $(self.$input.next = $crate::top::PortValue::from_wires($input_pin.get(inputs));)*
            }

            fn outputs(&self) -> glowcast_spec::pins::Levels {
                $($output_pin.put($crate::top::PortValue::to_wires(self.$output.val())))|*
            }
        }
    };
}
pub(crate) use top_level;
