//! The `epaper` design.

use glowcast_spec::epaper::{EpaperParams, pins};
use glowcast_spec::pins::{Change, Levels};
use glowcast_spec::sign::link::Dialect;
use glowcast_spec::sign::pins::{RX, TX};

use super::loader::Loader;
use super::scheduler::{Scheduler, Strike};
use crate::serial::UartReceiver;
use crate::sign::SerialLink;
use crate::{Model, Modelled};

struct Epaper {
    rx: bool,
    /// It stands in for the link's own, so that it can run ahead.
    uart: UartReceiver,
    arrivals: Vec<(u64, u8)>,
    link: SerialLink,
    loader: Loader,
    scheduler: Scheduler,
    /// The strike under way, and the edges since it was latched.
    strike: Option<(Strike, u32)>,
    busy: bool,
}

impl Epaper {
    /// An edge of all but the UART, which had `arrived` before it.
    #[inline]
    fn step(&mut self, arrived: Option<u8>) {
        let (fetched, grants) = (self.loader.fetched.take(), self.scheduler.grants());
        let mut wants = fetched.is_some() || self.loader.is_open;
        self.link.uart.received = arrived;
        let restarts = self.link.tick(true, |queue| {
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

    /// Whether the link and the loader have nothing to do until a byte arrives.
    #[inline]
    fn is_listening(&self) -> bool {
        self.link.is_idle(true) && self.loader.fetched.is_none()
    }

    /// How many edges leave `busy` and the timer's pins alone, if the scheduler only waits or shifts.
    #[inline]
    fn steady_for(&self) -> u64 {
        match self.strike {
            None if self.busy == (self.loader.is_open || self.scheduler.is_working) => u64::MAX,
            Some((strike, edges @ 1..)) => (strike.clocks - edges).into(),
            _ => 0,
        }
    }

    /// Passes up to `limit` edges from edge `ran`, in which no byte arrives, and returns how many.
    #[inline]
    fn leap(&mut self, ran: u64, limit: u64, log: &mut Vec<Change>) -> u64 {
        let limit = if self.is_listening() { limit.min(self.steady_for()) } else { 0 };
        if limit == 0 {
            return 0;
        }
        let others = self.outputs() ^ self.scheduler.pins;
        let edges = match self.scheduler.is_waiting(self.loader.is_open, self.strike.is_none()) {
            true => limit,
            false => self.scheduler.shift_for(limit, |edge, pins| {
                log.push(Change { at: ran + edge, levels: others | pins });
            }),
        };
        if let Some((_, since_latch)) = &mut self.strike {
            *since_latch += edges as u32;
        }
        edges
    }
}

impl Model for Epaper {
    fn drive(&mut self, inputs: Levels) {
        self.rx = RX.is_high(inputs);
    }

    fn tick(&mut self) {
        let arrived = self.uart.received;
        self.uart.tick(self.rx);
        self.step(arrived);
    }

    #[inline]
    fn outputs(&self) -> Levels {
        let timer = match self.strike {
            None => 0,
            Some((_, 0)) => pins::LATCH.mask(),
            Some((strike, _)) => if strike.erases { pins::ERASE } else { pins::WRITE }.mask(),
        };
        timer | self.scheduler.pins | pins::BUSY.put(self.busy) | TX.put(self.link.tx())
    }

    fn skip(&mut self, limit: u64) -> u64 {
        if !self.scheduler.is_waiting(self.loader.is_open, self.strike.is_none()) {
            return 0;
        }
        let edges = self.leap(0, limit.min(self.uart.idle_for(self.rx)), &mut Vec::new());
        self.uart.skip(edges);
        edges
    }

    fn can_play(&self) -> bool {
        true
    }

    /// The UART runs ahead, and the rest leaps from one byte to the next.
    fn play(&mut self, inputs: &[Change], edges: u64, log: &mut Vec<Change>) {
        let mut arrivals = std::mem::take(&mut self.arrivals);
        self.uart.play(RX, &mut self.rx, inputs, edges, &mut arrivals);
        let (mut waiting, mut ran) = (arrivals.drain(..).peekable(), 0);
        loop {
            let last_quiet = waiting.peek().map_or(edges, |(at, _)| at - 1);
            ran += self.leap(ran, last_quiet - ran, log);
            if ran == edges {
                break;
            }
            ran += 1;
            let before = self.outputs();
            self.step(waiting.next_if(|(at, _)| *at == ran).map(|(_, byte)| byte));
            let levels = self.outputs();
            log.extend((levels != before).then_some(Change { at: ran, levels }));
        }
        drop(waiting);
        self.arrivals = arrivals;
    }
}

impl Modelled for EpaperParams {
    boxed_model!();

    fn model(&self) -> impl Model + use<> {
        Epaper {
            rx: true,
            uart: UartReceiver::new(Dialect::FIRST.clocks_per_bit()),
            arrivals: Vec::new(),
            link: SerialLink::for_bytes(self.identity()),
            loader: Loader::new(self),
            scheduler: Scheduler::new(self),
            strike: None,
            busy: false,
        }
    }
}
