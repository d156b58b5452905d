//! The sign with the `fine` modulator: what its 120 MHz clock adds to the 12 MHz part.

use glowcast_spec::Design;
use glowcast_spec::pins::{Change, Levels};
use glowcast_spec::sign::fine::SLOTS;
use glowcast_spec::sign::{SignParams, pins};

use super::shutter::SLOTS_OFFSET;
use crate::{Model, step_through};

pub(super) const PERIOD: u64 = SLOTS as u64;
/// From an edge of the slow clock until its first slot is on the pin.
const DELAY: u32 = 5;
/// What the slow part says about the light, in place of which the pin has the slots in turn.
const LIGHT: Levels = pins::OE_N.mask() | Levels::MAX << SLOTS_OFFSET;

pub(super) struct FineSign<M> {
    slow: M,
    /// The slow part's outputs.
    levels: Levels,
    /// `oe_n` in the dark.
    dark: Levels,
    /// The pin that carries the slow clock, if there is one.
    clock_pin: Levels,
    locked: bool,
    /// `locked` at the last two edges, newest in bit 0.
    lock_history: u8,
    /// Edges up to and including the next of the slow clock, if the lock holds.
    pub wait: u64,
    /// The light now in bit 0, and what is to come above it.
    light: i32,
    slow_inputs: Vec<Change>,
    slow_outputs: Vec<Change>,
}

impl<M: Model> FineSign<M> {
    pub fn new(params: &SignParams, slow: M) -> Self {
        Self {
            levels: slow.outputs(),
            slow,
            dark: params.pinout().rest_high & pins::OE_N.mask(),
            clock_pin: pins::ADC_SCKI.put(params.has_adc()),
            locked: true,
            lock_history: 0,
            wait: 1,
            light: 0,
            slow_inputs: Vec::new(),
            slow_outputs: Vec::new(),
        }
    }

    fn is_steady(&self) -> bool {
        self.lock_history == 0b11 * u8::from(self.locked)
    }

    /// Whether the slow clock runs without a break, with these inputs to come.
    pub fn stays_locked(&self, inputs: &[Change]) -> bool {
        self.locked && self.is_steady() && inputs.iter().all(|it| pins::LOCKED.is_high(it.levels))
    }

    /// Queues the slots of the slow cycle that has just begun.
    #[inline]
    fn load(&mut self) {
        // The last slot repeats for ever, so a cycle that is all lit or all dark needs no more loads.
        let unused = i32::BITS - SLOTS;
        let slots = ((self.levels >> SLOTS_OFFSET) as i32) << unused >> unused;
        self.light = self.light & !(-1 << DELAY) | slots << DELAY;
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

impl<M: Model> Model for FineSign<M> {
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
            self.load();
        } else {
            self.light &= !(-1 << DELAY);
        }
    }

    #[inline]
    fn outputs(&self) -> Levels {
        let clock = if self.wait > PERIOD / 2 { self.clock_pin } else { 0 };
        self.levels & !LIGHT | (self.dark ^ pins::OE_N.put(self.light & 1 != 0)) | clock
    }

    fn skip(&mut self, limit: u64) -> u64 {
        let still =
            if self.clock_pin == 0 { self.wait - 1 } else { (self.wait - 1) % (PERIOD / 2) };
        let edges = limit.min(still).min(self.light_stays_for());
        let edges = if self.is_steady() { edges } else { 0 };
        self.wait -= edges;
        self.light >>= edges;
        edges
    }

    fn can_play(&self) -> bool {
        self.slow.can_play()
    }

    fn play(&mut self, inputs: &[Change], edges: u64, log: &mut Vec<Change>) {
        if !self.stays_locked(inputs) {
            return step_through(self, inputs, edges, log);
        }
        // Counted from a period before the next slow edge, slow edge `n` is at `n * PERIOD`.
        let ahead = PERIOD - self.wait;
        let cycles = (ahead + edges) / PERIOD;
        let slowed = |input: &Change| Change { at: (ahead + input.at) / PERIOD, ..*input };
        self.slow_inputs.clear();
        self.slow_inputs.extend(inputs.iter().map(slowed));
        let mut changes = std::mem::take(&mut self.slow_outputs);
        self.slow.play(&self.slow_inputs, cycles, &mut changes);

        let (mut coming, mut ran) = (&changes[..], 0);
        loop {
            if self.light_stays_for() == u64::MAX {
                // Until the light changes, the slow pins only need their new times.
                let light = self.outputs() & LIGHT;
                let is_plain = |it: &&Change| (it.levels ^ self.levels) & LIGHT == 0;
                let plain;
                (plain, coming) = coming.split_at(coming.iter().take_while(is_plain).count());
                log.extend(plain.iter().map(|change| Change {
                    at: change.at * PERIOD - ahead,
                    levels: change.levels & !LIGHT | light,
                }));
                self.levels = plain.last().map_or(self.levels, |it| it.levels);
            }
            let Some(change) = coming.split_off_first() else { break };
            let at = change.at * PERIOD - ahead;
            self.shine(ran, at - 1, log);
            let before = self.outputs();
            self.levels = change.levels;
            self.light >>= 1;
            self.load();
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
