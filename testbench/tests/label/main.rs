//! One shelf label, given plain bytes, and read back from its LCDs, its wire and its EEPROM.

mod commands;
mod devices;
mod power;
mod sequences;
mod support;
mod wire;
