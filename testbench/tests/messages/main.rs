//! What the message display shows, as read back from its pins.

mod live_digits;
mod selection;
mod sequences;
mod support;
