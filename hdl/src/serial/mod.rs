//! Serial lines, and the framing that rides on them.

mod cobs;
mod crc;
mod i2c;
mod uart;

pub(crate) use cobs::CobsDecoder;
pub(crate) use crc::Crc32;
pub(crate) use i2c::I2cPins;
pub(crate) use uart::{UartReceiver, UartTransmitter};
