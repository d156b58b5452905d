//! An LCD whose driver lines also scan switches.

mod digits;
mod key_decoder;
mod keypad;
mod scanner;
mod thermostat;

pub(crate) use digits::SixDigits;
pub(crate) use key_decoder::KeyDecoder;
pub use keypad::Keypad;
use rust_hdl::prelude::Bits;
pub(crate) use scanner::Scanner;
pub use scanner::SwitchScanner;
pub use thermostat::Thermostat;

/// One bit for each driver conductor, or for the segment on it.
pub(crate) type Conductors = Bits<56>;
/// A count of strobes; 0 is no contact.
pub(crate) type Reading = Bits<8>;
