//! Widths that depend on parameters.
//!
//! rust-hdl fixes a signal's width in its type, but a panel's size is chosen on the command line.
//! So signals get the widest type, and a block promises how many bits it will really use. The
//! promise changes nothing in simulation; the export declares only those bits. A broken promise
//! therefore shows as a difference between the `rtl` and `verilator` engines.

use rust_hdl::prelude::*;

/// A signal whose value always fits in `bits`. With 0 bits, a port is left out of the export.
pub fn narrow<D: Direction, T: Synth>(bits: u32) -> Signal<D, T> {
    assert!(bits as usize <= T::BITS);
    let mut signal = Signal::default();
    let constraint = Constraint::Custom(format!("bits={bits}"));
    signal.add_constraint(PinConstraint { index: 0, constraint });
    signal
}

/// A register whose value always fits in `bits`. It must not rely on wrapping at that width.
pub fn narrow_dff<T: Synth>(bits: u32) -> DFF<T> {
    DFF { q: narrow(bits), ..DFF::default() }
}

/// The width that a signal was promised, or else that of its type.
pub(crate) fn declared_bits(atom: &dyn Atom) -> u32 {
    let promised = atom.constraints().into_iter().find_map(|pin| match pin.constraint {
        Constraint::Custom(text) => text.strip_prefix("bits=")?.parse().ok(),
        _ => None,
    });
    promised.unwrap_or(atom.bits() as u32)
}
