//! The options that say what the sign shows and plays.

use std::path::{Path, PathBuf};

use anyhow::Result;
use glowcast_host::audio::Audio;
use glowcast_host::font::Font;
use glowcast_host::sign::{Show, Stage};
use glowcast_spec::sign::{Color, Palette, SignParams};

const EXAMPLE_TEXT: &str = "glowcast: this sign talks!";

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Content")]
pub(crate) struct Content {
    /// A line of text
    #[arg(long, allow_hyphen_values = true)]
    text: Option<String>,
    /// A PNG, JPEG or GIF, scaled to fit
    #[arg(long, value_name = "FILE", conflicts_with_all = ["text", "font", "color"])]
    image: Option<PathBuf>,
    /// A BDF font [default: the largest built-in font that fits]
    #[arg(long, value_name = "FILE")]
    font: Option<PathBuf>,
    /// The color of the text: red, green or amber; on HUB75 also blue, magenta, cyan or white [default: amber]
    #[arg(long)]
    color: Option<Color>,
    /// The color behind the text or image [default: off]
    #[arg(long, value_name = "COLOR")]
    background: Option<Color>,
    /// Scroll leftwards at this speed; 0 holds still [default: 30 if the text is too wide]
    #[arg(long, value_name = "PIXELS_PER_S", allow_negative_numbers = true)]
    scroll: Option<f64>,
    #[command(flatten)]
    sound: Sound,
}

#[derive(clap::Args, Default)]
pub(crate) struct Sound {
    /// A WAV, FLAC, MP3 or Ogg file
    #[arg(long, value_name = "FILE")]
    audio: Option<PathBuf>,
    /// Bring the sound's peak to -1 dBFS
    #[arg(long, requires = "audio")]
    normalize: bool,
}

impl Sound {
    pub(crate) fn open(&self) -> Result<Option<Audio>> {
        let open = if self.normalize { Audio::open_normalized } else { Audio::open };
        Ok(self.audio.as_deref().map(open).transpose()?)
    }
}

impl Content {
    /// With nothing to show or play, the sign gets an example of both.
    pub(super) fn is_example(&self) -> bool {
        self.text.is_none() && self.image.is_none() && self.sound.audio.is_none()
    }

    /// Whether no option gives a picture, or takes its file from standard input.
    pub(super) fn leaves_stdin_free(&self) -> bool {
        let is_stdin =
            |path: &PathBuf| ["/dev/stdin", "/dev/fd/0"].map(Path::new).contains(&&**path);
        let taken = self.sound.audio.iter().chain(&self.font).any(is_stdin);
        self.text.is_none() && self.image.is_none() && !taken
    }

    /// Opens the font and the sound, and tries the image, before the panel is known.
    pub(super) fn open_files(&self) -> Result<(Option<Font>, Option<Audio>)> {
        // A pipe can be read only once.
        if let Some(path) = self.image.as_ref().filter(|path| path.is_file() || !path.exists()) {
            Show::image(&Stage::new(1, 1, Palette::RedGreen), path)?;
        }
        Ok((self.font.as_deref().map(Font::open).transpose()?, self.sound.open()?))
    }

    pub(super) fn built_in_font(sign: &SignParams) -> Font {
        Font::built_in(sign.rows() as usize)
    }

    pub(super) fn stage(&self, sign: &SignParams) -> Stage {
        let (width, height) = (sign.columns() as usize, sign.rows() as usize);
        let mut stage = Stage::new(width, height, sign.palette());
        if self.sound.audio.is_some() {
            stage = stage.carrying_sound(sign);
        }
        stage = self.color.into_iter().fold(stage, Stage::color);
        stage = self.background.into_iter().fold(stage, Stage::background);
        self.scroll.into_iter().fold(stage, Stage::scroll)
    }

    /// Whether any of these options was used.
    pub(crate) fn is_given(&self) -> bool {
        let colored = self.color.or(self.background).is_some();
        !self.is_example() || colored || self.font.is_some() || self.scroll.is_some()
    }

    /// `None` leaves the picture that the sign has.
    pub(crate) fn show(&self, sign: &SignParams) -> Result<Option<Show>> {
        let font = self.font.as_deref().map(Font::open).transpose()?;
        self.show_in(sign, &font.unwrap_or_else(|| Self::built_in_font(sign)))
    }

    pub(super) fn show_in(&self, sign: &SignParams, font: &Font) -> Result<Option<Show>> {
        let mut stage = self.stage(sign);
        if self.is_example() {
            stage = stage.carrying_sound(sign).scroll(self.scroll.unwrap_or(45.0));
        }
        if let Some(path) = &self.image {
            return Ok(Some(Show::image(&stage, path)?));
        }
        let text = self.text.as_deref().or(self.is_example().then_some(EXAMPLE_TEXT));
        Ok(text.map(|text| Show::text(&stage, font, text)).transpose()?)
    }

    pub(crate) fn audio(&self) -> Result<Option<Audio>> {
        Ok(self.sound.open()?.or_else(|| self.is_example().then(Audio::tune)))
    }
}
