//! The talking LED sign: what it shows.

mod error;
mod image;
mod show;
mod stage;
mod text;

pub use self::image::MAX_SHOW_PIXELS;
pub use error::ShowError;
pub use show::Show;
pub use stage::{MAX_STAGE_SIDE, SCROLL_SPEEDS, Stage};
pub use text::MAX_TEXT_CHARS;
