//! The sign with the `fine` modulator: what its 120 MHz clock adds to the 12 MHz part.

use glowcast_spec::Design;
use glowcast_spec::pins::{Change, Levels};
use glowcast_spec::sign::fine::SLOTS;
use glowcast_spec::sign::{SignParams, pins};

use super::design::Sign;
use super::modulator::{Fine, Modulator};
use crate::{Model, step_through};

const PERIOD: u64 = SLOTS as u64;
/// From an edge of the slow clock until its first slot is on the pin.
const DELAY: u32 = 5;

pub(super) struct FineSign {
    slow: Sign,
    /// The slow part's outputs.
    levels: Levels,
    /// `oe_n` in the dark.
    dark: Levels,
    locked: bool,
    /// `locked` at the last two edges, newest in bit 0.
    lock_history: u8,
    /// Edges up to and including the next of the slow clock, if the lock holds.
    wait: u64,
    /// The light now in bit 0, and what is to come above it.
    light: i32,
    slow_inputs: Vec<Change>,
    slow_outputs: Vec<Change>,
}

impl FineSign {
    pub fn new(params: &SignParams, slow: Sign) -> Self {
        Self {
            levels: slow.outputs(),
            slow,
            dark: params.pinout().rest_high & pins::OE_N.mask(),
            locked: true,
            lock_history: 0,
            wait: 1,
            light: 0,
            slow_inputs: Vec::new(),
            slow_outputs: Vec::new(),
        }
    }

    fn modulator(&mut self) -> &mut Modulator {
        self.slow.modulator.as_mut().expect("it has the fine modulator")
    }

    fn fine(&mut self) -> &mut Fine {
        self.modulator().fine().expect("it has the fine modulator")
    }

    fn is_steady(&self) -> bool {
        self.lock_history == 0b11 * u8::from(self.locked)
    }

    /// Queues the slots of the slow cycle that has just begun.
    #[inline]
    fn load(&mut self, cycle: u64) {
        let (slots, is_lit) =
            (self.fine().slots(cycle), self.levels & pins::OE_N.mask() != self.dark);
        self.light = self.light & !(-1 << DELAY) | (slots * i32::from(is_lit)) << DELAY;
    }

    /// How many edges leave the light as it is, if nothing more is queued.
    #[inline]
    fn light_stays_for(&self) -> u64 {
        match self.light ^ self.light >> 1 {
            0 => u64::MAX,
            flips => flips.trailing_zeros().into(),
        }
    }

    /// Plays the queued light from edge `from` to edge `to`.
    #[inline]
    fn shine(&mut self, mut from: u64, to: u64, log: &mut Vec<Change>) {
        while let stays = self.light_stays_for()
            && stays < to - from
        {
            from += stays + 1;
            self.light >>= stays + 1;
            log.push(Change { at: from, levels: self.outputs() });
        }
        self.light >>= (to - from).min(31);
    }
}

impl Model for FineSign {
    fn drive(&mut self, inputs: Levels) {
        self.locked = pins::LOCKED.is_high(inputs);
        self.slow.drive(inputs);
    }

    fn tick(&mut self) {
        let runs = self.lock_history & 0b10 != 0;
        self.lock_history = (self.lock_history << 1 | u8::from(self.locked)) & 0b11;
        self.light >>= 1;
        if self.wait > 1 {
            self.wait -= 1;
        } else if runs {
            self.slow.tick();
            (self.levels, self.wait) = (self.slow.outputs(), PERIOD);
            let cycle = self.modulator().now();
            self.load(cycle);
        } else {
            self.light &= !(-1 << DELAY);
        }
    }

    #[inline]
    fn outputs(&self) -> Levels {
        self.levels & !pins::OE_N.mask() | (self.dark ^ pins::OE_N.put(self.light & 1 != 0))
    }

    fn skip(&mut self, limit: u64) -> u64 {
        let edges = limit.min(self.wait - 1).min(self.light_stays_for());
        let edges = if self.is_steady() { edges } else { 0 };
        self.wait -= edges;
        self.light >>= edges;
        edges
    }

    fn can_play(&self) -> bool {
        self.slow.can_play()
    }

    fn play(&mut self, inputs: &[Change], edges: u64, log: &mut Vec<Change>) {
        let stays_locked = inputs.iter().all(|it| pins::LOCKED.is_high(it.levels));
        if !(self.locked && self.is_steady() && stays_locked) {
            return step_through(self, inputs, edges, log);
        }
        // Counted from a period before the next slow edge, slow edge `n` is at `n * PERIOD`.
        let (ahead, first_cycle) = (PERIOD - self.wait, self.modulator().now());
        let cycles = (ahead + edges) / PERIOD;
        let slowed = |input: &Change| Change { at: (ahead + input.at) / PERIOD, ..*input };
        self.slow_inputs.clear();
        self.slow_inputs.extend(inputs.iter().map(slowed));
        let mut changes = std::mem::take(&mut self.slow_outputs);
        self.slow.play(&self.slow_inputs, cycles, &mut changes);

        let (mut coming, mut ran) = (&changes[..], 0);
        loop {
            let flip = self.fine().next_flip() - first_cycle;
            if self.light_stays_for() == u64::MAX {
                // Until either carrier flips, the slow pins only need their new times.
                let (oe_n, light) = (pins::OE_N.mask(), self.outputs() & pins::OE_N.mask());
                let is_plain = |it: &&Change| it.at < flip && (it.levels ^ self.levels) & oe_n == 0;
                let plain;
                (plain, coming) = coming.split_at(coming.iter().take_while(is_plain).count());
                log.extend(plain.iter().map(|change| Change {
                    at: change.at * PERIOD - ahead,
                    levels: change.levels & !oe_n | light,
                }));
                self.levels = plain.last().map_or(self.levels, |it| it.levels);
            }
            let cycle = coming.first().map_or(flip, |change| change.at.min(flip));
            if cycle > cycles {
                break;
            }
            let at = cycle * PERIOD - ahead;
            self.shine(ran, at - 1, log);
            let before = self.outputs();
            if let [change, rest @ ..] = coming
                && change.at == cycle
            {
                (self.levels, coming) = (change.levels, rest);
            }
            self.light >>= 1;
            self.load(first_cycle + cycle);
            if self.outputs() != before {
                log.push(Change { at, levels: self.outputs() });
            }
            ran = at;
        }
        self.shine(ran, edges, log);
        changes.clear();
        (self.wait, self.slow_outputs) = (PERIOD - (ahead + edges) % PERIOD, changes);
    }
}
