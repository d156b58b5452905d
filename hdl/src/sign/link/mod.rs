//! The board's end of the serial protocol in `glowcast_spec::sign::link`.

mod inbox;
mod parser;
mod status;

pub(super) use inbox::Inbox;
pub(super) use parser::FrameParser;
pub(super) use status::StatusSender;
