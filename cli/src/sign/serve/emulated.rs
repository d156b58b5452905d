//! The sign that `serve` runs when it has no board, with a receiver before it.

use std::error::Error;
use std::time::Duration;

use anyhow::{Result, ensure};
use glowcast_host::sign::Streamer;
use glowcast_server::{Sign, Witness};
use glowcast_sim::engine::EngineKind;
use glowcast_sim::sign::receiver::Optics;
use glowcast_spec::receiver::ReceiverParams;
use glowcast_spec::sign::{Frame, SignParams};
use glowcast_spec::time::to_duration;

use crate::console;
use crate::emulator::{Pace, STEP};
use crate::session::LONGEST_RUN;
use crate::sign::ears::{Ears, describe};
use crate::sign::stand_in::{StandIn, too_slow};

pub(super) struct Emulated {
    sign: SignParams,
    receiver: Option<ReceiverParams>,
    optics: Optics,
    board: StandIn,
    ears: Ears,
    pace: Option<Pace>,
    sound: Vec<f32>,
}

impl Emulated {
    pub(super) fn new(
        sign: SignParams,
        receiver: Option<ReceiverParams>,
        optics: Optics,
        is_paced: bool,
    ) -> Result<Self> {
        let mut board = StandIn::power_up(&sign)?;
        let ears = Ears::facing(board.rig.retina(), &optics, receiver, EngineKind::Model)?;
        Ok(Self {
            sign,
            receiver,
            optics,
            board,
            ears,
            pace: is_paced.then(Pace::start),
            sound: Vec::new(),
        })
    }

    fn step(&mut self, streamer: &mut Streamer) -> Result<()> {
        let StandIn { engine, rig, .. } = &mut self.board;
        let (now, until) = (engine.now(), engine.now() + STEP);
        ensure!(
            now < LONGEST_RUN,
            "the emulated sign has run as long as its clock can, and starts again"
        );
        streamer.receive(&rig.replies.take(now))?;
        while rig.line.free_at() < until
            && let Some(frame) = streamer.transmit_live(to_duration(now))?
        {
            rig.line.send(engine, &frame);
        }
        self.board.run(until)?;
        let retina = self.board.rig.retina();
        retina.take_pictures();
        self.sound = self.ears.hear(retina, None)?;
        let share = self.pace.as_mut().and_then(|pace| pace.wait_for(until));
        share.map(too_slow).into_iter().for_each(console::warn);
        Ok(())
    }
}

impl Sign for Emulated {
    fn turn(&mut self, streamer: &mut Streamer) -> Result<Duration, Box<dyn Error>> {
        if let Err(cause) = self.step(streamer) {
            *self = Self::new(self.sign, self.receiver, self.optics.clone(), self.pace.is_some())?;
            return Err(cause.into());
        }
        Ok(to_duration(STEP))
    }

    fn witness(&mut self) -> Option<&mut dyn Witness> {
        Some(self)
    }
}

impl Witness for Emulated {
    fn take_frame(&mut self) -> Option<Frame> {
        self.board.rig.retina().take_frames().pop().map(|(_, frame)| frame)
    }

    fn take_sound(&mut self) -> Vec<f32> {
        std::mem::take(&mut self.sound)
    }

    fn stand_at(&mut self, distance_m: f64) {
        let mut optics = self.optics.clone();
        optics.distance_m = distance_m;
        match self.ears.aim(&optics, self.board.rig.retina()) {
            Ok(()) => self.optics = optics,
            Err(cause) => console::warn(cause),
        }
    }

    fn place(&self) -> (f64, String) {
        (self.optics.distance_m, describe(self.ears.sight()))
    }
}
