//! Sliders and keys between the driver conductors and the return lines.

use std::collections::BTreeMap;

use glowcast_spec::pins::Pin;
use glowcast_spec::switches::pins::{SCL, SDA_OUT};
use glowcast_spec::switches::{BOUNCE, Key};
use glowcast_spec::time::{MICROSECOND, Picos};
use rand::{RngExt, SeedableRng};

use super::Lm75;
use crate::Random;
use crate::Violation;
use crate::engine::{Change, Engine};

const LINES: usize = 8;

/// Where the board has diodes, each with its anode toward the conductor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Diodes {
    /// One at every contact, so that no switch affects another.
    #[default]
    PerContact,
    /// One between each conductor and all of its contacts. Safe, but current can sneak from line to line.
    PerConductor,
    /// None, as the patent draws it. Two contacts on one line short two drivers.
    None,
}

/// What a slider's wiper touches. Positions count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wiper {
    /// Nothing.
    Open,
    /// One conductor.
    On(u8),
    /// This conductor and the next.
    Bridging(u8),
}

impl Wiper {
    /// A bit for each conductor that it touches.
    pub fn contacts(self) -> u64 {
        let from = |position: u8, bits: u64| bits.checked_shl(u32::from(position).wrapping_sub(1));
        match self {
            Self::Open => None,
            Self::On(position) => from(position, 0b1),
            Self::Bridging(position) => from(position, 0b11),
        }
        .unwrap_or(0)
    }
}

/// Some contacts of one line take new states.
#[derive(Clone, Copy, Debug)]
struct Move {
    line: usize,
    affected: u64,
    closed: u64,
}

/// The switches on up to eight return lines, each line pulled low. Plan their moves, then [`run`](Self::run).
#[derive(Clone, Debug)]
pub struct Switches {
    /// The board's diodes.
    pub diodes: Diodes,
    /// How long each move that is planned from now on bounces. At first, the longest allowed.
    pub bounce: Picos,
    conductors: Pin,
    returns: Pin,
    random: Random,
    planned: BTreeMap<Picos, Vec<Move>>,
    closed: [u64; LINES],
    levels: u8,
}

impl Switches {
    /// Open switches between two ports. `seed` decides how they bounce.
    pub fn new(conductors: Pin, returns: Pin, seed: u64) -> Self {
        Self {
            diodes: Diodes::default(),
            bounce: BOUNCE.as_micros() as u64 * MICROSECOND,
            conductors,
            returns,
            random: Random::seed_from_u64(seed),
            planned: BTreeMap::new(),
            closed: [0; LINES],
            levels: 0,
        }
    }

    /// Puts a slider somewhere at time `at`, with no bounce.
    ///
    /// # Panics
    /// When it is run, if `line` is over 7.
    pub fn place(&mut self, at: Picos, line: usize, wiper: Wiper) {
        self.plan(at, Move { line, affected: u64::MAX, closed: wiper.contacts() });
    }

    /// A slider leaves where it was at time `at`, and bounces on its new contacts.
    pub fn slide(&mut self, at: Picos, line: usize, wiper: Wiper) {
        let contacts = wiper.contacts();
        self.chatter(at, Move { line, affected: u64::MAX, closed: contacts }, contacts);
    }

    /// A key first touches at time `at`, and first lets go `hold` later. It bounces both times.
    pub fn press(&mut self, at: Picos, key: Key, hold: Picos) {
        let (line, contact) = (key.line() as usize, 1 << (key.position() - 1));
        for (at, closed) in [(at, contact), (at + hold.max(self.bounce + 1), 0)] {
            self.chatter(at, Move { line, affected: contact, closed }, contact);
        }
    }

    /// A bit for each conductor that is now joined to `line`.
    pub fn closed(&self, line: usize) -> u64 {
        self.closed.get(line).copied().unwrap_or(0)
    }

    /// Runs the design up to time `until`, and answers its conductors. Its changes are left to be drained.
    ///
    /// # Errors
    /// If closed switches join a high driver to a low one.
    pub fn run(&mut self, engine: &mut Engine, until: Picos) -> Result<(), Violation> {
        self.run_with(engine, until, None)
    }

    /// The same, with any `sensor` answering on its bus.
    ///
    /// # Errors
    /// Also if the sensor is abused.
    #[doc(hidden)]
    pub fn run_with(
        &mut self,
        engine: &mut Engine,
        until: Picos,
        mut sensor: Option<&mut Lm75>,
    ) -> Result<(), Violation> {
        let bus = if sensor.is_some() { SCL.mask() | SDA_OUT.mask() } else { 0 };
        loop {
            let now = engine.now();
            while let Some(due) = self.planned.first_entry().filter(|due| *due.key() <= now) {
                for Move { line, affected, closed } in due.remove() {
                    self.closed[line] = self.closed[line] & !affected | closed;
                }
            }
            let levels = self.answer(now, self.conductors.get(engine.outputs()))?;
            if std::mem::replace(&mut self.levels, levels) != levels {
                engine.schedule(now, self.returns, levels);
            }
            if now >= until {
                return Ok(());
            }
            let next = self.planned.first_key_value().map_or(until, |(at, _)| until.min(*at));
            let before = engine.outputs();
            engine.run_to_change(next, self.conductors.mask() | bus);
            let change = Change { at: engine.now(), levels: engine.outputs() };
            if let Some(sensor) = sensor.as_mut().filter(|_| (before ^ change.levels) & bus != 0) {
                sensor.answer(engine, change)?;
            }
        }
    }

    fn plan(&mut self, at: Picos, change: Move) {
        self.planned.entry(at).or_default().push(change);
    }

    /// Each of `contacts` opens and closes at random until the bounce is over.
    fn chatter(&mut self, at: Picos, last: Move, contacts: u64) {
        self.plan(at, last);
        // Some contacts buzz, and some rock slowly enough to look steady for two sweeps.
        let longest = self.bounce / self.random.random_range(1..=16) + 1;
        let mut elapsed = self.random.random_range(1..=longest);
        while elapsed < self.bounce {
            let closed = contacts & self.random.random::<u64>();
            self.plan(at + elapsed, Move { closed, ..last });
            elapsed += self.random.random_range(1..=longest);
        }
        self.plan(at + self.bounce, last);
    }

    fn answer(&self, now: Picos, high: u64) -> Result<u8, Violation> {
        let mut levels = 0;
        for (line, &contacts) in self.closed.iter().enumerate() {
            let mut joined = contacts;
            if self.diodes != Diodes::PerContact {
                for _ in 1..LINES {
                    joined = self
                        .closed
                        .iter()
                        .filter(|it| *it & joined != 0)
                        .fold(0, |all, it| all | it);
                }
            }
            let shorted = self.diodes == Diodes::None && joined & high != 0 && joined & !high != 0;
            Violation::when(shorted, now, "closed switches join a high conductor to a low one")?;
            levels |= u8::from(joined & high != 0) << line;
        }
        Ok(levels)
    }
}
