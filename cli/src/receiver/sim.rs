//! `glowcast sim receiver`.

use std::ops::Range;

use anyhow::Result;
use glowcast_host::audio::Audio;
use glowcast_host::sign::Show;
use glowcast_sim::receiver::{Beam, Scenario, VIEW};
use glowcast_sim::sign;
use glowcast_spec::sign::Modulator;
use glowcast_spec::time::{Picos, SECOND, from_seconds};

use super::Hardware;
use super::listener::Listener;
use crate::session::{Session, SimOptions};
use crate::sign::{Content, PanelOptions, Room, length_of, play};

#[derive(clap::Args)]
pub(crate) struct Sim {
    #[command(flatten)]
    content: Content,
    #[command(flatten)]
    hardware: Hardware,
    #[command(flatten)]
    room: Room,
    #[command(flatten)]
    source: Source,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The sign and its beam")]
struct Source {
    /// What makes the sign's carrier, as for `sign`
    #[arg(long, default_value_t = Modulator::Fine)]
    modulator: Modulator,
    /// How much faster the sign's oscillator runs than the receiver's
    #[arg(long, default_value_t = Beam::default().ppm, allow_negative_numbers = true)]
    ppm: f64,
    /// Block the beam between two times, in seconds. Repeat it for more
    #[arg(long, value_name = "FROM,TO", value_parser = span, allow_hyphen_values = true)]
    block: Vec<Range<Picos>>,
    /// The comparator's random pulses a second while the beam is blocked [default: none]
    #[arg(long, value_name = "HZ", requires = "block", allow_negative_numbers = true)]
    chatter: Option<f64>,
    #[command(flatten)]
    panel: PanelOptions,
}

fn span(text: &str) -> Result<Range<Picos>, &'static str> {
    let time = |text: &str| text.trim().parse().ok().filter(|&it| it >= 0.0).map(from_seconds);
    let span = text.split_once(',').and_then(|(from, to)| Some(time(from)?..time(to)?));
    span.filter(|span| !span.is_empty()).ok_or("give a time and a later one in seconds, like 1,1.5")
}

impl Sim {
    pub(crate) fn run(&self, options: &SimOptions) -> Result<()> {
        let receiver = self.hardware.design()?;
        let sign = self.source.panel.sign(self.source.modulator)?;
        let mut beam = Beam::default();
        (beam.optics, beam.ppm) = (self.room.optics(), self.source.ppm);
        beam.blocked.clone_from(&self.source.block);
        beam.chatter_hz = self.source.chatter.unwrap_or(0.0);

        let (show, audio) = (self.content.show(&sign)?, self.content.audio()?);
        let length =
            options.seconds.unwrap_or(audio.as_ref().map_or(SECOND, |it| length_of(&sign, it)));
        let warnings: Vec<_> = show.iter().flat_map(Show::warnings).cloned().collect();
        let playing = sign::Scenario::new(&sign, show, audio.unwrap_or_else(Audio::silence));
        let mut scenario = Scenario::new(&sign, playing, &beam)?;

        let mut session = Session::start(&receiver, VIEW, options, length)?;
        session.warn(warnings);
        let mut listener = Listener::new(&sign, &mut session)?;
        play(&sign, &mut session, options, length, |session, until| {
            scenario.run(&mut session.engine, until)?;
            listener.attend(session, &mut scenario)?;
            Ok(scenario.sign.audio_ended())
        })?;
        session.warn(scenario.sign.audio().warnings());
        listener.finish(session, &beam)
    }
}
