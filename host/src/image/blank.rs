//! Why an image leaves a display blank.

use std::path::Path;

use image::{Rgba, RgbaImage};

/// In an animation, the last of these that any frame has says the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Blank {
    Transparent,
    /// It is wholly of the background's color, so blank is what it means.
    Plain,
    /// The display shows each of its colors as it does the background.
    Colors,
    /// The same, for artwork on a transparent ground.
    Artwork,
    /// What would be seen is lost in scaling, or is almost transparent.
    Faint,
}

impl Blank {
    /// The cause, for an image that left nothing on a display where `is_seen` says which colors
    /// stand out from the `background`.
    pub fn of(image: &RgbaImage, background: [u8; 3], is_seen: impl Fn([u8; 3]) -> bool) -> Self {
        let mut colors =
            image.pixels().filter_map(|&Rgba([color @ .., alpha])| (alpha > 0).then_some(color));
        if colors.clone().next().is_none() {
            Self::Transparent
        } else if colors.clone().any(is_seen) {
            Self::Faint
        } else if image.pixels().any(|pixel| pixel[3] < u8::MAX) {
            Self::Artwork
        } else if colors.all(|color| color == background) {
            Self::Plain
        } else {
            Self::Colors
        }
    }

    /// `contrast` names a background that is unlike the one in use.
    pub fn warning(self, path: &Path, contrast: &str) -> Option<String> {
        let cause = match self {
            Self::Plain => return None,
            Self::Transparent => "the image is wholly transparent".into(),
            Self::Colors => "it shows every color of the image as it does the background".into(),
            Self::Artwork => format!(
                "all of the image that is not transparent looks like the background; give another, \
                 such as --background {contrast}"
            ),
            Self::Faint => "the image's details are too fine or too faint for it".into(),
        };
        Some(format!("{}: the display is blank, because {cause}", path.display()))
    }
}
