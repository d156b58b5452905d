//! Sets a block's inputs by name, which rust-hdl has no way to do.

use rust_hdl::prelude::*;

/// Lists every input of a block, for [`Simulator::new`](crate::simulation::Simulator::new).
///
/// The signal `bus.data` of an interface is then set as `"bus_data"`. This makes a closure that
/// takes the block, an input's name and its value, and says whether it knew the name. For an
/// array of inputs, write that closure yourself.
#[macro_export]
macro_rules! inputs {
    ($($($field:ident).+),* $(,)?) => {
        |_block, _name, _value| {
            $(if _name == &concat!($("_", stringify!($field)),+)[1..] {
                _block$(.$field)+.next = $crate::simulation::FromWires::from_wires(_value);
                return true;
            })*
            false
        }
    };
}

/// A type that an input can have. Implement it to have an enum or a struct as one.
pub trait FromWires {
    /// The value whose bits are the low bits of `wires`.
    fn from_wires(wires: u128) -> Self;
}

impl FromWires for Bit {
    fn from_wires(wires: u128) -> Self {
        wires & 1 == 1
    }
}

impl FromWires for Clock {
    fn from_wires(wires: u128) -> Self {
        Bit::from_wires(wires).into()
    }
}

impl<const N: usize> FromWires for Bits<N> {
    fn from_wires(wires: u128) -> Self {
        let high = (0..N.min(128)).filter(|bit| wires >> bit & 1 == 1);
        high.fold(Self::default(), |bits, bit| bits.replace_bit(bit, true))
    }
}

impl<const N: usize> FromWires for Signed<N> {
    fn from_wires(wires: u128) -> Self {
        signed_cast(Bits::from_wires(wires))
    }
}
