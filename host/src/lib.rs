//! The PC's side of glowcast: reads sound, fonts, images, video and tables, and talks to a board.
//!
//! Each circuit's module turns content into what that circuit takes: [`sign::Show`] into pictures,
//! [`messages::compile`] into a ROM, and [`label::PriceList`] into commands.
//!
//! ```
//! use std::time::Duration;
//!
//! use glowcast_host::font::Font;
//! use glowcast_host::sign::{Show, Stage};
//! use glowcast_spec::sign::{Color, SignParams};
//!
//! let stage = Stage::new(64, 16, SignParams::default().palette()).color(Color::Green);
//! let show = Show::text(&stage, &Font::built_in(16), "Hi")?;
//! assert!(show.picture_at(Duration::ZERO).letters().concat().contains('G'));
//! # Ok::<(), glowcast_host::sign::ShowError>(())
//! ```

pub mod audio;
mod encoding;
pub mod epaper;
mod ffmpeg;
pub mod file;
pub mod font;
pub mod image;
pub mod label;
#[doc(hidden)]
pub mod lines;
pub mod messages;
pub mod port;
pub mod sign;
pub mod table;
pub mod text;
mod typography;
pub mod video;
