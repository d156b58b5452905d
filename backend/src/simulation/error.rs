//! What can go wrong in a simulation.

use std::io;

/// Why a block cannot be simulated, or a request to its simulator was refused.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SimulationError {
    /// What was given is a signal or a list, not one block.
    #[error("only a struct that derives `LogicBlock` can be simulated")]
    NotABlock,
    /// An input is missing from [`inputs!`](crate::inputs).
    #[error("the input `{0}` is missing from `inputs![...]`")]
    UnlistedInput(String),
    /// No signal that the simulator shows has this name.
    #[error("there is no signal `{name}`; the top level shows {known}")]
    Unknown {
        /// The name asked for.
        name: String,
        /// The ports, and with inner signals also the blocks and signals beside them.
        known: String,
    },
    /// The handle is another simulator's.
    #[error("the handle is another simulator's")]
    ForeignHandle,
    /// The signal is an output, or inside the block.
    #[error("`{0}` cannot be set: it is no input")]
    NotAnInput(String),
    /// The value has more bits than the input.
    #[error("{value} does not fit in the {width} bits of `{name}`")]
    ValueTooWide {
        /// The input.
        name: String,
        /// How many bits it has.
        width: u32,
        /// The value that was refused.
        value: u128,
    },
    /// The signal does not fit in a `u128`. It is simulated and recorded all the same.
    #[error("`{0}` has over 128 bits, so it can be recorded but not set or read")]
    SignalTooWide(String),
    /// These signals each depend on the next, and the last on the first, with no register between.
    #[error("a combinational loop runs through {}", .0.join(", "))]
    Loop(Vec<String>),
    /// Signals or derived clocks go on changing though no time passes.
    #[error("the logic oscillates: it has a combinational loop, or clocks that drive each other")]
    Oscillates,
    /// The waveform could not be written.
    #[error("cannot write the waveform: {0}")]
    Io(#[from] io::Error),
}
