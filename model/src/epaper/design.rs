//! The `epaper` design.

use glowcast_spec::epaper::{EpaperParams, pins};
use glowcast_spec::pins::Levels;
use glowcast_spec::sign::pins::{RX, TX};

use super::loader::Loader;
use super::scheduler::{Scheduler, Strike};
use crate::sign::SerialLink;
use crate::{Model, Modelled};

struct Epaper {
    rx: bool,
    link: SerialLink,
    loader: Loader,
    scheduler: Scheduler,
    /// The strike under way, and the edges since it was latched.
    strike: Option<(Strike, u32)>,
    busy: bool,
}

impl Model for Epaper {
    fn drive(&mut self, inputs: Levels) {
        self.rx = RX.is_high(inputs);
    }

    fn tick(&mut self) {
        let (fetched, grants) = (self.loader.fetched.take(), self.scheduler.grants());
        let mut wants = fetched.is_some() || self.loader.is_open;
        let restarts = self.link.tick(self.rx, |queue| {
            wants |= !queue.is_empty();
            if grants && fetched.is_none() {
                self.loader.fetched = queue.read();
            }
        });
        let timer_idle = self.strike.is_none();
        self.busy = wants || self.scheduler.is_working || !timer_idle;
        let fired = self.scheduler.tick(&mut self.loader, wants, timer_idle);
        let going_on = self.strike.filter(|(strike, edges)| *edges < strike.clocks);
        self.strike =
            fired.map(|strike| (strike, 0)).or(going_on.map(|(strike, edges)| (strike, edges + 1)));
        if fetched.is_some_and(|byte| self.loader.take(byte)) {
            self.scheduler.start_again();
        }
        if restarts {
            self.loader.restart();
        }
    }

    fn outputs(&self) -> Levels {
        let timer = match self.strike {
            None => 0,
            Some((_, 0)) => pins::LATCH.mask(),
            Some((strike, _)) => if strike.erases { pins::ERASE } else { pins::WRITE }.mask(),
        };
        timer | self.scheduler.pins | pins::BUSY.put(self.busy) | TX.put(self.link.tx())
    }

    fn skip(&mut self, limit: u64) -> u64 {
        let is_quiet =
            self.link.is_idle(self.rx) && self.loader.fetched.is_none() && !self.loader.is_open;
        if !is_quiet || !self.scheduler.is_waiting(self.strike.is_none()) {
            return 0;
        }
        match &mut self.strike {
            None if !self.busy => limit,
            Some((strike, edges @ 1..)) => {
                let skipped = limit.min((strike.clocks - *edges).into());
                *edges += skipped as u32;
                skipped
            }
            _ => 0,
        }
    }
}

impl Modelled for EpaperParams {
    fn model(&self) -> impl Model + use<> {
        Epaper {
            rx: true,
            link: SerialLink::for_bytes(self.identity()),
            loader: Loader::new(self),
            scheduler: Scheduler::new(self),
            strike: None,
            busy: false,
        }
    }
}
