//! The shelf label's devices, and one label with all of them on its pins.

mod bench;
mod eeprom;
mod exercise;
mod lcds;
mod proofs;
#[doc(hidden)]
pub mod raw;

pub use bench::{Bench, Button};
pub use eeprom::Eeprom;
pub use lcds::{Lcds, Shown};
