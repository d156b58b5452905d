//! The options that say what the sign shows and plays.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use anyhow::Result;
use glowcast_host::audio::Audio;
use glowcast_host::font::Font;
use glowcast_host::sign::{Pattern, Show, Srgb, Stage};
use glowcast_host::video::Video;
use glowcast_spec::sign::{Palette, SignParams};

const EXAMPLE_TEXT: &str = "glowcast: this sign talks!";

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Content")]
pub(crate) struct Content {
    /// A line of text
    #[arg(long, allow_hyphen_values = true)]
    text: Option<String>,
    /// A PNG, JPEG, GIF, WebP or other image or animation, scaled to fit
    #[arg(long, value_name = "FILE", conflicts_with_all = ["text", "font", "color"])]
    image: Option<PathBuf>,
    /// A video with its sound, scaled to fit; it needs ffmpeg
    #[arg(long, value_name = "FILE")]
    #[arg(conflicts_with_all = ["text", "image", "font", "color", "scroll"])]
    video: Option<PathBuf>,
    /// A test pattern: colors, rows, wall or path
    #[arg(long, value_name = "NAME")]
    #[arg(conflicts_with_all = ["text", "image", "video", "font", "color", "background", "scroll"])]
    pattern: Option<Pattern>,
    #[arg(skip)]
    opened_video: OnceCell<Video>,
    /// A TrueType, OpenType or BDF font [default: the largest built-in font that fits, and installed fonts for what it lacks]
    #[arg(long, value_name = "FILE")]
    font: Option<PathBuf>,
    /// The size of a TrueType or OpenType font, in pixels to the em [default: the largest that fits]
    #[arg(long, value_name = "PIXELS", requires = "font")]
    font_size: Option<u32>,
    /// The color of the text: red, green or amber; on HUB75 also blue, magenta, cyan or white; at --depth 8 any #rrggbb or CSS name [default: amber]
    #[arg(long)]
    color: Option<Srgb>,
    /// The color behind the text, image or video [default: off]
    #[arg(long, value_name = "COLOR")]
    background: Option<Srgb>,
    /// Scroll leftwards at this speed; 0 holds still [default: 30 if the text is too wide]
    #[arg(long, value_name = "PIXELS_PER_S", allow_negative_numbers = true)]
    scroll: Option<f64>,
    #[command(flatten)]
    sound: Sound,
}

#[derive(clap::Args, Default)]
pub(crate) struct Sound {
    /// A WAV, AIFF, FLAC, MP3, M4A or Ogg Vorbis file; Opus and others need ffmpeg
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
        !self.has_picture() && !self.has_audio_file()
    }

    fn has_picture(&self) -> bool {
        self.text.is_some() || self.image.is_some() || self.pattern.is_some() || self.has_video()
    }

    pub(super) fn has_video(&self) -> bool {
        self.video.is_some()
    }

    pub(super) fn has_audio_file(&self) -> bool {
        self.sound.audio.is_some()
    }

    fn video(&self) -> Result<Option<&Video>> {
        if let (Some(path), None) = (&self.video, self.opened_video.get()) {
            let video = Video::open(path)?;
            self.opened_video.get_or_init(|| video);
        }
        Ok(self.opened_video.get())
    }

    /// The sound of `--audio`, or else that of the video.
    fn given_sound(&self) -> Result<Option<Audio>> {
        match self.video()? {
            Some(video) if !self.has_audio_file() => Ok(video.sound()?),
            _ => self.sound.open(),
        }
    }

    /// Whether no option gives a picture, or takes its file from standard input.
    pub(super) fn leaves_stdin_free(&self) -> bool {
        let is_stdin =
            |path: &PathBuf| ["/dev/stdin", "/dev/fd/0"].map(Path::new).contains(&&**path);
        let taken = self.sound.audio.iter().chain(&self.font).any(is_stdin);
        !self.has_picture() && !taken
    }

    /// Opens the font and the sound, and tries the image or video, before the panel is known.
    pub(super) fn open_files(&self) -> Result<(Option<Font>, Option<Audio>)> {
        // A pipe can be read only once.
        if let Some(path) = self.image.as_ref().filter(|path| path.is_file() || !path.exists()) {
            Show::image(&Stage::new(1, 1, Palette::RedGreen), path)?;
        }
        Ok((self.given_font()?, self.given_sound()?))
    }

    fn given_font(&self) -> Result<Option<Font>> {
        let open = |path| match self.font_size {
            Some(pixels_per_em) => Font::open_sized(path, pixels_per_em),
            None => Font::open(path),
        };
        Ok(self.font.as_deref().map(open).transpose()?)
    }

    pub(super) fn built_in_font(sign: &SignParams) -> Font {
        Font::built_in(sign.rows() as usize)
    }

    pub(super) fn stage(&self, sign: &SignParams) -> Stage {
        let (width, height) = (sign.columns() as usize, sign.rows() as usize);
        let mut stage = Stage::new(width, height, sign.palette());
        if self.has_audio_file() {
            stage = stage.carrying_sound(sign);
        }
        stage = self.color.into_iter().fold(stage, Stage::color_srgb);
        stage = self.background.into_iter().fold(stage, Stage::background_srgb);
        self.scroll.into_iter().fold(stage, Stage::scroll)
    }

    /// Whether any of these options was used.
    pub(crate) fn is_given(&self) -> bool {
        let colored = self.color.or(self.background).is_some();
        !self.is_example() || colored || self.font.is_some() || self.scroll.is_some()
    }

    /// `None` leaves the picture that the sign has.
    pub(crate) fn show(&self, sign: &SignParams) -> Result<Option<Show>> {
        let font = self.given_font()?;
        self.show_in(sign, &font.unwrap_or_else(|| Self::built_in_font(sign)))
    }

    pub(super) fn show_in(&self, sign: &SignParams, font: &Font) -> Result<Option<Show>> {
        if let Some(pattern) = self.pattern {
            return Ok(Some(Show::pattern(sign, pattern)));
        }
        let mut stage = self.stage(sign);
        if self.is_example() {
            stage = stage.carrying_sound(sign).scroll(self.scroll.unwrap_or(45.0));
        }
        if let Some(video) = self.video()? {
            if video.has_sound() && sign.plays_audio() {
                stage = stage.carrying_sound(sign);
            }
            return Ok(Some(Show::video(&stage, video)?));
        }
        if !self.is_given() && sign.palette() == Palette::TrueColor {
            let font = Font::built_in(sign.rows() as usize / 3);
            return Ok(Some(Show::scene(&stage, &font, EXAMPLE_TEXT)?));
        }
        if let Some(path) = &self.image {
            return Ok(Some(Show::image(&stage, path)?));
        }
        let text = self.text.as_deref().or(self.is_example().then_some(EXAMPLE_TEXT));
        Ok(text.map(|text| Show::text(&stage, font, text)).transpose()?)
    }

    pub(crate) fn audio(&self) -> Result<Option<Audio>> {
        Ok(self.given_sound()?.or_else(|| self.is_example().then(Audio::tune)))
    }
}
