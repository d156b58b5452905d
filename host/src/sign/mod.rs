//! The talking LED sign: what it shows, and how that reaches a board.

mod damage;
mod dimmer;
mod error;
mod image;
mod light;
mod link;
mod link_error;
mod outbox;
mod pattern;
mod scene;
mod sender;
mod show;
mod sound_clock;
mod srgb;
mod stage;
mod stored;
mod streamer;
mod strips;
mod sunset;
mod text;
mod trial;
mod video;

pub use self::image::MAX_SHOW_PIXELS;
pub use error::ShowError;
pub use link::{Link, LinkFigures};
pub use link_error::LinkError;
pub use pattern::Pattern;
pub use sender::{SendError, Sender};
pub use show::Show;
pub use srgb::Srgb;
pub use stage::{MAX_STAGE_SIDE, SCROLL_SPEEDS, Stage};
pub use stored::{MAX_FLASH_BYTES, StoreError, Stored};
pub use streamer::{Playback, StreamError, Streamer};
pub use text::MAX_TEXT_CHARS;
