//! What every virtual board shares: its pseudo-terminal, and its pace.

#[cfg(unix)]
mod cable;
mod pace;

use glowcast_spec::time::{MILLISECOND, Picos};

#[cfg(unix)]
pub(crate) use cable::{Cable, Line};
pub(crate) use pace::Pace;

/// How often bytes pass between a model and the PC: a full-speed USB frame.
pub(crate) const STEP: Picos = MILLISECOND;
