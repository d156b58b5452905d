//! `glowcast emulate sign`.

mod records;
mod screen;

use std::path::PathBuf;

use anyhow::Result;
use glowcast_sim::engine::EngineKind;
use glowcast_spec::time::to_seconds;

use super::stand_in::{StandIn, too_slow};
use super::{Ears, Hardware, Room};
use crate::emulator::{Cable, Line, Pace, STEP};
use crate::{console, interrupt};
use records::{PictureLog, Recorder};
use screen::Screen;

#[derive(clap::Args)]
pub(crate) struct Emulation {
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
        let mut board = StandIn::power_up(&self.hardware.design()?)?;
        let optics = self.room.optics();
        let mut ears = || {
            Ears::facing(board.rig.retina(), &optics, self.hardware.receiver(), EngineKind::Model)
        };
        let mut recorder =
            self.record.as_deref().map(|to| Recorder::new(to, ears()?)).transpose()?;
        let mut cable = Cable::plug_in(&self.line, self.room.seed)?;
        let mut log = self.pictures.as_deref().map(PictureLog::create).transpose()?;
        console::say(cable.path().display());

        let (mut screen, mut pace) = (Screen::new(), Pace::start());
        let end = self.line.end();
        let mut step = || -> Result<bool> {
            let until = end.min(board.engine.now() + STEP);
            cable.exchange(
                &mut board.engine,
                (&mut board.rig.line, &mut board.rig.replies),
                until,
            )?;
            board.run(until)?;
            let rig = &mut board.rig;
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
                console::warn(too_slow(share));
            }
            Ok(until < end && !interrupt::pressed())
        };
        // Whatever stops the board, the recording so far is kept.
        let outcome = std::iter::repeat_with(&mut step).find(|more| !matches!(more, Ok(true)));
        let StandIn { engine, rig, .. } = &mut board;
        rig.retina().glimpse().into_iter().for_each(|(_, frame)| screen.show(frame));
        screen.finish();
        console::say(format_args!("ran for {} s", to_seconds(engine.now())));
        if let Some(recorder) = recorder {
            console::wrote(&recorder.finish(rig.retina(), engine.now())?);
        }
        outcome.transpose().map(drop)
    }
}
