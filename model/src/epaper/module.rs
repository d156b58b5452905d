//! `epaper --panel ssd1680`.

use glowcast_spec::epaper::module::script::{Step, script};
use glowcast_spec::epaper::module::{self, MOST_PARTIALS, ModuleParams, TICK_MS, Update};
use glowcast_spec::pins::Levels;
use glowcast_spec::sign::link::Dialect;
use glowcast_spec::sign::pins::{RX, TX};
use glowcast_spec::time::OSCILLATOR_HZ;

use crate::serial::UartReceiver;
use crate::sign::SerialLink;
use crate::{Model, Modelled};

const TICK_CLOCKS: u32 = OSCILLATOR_HZ / 1000 * TICK_MS;
/// The edges from the start of one byte on the SPI bus until it can take the next.
const BYTE_CLOCKS: u32 = 35;

/// An update that has begun.
struct Job {
    update: Update,
    /// What is left of it, the next step last.
    steps: Vec<Step>,
    lacks_filler: bool,
    /// The edges that this step has had. It does nothing in the first.
    elapsed: u32,
    /// The bytes of both planes that have come.
    pixels: u32,
    was_busy: bool,
    has_failed: bool,
}

impl Job {
    fn running(&self) -> Option<Step> {
        self.steps.last().copied().filter(|_| self.elapsed > 0)
    }
}

struct Module {
    params: ModuleParams,
    inputs: Levels,
    /// BUSY at the last two edges, newest first.
    history: [bool; 2],
    /// It stands in for the link's own, so that it can skip.
    uart: UartReceiver,
    link: SerialLink,
    fetched: Option<u8>,
    job: Option<Job>,
    partials_left: u8,
    may_settle: bool,
    /// The last byte for the module, whether it was data, and the edges since it was taken.
    spi: (u8, bool, u32),
    resets: bool,
    busy: bool,
}

impl Module {
    fn begin(&mut self, code: u8) -> Job {
        let asked = Update::ALL.into_iter().find(|&it| it as u8 == code).unwrap_or(Update::Full);
        let update = match (asked, self.partials_left, std::mem::take(&mut self.may_settle)) {
            (Update::Partial, 0, _) => Update::Full,
            (Update::Settle, _, false) => Update::Skim,
            _ => asked,
        };
        self.partials_left = if update == Update::Partial { self.partials_left - 1 } else { 0 };
        let steps = script(&self.params, update).into_iter().rev().collect();
        Job {
            update,
            steps,
            lacks_filler: true,
            elapsed: 0,
            pixels: 0,
            was_busy: false,
            has_failed: false,
        }
    }

    fn plane_bytes(&self) -> u32 {
        self.params.row_bytes() * self.params.size().1
    }

    /// One edge of a job. Gives it back unless it is over.
    fn work(&mut self, mut job: Job, fetched: Option<u8>, spi_ready: bool) -> Option<Job> {
        if job.lacks_filler {
            job.lacks_filler = fetched.is_none();
            return Some(job);
        }
        let is_done = match (job.running(), fetched) {
            (Some(Step::End), _) => {
                if !job.has_failed {
                    self.may_settle = job.update == Update::Skim;
                    self.partials_left += MOST_PARTIALS * u8::from(job.update == Update::Full);
                }
                return None;
            }
            (Some(step @ (Step::Command(byte) | Step::Data(byte))), _) if spi_ready => {
                self.spi = (byte, step == Step::Data(byte), 0);
                true
            }
            (Some(Step::Plane), Some(byte)) => {
                (self.spi, job.pixels) = ((byte, true, 0), job.pixels + 1);
                job.pixels.is_multiple_of(self.plane_bytes())
            }
            (Some(Step::Reset), _) => job.elapsed == TICK_CLOCKS,
            (Some(step @ (Step::Wait | Step::Finish)), _) => {
                let is_free = !self.history[1] && (step == Step::Wait || job.was_busy);
                job.was_busy |= step == Step::Finish && self.history[1];
                let gives_up = job.elapsed == self.params.patience_ms() / TICK_MS * TICK_CLOCKS;
                job.has_failed |= gives_up && !is_free;
                gives_up || (is_free && job.elapsed.is_multiple_of(TICK_CLOCKS))
            }
            _ => false,
        };
        job.steps.pop_if(|_| is_done);
        job.elapsed = if is_done { 0 } else { job.elapsed.saturating_add(1) };
        Some(job)
    }
}

