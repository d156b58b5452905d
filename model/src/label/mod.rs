//! Electronic shelf labels.
//!
//! The gateware does one thing at a time, in steps. So the model of it is a program, which awaits
//! as many steps as each thing takes; `design` clocks that program, and the serial port beside it.

mod appender;
mod archive;
mod design;
mod display;
mod eeprom;
mod i2c;
mod io;
mod oled;
mod port;
mod program;
