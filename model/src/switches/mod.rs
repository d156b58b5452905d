//! An LCD whose driver lines also scan switches.

mod keys;
mod scanner;

pub(crate) use keys::KeyDecoder;
pub(crate) use scanner::{Scanner, ScannerInputs};