impl Model for Module {
    fn drive(&mut self, inputs: Levels) {
        self.inputs = inputs;
    }

    fn tick(&mut self) {
        let (fetched, spi_ready) = (self.fetched.take(), self.spi.2 == BYTE_CLOCKS);
        let running = self.job.as_ref().and_then(Job::running);
        let has_room = self.job.as_ref().is_none_or(|job| job.lacks_filler)
            || (running == Some(Step::Plane) && spi_ready);
        let is_committed =
            self.job.as_ref().is_some_and(|job| job.pixels == 2 * self.plane_bytes());
        (self.busy, self.resets) =
            (self.job.is_some() || fetched.is_some(), running == Some(Step::Reset));
        self.link.uart.received = self.uart.received;
        self.uart.tick(RX.is_high(self.inputs));
        let restarts = self.link.tick(true, |queue| {
            self.busy |= !queue.is_empty();
            if has_room && fetched.is_none() {
                self.fetched = queue.read();
            }
        });
        self.spi.2 = BYTE_CLOCKS.min(self.spi.2 + 1);
        self.job = match self.job.take() {
            Some(job) => self.work(job, fetched, spi_ready),
            None => fetched.map(|code| self.begin(code)),
        };
        if restarts {
            (self.fetched, self.job) = (None, self.job.take().filter(|_| is_committed));
        }
        self.history = [module::PANEL_BUSY.is_high(self.inputs), self.history[0]];
    }

    fn outputs(&self) -> Levels {
        let (byte, is_data, edges) = self.spi;
        TX.put(self.link.tx())
            | module::SPI_CLOCK.put(edges < 32 && edges % 4 >= 2)
            | module::SPI_DATA.put(u16::from(byte) << (edges / 4) & 0x80 != 0)
            | module::CS_N.put(edges >= 33)
            | module::DC.put(is_data)
            | module::RESET_N.put(!self.resets)
            | module::BUSY.put(self.busy)
    }

    /// Skips while it waits for time to pass, or for the PC.
    fn skip(&mut self, limit: u64) -> u64 {
        let panel_busy = module::PANEL_BUSY.is_high(self.inputs);
        let is_quiet =
            self.link.is_idle(true) && self.fetched.is_none() && self.spi.2 == BYTE_CLOCKS;
        if !is_quiet || self.history != [panel_busy; 2] || self.busy != self.job.is_some() {
            return 0;
        }
        let mut edges = limit.min(self.uart.idle_for(RX.is_high(self.inputs)));
        if let Some(job) = self.job.as_mut().filter(|job| !job.lacks_filler) {
            match job.running().filter(|_| job.elapsed > 1) {
                Some(Step::Plane) => {}
                Some(step @ (Step::Reset | Step::Wait | Step::Finish))
                    if step != Step::Finish || job.was_busy || !panel_busy =>
                {
                    edges =
                        edges.min((job.elapsed.next_multiple_of(TICK_CLOCKS) - job.elapsed).into());
                    job.elapsed += edges as u32;
                }
                _ => return 0,
            }
        }
        self.uart.skip(edges);
        edges
    }
}

impl Modelled for ModuleParams {
    boxed_model!();

    fn model(&self) -> impl Model + use<> {
        Module {
            params: *self,
            inputs: RX.mask(),
            history: [false; 2],
            uart: UartReceiver::new(Dialect::FIRST.clocks_per_bit()),
            link: SerialLink::for_bytes(self.identity()),
            fetched: None,
            job: None,
            partials_left: 0,
            may_settle: false,
            spi: (0, false, BYTE_CLOCKS),
            resets: false,
            busy: false,
        }
    }
}
