//! The models of common parts: first under drivers that others wrote, and then under our gateware.

mod hd44780;
mod lm75;
mod ssd1306;
mod ssd1680;
mod wires;
