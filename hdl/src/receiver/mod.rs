//! The receiver: a pulse-count FM demodulator with a squelch, and two audio outputs.

mod delay;
mod design;
mod flywheel;
mod glitch_filter;
mod i2s;
mod low_pass;
mod one_shot;
mod sigma_delta;
mod squelch;

pub use design::Receiver;
