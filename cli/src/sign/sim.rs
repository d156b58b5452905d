//! `glowcast sim sign`.

use std::time::Duration;

use anyhow::Result;
use glowcast_host::audio::Audio;
use glowcast_host::sign::Show;
use glowcast_spec::sign::{Color, Picture};
use glowcast_spec::time::{MILLISECOND, Picos, SECOND, from_seconds, to_seconds};
use glowcast_testbench::sign::{Scenario, VIEW};
use serde_json::json;

use super::Hardware;
use super::content::Content;
use super::listener::{Listener, Room};
use crate::report::leds;
use crate::session::{Findings, LONGEST_RUN, Session, SimOptions};

/// Long enough for the link to connect and a picture to arrive.
const SHORTEST: Picos = 100 * MILLISECOND;
/// A show with no sound runs for one loop, or this long.
const LONGEST_LOOP: Picos = 30 * SECOND;
/// More than the sign's audio queue holds.
const TAIL: Picos = 50 * MILLISECOND;

#[derive(clap::Args, Default)]
pub(crate) struct Sim {
    #[command(flatten)]
    content: Content,
    #[command(flatten)]
    hardware: Hardware,
    #[command(flatten)]
    room: Room,
}

impl Sim {
    pub(crate) fn run(&self, options: &SimOptions) -> Result<()> {
        let sign = self.hardware.design()?;
        let (show, audio) = (self.content.show(&sign)?, self.content.audio()?);
        let length =
            options.seconds.unwrap_or_else(|| natural_length(show.as_ref(), audio.as_ref()));
        let mut session = Session::start(&sign, VIEW, options, length)?;
        session.warn(show.iter().flat_map(Show::warnings).cloned());
        let mut listener = Listener::new(&self.room, &mut session.out)?;
        let mut scenario = Scenario::new(&sign, show, audio.unwrap_or_else(Audio::silence));

        let (width, height) = (sign.columns() as usize, sign.rows() as usize);
        let mut picture = Picture::from_fn(width, height, |_, _| Color::Off);
        session.show(0, leds::paint(&picture))?;
        let mut end = length;
        while session.engine.now() < end {
            session.run(end, |session, until| {
                scenario.run(&mut session.engine, until)?;
                for (at, seen) in scenario.retina().take_pictures() {
                    session.show(at, leds::paint(&seen))?;
                    picture = seen;
                }
                listener.hear(scenario.retina())
            })?;
            // A file may not know its own length.
            if options.seconds.is_none() && !scenario.audio_ended_before(end - TAIL) {
                end = LONGEST_RUN.min(end + TAIL);
            }
        }
        session.warn(scenario.audio().warnings());

        let (link, scans) = (scenario.link(), scenario.retina().scans());
        let refresh_hz = scans as f64 / to_seconds(end);
        let mut findings = Findings::default()
            .figure("Refresh rate", format!("{refresh_hz:.0} Hz"))
            .figure("Audio underruns", link.underruns)
            .report(json!({
                "refresh_hz": refresh_hz,
                "underruns": link.underruns,
                "damaged_frames": link.damaged,
                "pixels": picture.letters(),
            }));
        let sections = listener.finish(end, &mut findings)?;
        session.finish(findings, sections)
    }
}

fn natural_length(show: Option<&Show>, audio: Option<&Audio>) -> Picos {
    let picos = |length: Option<Duration>| from_seconds(length.unwrap_or_default().as_secs_f64());
    let length = match audio {
        Some(audio) => picos(audio.duration()).saturating_add(TAIL),
        None => picos(show.and_then(Show::cycle)).min(LONGEST_LOOP),
    };
    length.clamp(SHORTEST, LONGEST_RUN)
}
