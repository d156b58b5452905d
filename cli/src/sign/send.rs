//! `glowcast send`, for the sign.

use std::io::{IsTerminal, stdin};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use glowcast_host::audio::Audio;
use glowcast_host::sign::{Sender, Show, Streamer};
use glowcast_host::text::Encoding;
use glowcast_spec::time::{Picos, to_duration};

use super::connection::{Connection, Trial};
use super::content::Content;
use super::feed::Feed;
use crate::session::seconds;
use crate::{console, interrupt};

/// The dimmest for which a show can work out its own warning.
const DIM_PERCENT: u8 = 10;

#[derive(clap::Args)]
pub(crate) struct Broadcast {
    /// The board's serial port, or the one that `emulate` prints
    #[arg(long, value_name = "PATH", required = true)]
    port: Option<PathBuf>,
    /// Show each line of standard input [default: if it is no terminal, and there is no text, image or video]
    #[arg(long, conflicts_with_all = ["text", "image", "video", "pattern"])]
    stdin: bool,
    /// The least time for each of those lines [default: 1, or one pass if it scrolls]
    #[arg(long, value_name = "S", value_parser = seconds, allow_negative_numbers = true)]
    #[arg(conflicts_with_all = ["text", "image", "video", "pattern"])]
    hold: Option<Picos>,
    /// Each line's encoding, such as windows-1250 [default: told from its bytes]
    #[arg(long, value_name = "NAME", conflicts_with_all = ["text", "image", "video", "pattern"])]
    encoding: Option<Encoding>,
    /// Stop after this long [default: when there is nothing more to send]
    #[arg(long, value_name = "S", value_parser = seconds, allow_negative_numbers = true)]
    seconds: Option<Picos>,
    /// Set the sign's brightness, from 0 to 100, until its next reset. Alone, it does only that
    #[arg(long, value_name = "PERCENT", value_parser = clap::value_parser!(u8).range(..=100))]
    brightness: Option<u8>,
    #[command(flatten)]
    content: Content,
    #[command(flatten)]
    trial: Trial,
}

impl Broadcast {
    pub(crate) fn run(&self) -> Result<()> {
        interrupt::defer();
        self.send()?;
        if interrupt::pressed() { interrupt::exit() } else { Ok(()) }
    }

    fn send(&self) -> Result<()> {
        let content = &self.content;
        let port = self.port.as_deref().context("a sign needs --port")?;
        let reads_lines = self.stdin || (content.leaves_stdin_free() && !stdin().is_terminal());
        let (font, sound) = content.open_files()?;
        let Some(Connection { mut sender, mut streamer, mut sign, .. }) =
            Connection::open(port, &self.trial)?
        else {
            return Ok(());
        };
        let port = port.display();
        ensure!(
            !content.has_audio_file() || sign.plays_audio(),
            "{port}: this sign was built with `--modulator external`, so it cannot play --audio; \
             feed the sound to its VCO, or build it with another modulator"
        );

        if let Some(percent) = self.brightness {
            streamer.set_brightness(percent);
            while streamer.link().took_brightness().is_none() && !interrupt::pressed() {
                sender.turn(&mut streamer)?;
            }
            let remedy = match sign.plays_audio() {
                true => "its bitstream is too old for that: build and flash it again",
                false => "its external carrier's duty sets it",
            };
            let is_refused = streamer.link().took_brightness() == Some(false);
            ensure!(!is_refused, "{port}: this sign cannot change its brightness; {remedy}");
            console::say(format_args!("{port}: brightness {percent}%"));
            // A script that only dims must not wait for its standard input.
            if !content.is_given() && !self.stdin && self.hold.is_none() {
                return Ok(());
            }
            sign = sign.with_brightness(percent.max(DIM_PERCENT).into())?;
            if percent < DIM_PERCENT && sound.is_some() {
                console::warn(format_args!(
                    "{percent}% may be too little light to carry the sound"
                ));
            }
        }

        let font = font.unwrap_or_else(|| Content::built_in_font(&sign));
        let (mut feed, mut video) = (None, None);
        if reads_lines {
            feed = Some(Feed::start(
                content.stage(&sign),
                font,
                self.hold.map(to_duration),
                self.encoding,
            )?);
        } else if let Some(show) = content.show_in(&sign, &font)? {
            show.warnings().iter().for_each(console::warn);
            video = content.has_video().then(|| show.clone());
            streamer.set_show(show);
        }
        let example = || (content.is_example() && !reads_lines).then(Audio::tune);
        if let Some(sound) = sound.or_else(example) {
            streamer.set_audio(sound);
        }

        let outcome = self.stream(&mut sender, &mut streamer, feed);
        streamer.audio().warnings().iter().for_each(console::warn);
        video.iter().flat_map(Show::playback_warnings).for_each(console::warn);
        let figures = streamer.link().figures();
        let rows = [
            ("Audio underruns", figures.underruns),
            ("Damaged frames", figures.damaged),
            ("Frames sent again", figures.resent),
            ("Board resets", streamer.link().connections() - 1),
        ];
        console::table(&rows.map(|(name, count)| (name.to_owned(), count.to_string())));
        outcome
    }

    fn stream(
        &self,
        sender: &mut Sender,
        streamer: &mut Streamer,
        mut feed: Option<Feed>,
    ) -> Result<()> {
        let (start, limit) = (Instant::now(), self.seconds.map_or(Duration::MAX, to_duration));
        while !interrupt::pressed() && start.elapsed() < limit {
            let next: Option<Show> = match &mut feed {
                Some(feed) if streamer.show_has_begun() => feed.next_show()?,
                _ => None,
            };
            next.into_iter().for_each(|show| streamer.set_show(show));
            if streamer.is_done() && feed.as_ref().is_none_or(Feed::has_ended) {
                break;
            }
            sender.turn(streamer)?;
        }
        Ok(())
    }
}
