//! `glowcast emulate sign`.

mod cable;
mod pace;
mod records;
mod screen;

use std::path::PathBuf;

use anyhow::Result;
use glowcast_sim::engine::{Engine, EngineKind};
use glowcast_sim::sign::Rig;
use glowcast_sim::sign::vco::Vco;
use glowcast_spec::sign::pins;
use glowcast_spec::time::{MILLISECOND, Picos, to_seconds};

use super::{Ears, Hardware, Room};
use crate::session::{LONGEST_RUN, seconds};
use crate::{console, interrupt};
use cable::{Cable, Line};
use pace::Pace;
use records::{PictureLog, Recorder};
use screen::Screen;

/// How often bytes pass between the model and the port: a full-speed USB frame.
const STEP: Picos = MILLISECOND;

#[derive(clap::Args)]
pub(crate) struct Emulation {
    /// Stop after this much of the board's time [default: at Ctrl-C, or after 12 hours]
    #[arg(long, value_name = "S", value_parser = seconds, allow_negative_numbers = true)]
    seconds: Option<Picos>,
    /// Write what the optical receiver hears to a WAV file
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// Write every picture as it is shown, as one line of JSON
    #[arg(long, value_name = "FILE")]
    pictures: Option<PathBuf>,
    #[command(flatten)]
    line: Line,
    #[command(flatten)]
    hardware: Hardware,
    #[command(flatten)]
    room: Room,
}

impl Emulation {
    pub(crate) fn run(&self) -> Result<()> {
        interrupt::defer();
        let sign = self.hardware.design()?;
        let (mut engine, mut rig) = (Engine::new(&sign, EngineKind::Model)?, Rig::new(&sign));
        rig.retina().keep_frames();
        let mut vco = (!sign.plays_audio()).then(Vco::default);
        let optics = self.room.optics();
        let mut ears = || Ears::facing(rig.retina(), &optics, self.hardware.receiver(), EngineKind::Model);
        let mut recorder = self.record.as_deref().map(|to| Recorder::new(to, ears()?)).transpose()?;
        let mut cable = Cable::plug_in(&self.line, self.room.seed)?;
        let mut log = self.pictures.as_deref().map(PictureLog::create).transpose()?;
        console::say(cable.path().display());

        let (mut screen, mut pace) = (Screen::new(), Pace::start());
        let end = self.seconds.unwrap_or(LONGEST_RUN);
        let mut step = || -> Result<bool> {
            let until = end.min(engine.now() + STEP);
            cable.exchange(&mut engine, &mut rig, until)?;
            if let Some(vco) = &mut vco {
                hum(vco, &mut engine, until);
            }
            rig.run(&mut engine, until)?;
            match &mut recorder {
                Some(recorder) => recorder.listen(rig.retina(), None)?,
                None => drop(rig.retina().drain_light()),
            }
            for (at, picture) in rig.retina().take_pictures() {
                log.as_mut().map(|log| log.add(at, &picture)).transpose()?;
            }
            rig.retina().take_frames().into_iter().for_each(|(_, frame)| screen.show(frame));
            screen.refresh();
            if let Some(share) = pace.wait_for(until) {
                screen.make_way();
                console::warn(format_args!(
                    "this computer runs the board at only {:.0}% of real time, so it scrolls in \
                     bigger steps and its sound lasts longer",
                    100.0 * share
                ));
            }
            Ok(until < end && !interrupt::pressed())
        };
        // Whatever stops the board, the recording so far is kept.
        let outcome = std::iter::repeat_with(&mut step).find(|more| !matches!(more, Ok(true)));
        rig.retina().glimpse().into_iter().for_each(|(_, frame)| screen.show(frame));
        screen.finish();
        console::say(format_args!("ran for {} s", to_seconds(engine.now())));
        if let Some(recorder) = recorder {
            console::wrote(&recorder.finish(rig.retina(), engine.now())?);
        }
        outcome.transpose().map(drop)
    }
}

/// Gives a sign with no modulator of its own a silent carrier, up to time `until`.
fn hum(vco: &mut Vco, engine: &mut Engine, until: Picos) {
    let mut edges = Vec::new();
    while vco.horizon() <= until {
        vco.feed(&[0; 8], &mut edges);
    }
    edges.into_iter().for_each(|(at, level)| engine.schedule(at, pins::CARRIER, level));
}
