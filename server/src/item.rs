//! One thing to show, with its sound and its duration.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::dial::{Clock, Deadline, Dial};
use crate::refusal::Refusal;

/// The sound that needs no file.
pub(crate) const TUNE: &str = "tune";
const SECONDS: RangeInclusive<f64> = 0.1..=86_400.0;

/// As a request gives it and the state keeps it. Files are named by their ids.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Item {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub picture: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub video: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub clock: Option<Clock>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub countdown: Option<Deadline>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub color: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub background: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scroll: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sound: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seconds: Option<f64>,
    /// Its text goes over a scene, on a panel that has the colors for it.
    #[serde(skip)]
    pub is_welcome: bool,
}

pub(crate) enum Content<'a> {
    Text(&'a str),
    Picture(&'a str),
    Video(&'a str),
    Dial(Dial),
}

impl Item {
    /// What a sign plays until it is given something.
    pub fn welcome() -> Self {
        let text = Some("glowcast: this sign talks!".into());
        Self { text, sound: Some(TUNE.into()), is_welcome: true, ..Self::default() }
    }

    /// What it shows, if it is well formed.
    pub fn content(&self) -> Result<Content<'_>, Refusal> {
        if let Some(seconds) = self.seconds.filter(|it| !SECONDS.contains(it)) {
            let (least, most) = SECONDS.into_inner();
            return Err(Refusal::invalid(format!(
                "seconds: give {least} to {most}, not {seconds:?}"
            )));
        }
        let given = [
            self.text.as_deref().map(Content::Text),
            self.picture.as_deref().map(Content::Picture),
            self.video.as_deref().map(Content::Video),
            self.clock.map(Dial::Clock).map(Content::Dial),
            self.countdown.map(Dial::Countdown).map(Content::Dial),
        ];
        let mut given = given.into_iter().flatten();
        match (given.next(), given.next()) {
            (Some(content), None) => Ok(content),
            _ => Err(Refusal::invalid(
                "give exactly one of text, picture, video, clock and countdown",
            )),
        }
    }

    pub fn uses(&self, file: &str) -> bool {
        [&self.picture, &self.video, &self.sound].iter().any(|id| id.as_deref() == Some(file))
    }
}
