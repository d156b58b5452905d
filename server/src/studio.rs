//! Makes an item into a show and a sound for one sign.

use std::sync::Arc;

use chrono::Local;
use glowcast_host::audio::Audio;
use glowcast_host::font::Font;
use glowcast_host::sign::{Show, ShowError, Srgb, Stage};
use glowcast_host::video::Video;
use glowcast_spec::sign::{Palette, SignParams};

use crate::dial::Dial;
use crate::item::{Content, Item, TUNE};
use crate::library::{Kind, Library};
use crate::refusal::Refusal;

/// An item that is ready to play at once.
pub(crate) struct Piece {
    pub item: Item,
    /// What it was made for.
    pub sign: SignParams,
    pub show: Show,
    pub audio: Audio,
    pub face: Option<Face>,
    pub warnings: Vec<String>,
}

/// Draws a dial in the largest font that it fits in.
pub(crate) struct Face {
    dial: Dial,
    stage: Stage,
    /// The largest first.
    fonts: Vec<Font>,
    reading: String,
}

impl Face {
    fn new(dial: Dial, stage: Stage, rows: usize) -> Self {
        let heights = [20, 18, 15, 13, 10, 8].into_iter().filter(|&height| height <= rows);
        let fonts = heights.chain([6]).map(Font::built_in).collect();
        Self { dial, stage, fonts, reading: String::new() }
    }

    fn draw(&mut self) -> Result<Show, ShowError> {
        self.reading = self.dial.reading(Local::now().fixed_offset());
        let mut shows = self.fonts.iter().map(|font| Show::text(&self.stage, font, &self.reading));
        let fits = |show: &Result<Show, _>| show.as_ref().is_ok_and(|it| it.cycle().is_none());
        let cut = || {
            Show::text(&self.stage.scroll(0.0), &self.fonts[self.fonts.len() - 1], &self.reading)
        };
        shows.find(fits).unwrap_or_else(cut)
    }

    /// A new show, if the reading has changed.
    pub fn update(&mut self) -> Option<Show> {
        let has_changed = self.dial.reading(Local::now().fixed_offset()) != self.reading;
        has_changed.then(|| self.draw().ok()).flatten()
    }
}

#[derive(Clone)]
pub(crate) struct Studio {
    pub sign: SignParams,
    pub library: Arc<Library>,
}

impl Studio {
    pub fn check_files(&self, item: &Item) -> Result<(), Refusal> {
        let sound = item.sound.as_ref().filter(|&id| id != TUNE);
        [
            (item.picture.as_ref(), Kind::Picture),
            (item.video.as_ref(), Kind::Video),
            (sound, Kind::Sound),
        ]
        .into_iter()
        .filter_map(|(id, kind)| Some(self.library.find(id?, kind)))
        .try_for_each(|found| found.map(drop))
    }

    /// Finds what is wrong with an item, short of opening its files. Gives its warnings.
    pub fn check(&self, item: &Item) -> Result<Vec<String>, Refusal> {
        self.check_files(item)?;
        if let Content::Text(_) | Content::Dial(_) = item.content()? {
            return Ok(self.make_silent(item)?.warnings);
        }
        let mut warnings = Vec::new();
        let stage = self.stage(item, &mut warnings)?;
        match Show::text(&stage, &Font::built_in(0), "") {
            // There is no text, so any colors will do.
            Ok(_) | Err(ShowError::NoContrast { .. } | ShowError::NoSrgbContrast { .. }) => {
                Ok(warnings)
            }
            Err(error) => Err(Refusal::invalid(error)),
        }
    }

    /// Decoding a large picture takes a while.
    pub fn make(&self, item: &Item) -> Result<Piece, Refusal> {
        let made = self.make_silent(item).and_then(|mut piece| {
            match item.sound.as_deref() {
                Some(TUNE) => piece.audio = Audio::tune(),
                Some(id) => {
                    let path = self.library.find(id, Kind::Sound)?;
                    piece.audio = Audio::open(&path).map_err(Refusal::invalid)?.read_ahead();
                }
                None => {}
            }
            piece.warnings = piece.warnings.into_iter().map(|it| self.library.reword(it)).collect();
            Ok(piece)
        });
        made.map_err(|refusal| Refusal { cause: self.library.reword(refusal.cause), ..refusal })
    }

    /// With no sound but a video's own.
    fn make_silent(&self, item: &Item) -> Result<Piece, Refusal> {
        let (content, mut warnings) = (item.content()?, Vec::new());
        let (stage, rows) = (self.stage(item, &mut warnings)?, self.sign.rows() as usize);
        let (mut audio, mut face) = (Audio::silence(), None);
        let show = match content {
            Content::Text(text) if item.is_welcome && self.sign.palette() == Palette::TrueColor => {
                Show::scene(&stage.scroll(45.0), &Font::built_in(rows / 3), text)
            }
            Content::Text(text) => Show::text(&stage, &Font::built_in(rows), text),
            Content::Picture(id) => Show::image(&stage, &self.library.find(id, Kind::Picture)?),
            Content::Video(id) => {
                let video =
                    Video::open(&self.library.find(id, Kind::Video)?).map_err(Refusal::invalid)?;
                if item.sound.is_none() {
                    audio =
                        video.sound().map_err(Refusal::invalid)?.map_or(audio, Audio::read_ahead);
                }
                Show::video(&stage, &video)
            }
            Content::Dial(_) if item.scroll.is_some() => {
                return Err(Refusal::invalid("scroll: a clock or countdown does not scroll"));
            }
            Content::Dial(dial) => face.insert(Face::new(dial, stage, rows)).draw(),
        };
        let show = show.map_err(Refusal::invalid)?;
        warnings.extend_from_slice(show.warnings());
        Ok(Piece { item: item.clone(), sign: self.sign, show, audio, face, warnings })
    }

    fn stage(&self, item: &Item, warnings: &mut Vec<String>) -> Result<Stage, Refusal> {
        let sign = &self.sign;
        let mut stage = Stage::new(sign.columns() as usize, sign.rows() as usize, sign.palette());
        if let Some(color) = &item.color {
            stage = stage.color_srgb(self.color(color, warnings).map_err(|it| it.at("color"))?);
        }
        if let Some(color) = &item.background {
            stage = stage
                .background_srgb(self.color(color, warnings).map_err(|it| it.at("background"))?);
        }
        match (&item.sound, sign.plays_audio()) {
            (Some(_), true) => stage = stage.carrying_sound(sign),
            (Some(_), false) => {
                warnings.push("this sign takes its sound from its own input".into())
            }
            (None, _) => {}
        }
        Ok(item.scroll.into_iter().fold(stage, Stage::scroll))
    }

    /// The nearest that the panel has, since a color picker or an automation cannot know which.
    fn color(&self, name: &str, warnings: &mut Vec<String>) -> Result<Srgb, Refusal> {
        let (wanted, palette) =
            (name.parse::<Srgb>().map_err(Refusal::invalid)?, self.sign.palette());
        let nearest = palette.nearest(wanted.0);
        if palette == Palette::TrueColor || wanted == nearest.into() {
            return Ok(wanted);
        }
        warnings.push(format!("this panel cannot show {wanted}, and shows {nearest} for it"));
        Ok(nearest.into())
    }
}
