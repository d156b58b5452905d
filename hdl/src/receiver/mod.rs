//! The receiver: a pulse-count FM demodulator with a squelch, and two audio outputs.

mod bridge;
mod dc_block;
mod delay;
mod design;
mod flywheel;
mod glitch_filter;
mod i2s;
mod low_pass;
mod one_shot;
mod polarity;
mod sigma_delta;
mod squelch;

pub use design::Receiver;
