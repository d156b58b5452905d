//! The options and the simulations of the shelf labels.

mod hardware;

pub(crate) use hardware::Hardware;
