//! `glowcast sim sign`.

use std::time::Duration;

use anyhow::{Context, Result};
use glowcast_host::audio::Audio;
use glowcast_host::sign::{MAX_FLASH_BYTES, Show};
use glowcast_sim::sign::{Scenario, view};
use glowcast_sim::trace::View;
use glowcast_spec::sign::SignParams;
use glowcast_spec::time::{MILLISECOND, Picos, SECOND, from_seconds, to_duration};
use serde_json::json;

use super::content::Content;
use super::hardware::real_panel;
use super::standalone::store;
use super::{Audience, Ears, Hardware, Room};
use crate::session::{LONGEST_RUN, Session, SimOptions};

/// Long enough for the link to connect and a picture to arrive.
const SHORTEST: Picos = 100 * MILLISECOND;
/// A show with no sound runs for one loop, or this long.
const LONGEST_LOOP: Picos = 30 * SECOND;

#[derive(clap::Args, Default)]
pub(crate) struct Sim {
    #[command(flatten)]
    content: Content,
    #[command(flatten)]
    hardware: Hardware,
    /// Plug in a panel with these options in place of the sign's own, and see what goes wrong
    #[arg(long, value_name = "OPTIONS", allow_hyphen_values = true)]
    real_panel: Option<String>,
    #[command(flatten)]
    room: Room,
}

impl Sim {
    /// The example content on the best sign.
    pub(crate) fn demo() -> Self {
        Self { hardware: Hardware::full_color(), ..Self::default() }
    }

    pub(crate) fn view(&self) -> Result<View> {
        Ok(view(&self.hardware.design()?))
    }

    pub(crate) fn run(&self, options: &SimOptions) -> Result<()> {
        let sign = self.hardware.design()?;
        let real = self.real_panel.as_deref().map(|options| {
            real_panel(&sign.hub_panel().context("it needs --panel hub08 or hub75")?, options)
        });
        let real = real.transpose().context("--real-panel")?;
        let mut video = None;
        let (mut scenario, length, warnings) = if sign.has_flash() {
            let (stored, warnings) = store(&self.content, &sign, MAX_FLASH_BYTES)?;
            let length = picos(Some(stored.check_time() + stored.length())).max(SHORTEST);
            let mut scenario = Scenario::standalone(&sign, &stored);
            let live = if sign.has_adc() { self.content.audio()? } else { None };
            let length = live.as_ref().map_or(length, |it| length_of(&sign, it).max(length));
            live.into_iter().for_each(|audio| scenario.play_into_adc(audio));
            (scenario, length, warnings)
        } else {
            let (show, audio) = (self.content.show(&sign)?, self.content.audio()?);
            let one_loop = picos(show.as_ref().and_then(Show::cycle)).clamp(SHORTEST, LONGEST_LOOP);
            video = show.clone().filter(|_| self.content.has_video());
            let whole_video = picos(video.as_ref().and_then(Show::cycle)).min(LONGEST_RUN);
            let length =
                audio.as_ref().map_or(one_loop, |it| length_of(&sign, it)).max(whole_video);
            let warnings = show.iter().flat_map(Show::warnings).cloned().collect();
            (Scenario::new(&sign, show, audio.unwrap_or_else(Audio::silence)), length, warnings)
        };
        let length = options.seconds.unwrap_or(length);
        let mut session = Session::start(&sign, view(&sign), options, length)?;
        session.warn(warnings);
        real.iter().for_each(|panel| scenario.swap_panel(panel));
        let seen = real.map_or(sign, |panel| sign.retold(panel));
        let (optics, receiver) = (self.room.optics(), self.hardware.receiver());
        let ears = Ears::facing(scenario.retina(), &optics, receiver, options.engine)?;
        let mut audience = Audience::new(&seen, ears, optics, &mut session.out)?;

        audience.viewer.look(scenario.retina());
        session.show(0, audience.viewer.paint_latest())?;
        play(&sign, &mut session, options, length, |session, until| {
            scenario.run(&mut session.engine, until)?;
            for (at, frame) in audience.attend(&mut scenario)?.frames {
                session.show(at, audience.viewer.paint(&frame))?;
            }
            if video.as_ref().is_some_and(|video| !video.has_ended(to_duration(until))) {
                return Ok(None);
            }
            // A stored loop's length is known, so the run never has to wait for its end.
            Ok(if scenario.has_pc() { scenario.audio_ended() } else { Some(0) })
        })?;
        session.warn(video.iter().flat_map(Show::playback_warnings).collect::<Vec<_>>());
        if let Some((at, frame)) = scenario.retina().glimpse() {
            session.show(at, audience.viewer.paint(&frame))?;
        }
        session.caption = "The panel flashes too fast to see, and the timing of its flashes \
            carries the sound below.";
        audience.finish(session, &mut scenario, json!({}))
    }
}

/// How long a sign takes to play a sound, as far as that is known ahead.
pub(crate) fn length_of(sign: &SignParams, audio: &Audio) -> Picos {
    let waking = if sign.has_adc() { 200 * MILLISECOND } else { 0 };
    picos(audio.duration()).saturating_add(waking + tail(sign)).clamp(SHORTEST, LONGEST_RUN)
}

/// More than the sign's audio queue holds.
fn tail(sign: &SignParams) -> Picos {
    MILLISECOND * if sign.plays_plans() { 100 } else { 50 }
}

/// Runs for `length` and, unless the user set that, on to the end of a sound whose file did not
/// know its own length. `advance` returns when the sound ran out, once it has.
pub(crate) fn play(
    sign: &SignParams,
    session: &mut Session,
    options: &SimOptions,
    length: Picos,
    mut advance: impl FnMut(&mut Session, Picos) -> Result<Option<Picos>>,
) -> Result<()> {
    let (mut end, mut ended) = (length, None);
    while session.engine.now() < end {
        session.run(end, |session, until| advance(session, until).map(|at| ended = at))?;
        if options.seconds.is_none() && ended.is_none_or(|at| at + tail(sign) > end) {
            end = LONGEST_RUN.min(end + tail(sign));
        }
    }
    Ok(())
}

fn picos(length: Option<Duration>) -> Picos {
    from_seconds(length.unwrap_or_default().as_secs_f64())
}
