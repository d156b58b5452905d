//! Serial lines, and the framing that rides on them.

mod cobs;
mod crc;
mod i2c;
mod spi;
mod uart;

pub(crate) use cobs::CobsDecoder;
pub(crate) use crc::Crc32;
pub(crate) use i2c::I2cPins;
pub(crate) use spi::SpiWriter;
pub(crate) use uart::{UartReceiver, UartTransmitter};
