//! Small blocks that every circuit is built from.

mod dozing;
mod fifo;
mod optional;
mod parameter;
mod primitives;
mod rom;
mod synchronizer;
mod timer;

pub(crate) use dozing::{Dozing, stirs};
pub(crate) use fifo::DraftFifo;
pub(crate) use glowcast_backend::width::{narrow, narrow_dff};
pub(crate) use optional::Optional;
pub(crate) use parameter::{Parameter, parameter};
pub(crate) use primitives::{AsClock, PresetDff, Ram, SinglePortRam};
pub(crate) use rom::Rom;
pub(crate) use synchronizer::Synchronizer;
pub(crate) use timer::Ticker;
