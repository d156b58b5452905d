//! An LCD whose driver lines also scan switches.

mod keypad;
mod keys;
mod lm75;
mod scanner;
mod thermostat;

pub(crate) use keys::KeyDecoder;
pub(crate) use scanner::{Scanner, ScannerInputs};
