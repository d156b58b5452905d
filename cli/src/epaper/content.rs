//! The options that say what an e-paper panel shows, and how.

use std::path::PathBuf;

use anyhow::{Result, bail};
use glowcast_host::epaper::{Calibration, Document, Page, Picture};
use glowcast_host::sign::Srgb;
use glowcast_host::text::Encoding;
use glowcast_spec::epaper::{EpaperParams, Method};

const GRAY_METHODS: [Method; 3] = [Method::Equal, Method::Timed, Method::Binary];

/// One of the patent's methods, or a module's own partial update.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    Patent(Method),
    Partial,
}

impl Way {
    pub(super) fn is_gray(self) -> bool {
        matches!(self, Self::Patent(method) if GRAY_METHODS.contains(&method))
    }

    pub(super) fn on_the_passive_panel(self) -> Result<Method> {
        match self {
            Self::Patent(method) => Ok(method),
            Self::Partial => bail!(
                "--method partial needs --panel ssd1680; every update of the passive panel is partial"
            ),
        }
    }
}

impl std::str::FromStr for Way {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "partial" => Ok(Self::Partial),
            "gray" => Ok(Self::Patent(Method::Equal)),
            _ => text
                .parse()
                .map(Self::Patent)
                .map_err(|methods| methods + ", and for a module partial"),
        }
    }
}

#[derive(clap::Args)]
pub(super) struct Source {
    /// A PNG, JPEG, GIF, WebP or other image, scaled to fit. White is full brightness
    #[arg(long, value_name = "FILE", conflicts_with_all = ["text_file", "text"])]
    pub image: Option<PathBuf>,
    /// The color behind and around the image, as a gray: white, gray, #rrggbb or any CSS name [default: black, or white on a module]
    #[arg(long, value_name = "COLOR", requires = "image", conflicts_with_all = ["text_file", "text"])]
    pub background: Option<Srgb>,
    /// A text to scroll through
    #[arg(long, value_name = "FILE")]
    text_file: Option<PathBuf>,
    /// The text itself
    #[arg(long, conflicts_with = "text_file", allow_hyphen_values = true)]
    text: Option<String>,
    /// The text's encoding, such as windows-1250 [default: told from its bytes]
    #[arg(long, value_name = "NAME", requires = "text_file")]
    encoding: Option<Encoding>,
    /// full, skim, scroll (a skim that settles), or for gray equal, timed or binary; on a module also partial [default: scroll for text, equal for a picture; full on a module]
    #[arg(long, value_name = "M")]
    pub method: Option<Way>,
}

pub(super) enum Content {
    Picture(Picture, Calibration),
    /// The pages of a text, in the order shown.
    Text(Vec<Page>),
}

impl Content {
    pub(super) fn pages(&self, way: Way) -> Vec<Page> {
        match self {
            Self::Picture(picture, levels) if way.is_gray() => vec![picture.page(levels)],
            Self::Picture(picture, _) => vec![picture.page(&Calibration::linear(2))],
            Self::Text(pages) => pages.clone(),
        }
    }
}

impl Source {
    pub(super) fn is_given(&self) -> bool {
        self.image.is_some() || self.text_file.is_some() || self.text.is_some()
    }

    /// With nothing given it is an example text, or a ramp for a gray method.
    pub(super) fn is_text(&self) -> bool {
        self.image.is_none() && (self.is_given() || !self.method.is_some_and(Way::is_gray))
    }

    /// On the passive panel.
    pub(super) fn way(&self) -> Way {
        self.method.unwrap_or(Way::Patent(if self.is_text() {
            Method::Scroll
        } else {
            Method::Equal
        }))
    }

    /// With a warning, if there is one. A text is scrolled by half a screen up to `scrolls` times.
    pub(super) fn read(
        &self,
        panel: &EpaperParams,
        scrolls: usize,
        paper: Srgb,
    ) -> Result<(Content, Option<String>)> {
        if self.is_text() {
            return self.text(panel, scrolls);
        }
        let ramp = |column, _| {
            f64::from(column * panel.levels() / panel.columns()) / f64::from(panel.levels() - 1)
        };
        let picture = match &self.image {
            Some(path) => Picture::open_over(panel, path, self.background.unwrap_or(paper))?,
            None => Picture::from_fn(panel, ramp),
        };
        let warning = picture.warning();
        Ok((Content::Picture(picture, Calibration::linear(panel.levels())), warning))
    }

    fn text(&self, panel: &EpaperParams, scrolls: usize) -> Result<(Content, Option<String>)> {
        let document = match &self.text_file {
            Some(path) => Document::open_as(panel, path, self.encoding)?,
            None => {
                Document::new(panel, self.text.as_deref().unwrap_or(include_str!("example.txt")))
            }
        };
        let screen = panel.text_lines() as usize;
        let (step, last_top) = (screen.div_ceil(2), document.lines().len().saturating_sub(screen));
        let tops =
            (0..=last_top.div_ceil(step).min(scrolls)).map(|scroll| last_top.min(scroll * step));
        Ok((Content::Text(tops.map(|top| document.page(top)).collect()), document.warning()))
    }
}
