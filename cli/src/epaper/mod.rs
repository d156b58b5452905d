//! The e-paper writer on the command line.

mod hardware;

pub(crate) use hardware::Hardware;
