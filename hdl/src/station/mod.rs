//! The station: a keypad and a slider, the message sequencer and the talking sign, in one FPGA.

mod controller;
mod design;
mod generator;

pub use design::Station;
