//! The talking LED sign.

mod adc;
mod design;
mod display;
mod fast_shift;
mod hub;
mod interface;
mod link;
mod lit_rows;
mod modulator;
mod picture_writer;
mod plan_writer;
mod planes;
mod recorder;
mod scan;
mod serializer;
mod shutter;
mod store;
mod watchdog;

pub(crate) use display::{Display, Feed};
pub(crate) use link::SerialLink;
pub(crate) use modulator::Modulator;
