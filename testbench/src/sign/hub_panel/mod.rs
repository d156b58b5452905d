//! A chain of HUB08 or HUB75 panels: shift registers, latches and a row decoder.

use std::hint::select_unpredictable;

use glowcast_spec::pins::Levels;
use glowcast_spec::sign::HubParams;
use glowcast_spec::sign::pins::{ADDRESS, COLORS, LATCH, OE_N, SHIFT_CLOCK};
use glowcast_spec::time::{NANOSECOND, Picos};

use super::Retina;
use super::heat::{Heat, LONGEST_FLASH};
use super::line::{Line, MOST_COLUMNS, Shape};
use crate::Violation;
use crate::engine::Change;

/// Half a period of the fastest shift clock that such panels take, 15 MHz. It serves also for the
/// set-up and hold of the data, and for the width of the latch pulse.
const SHORTEST: Picos = 33 * NANOSECOND;
const COLOR_PINS: Levels = 0x3F << COLORS[0].offset();
const ROW_PINS: Levels = OE_N.mask() | LATCH.mask() | ADDRESS.mask();

/// When the last change of each kind is far enough in the past.
#[derive(Clone, Debug, Default)]
struct Settled {
    colors: Picos,
    shift_clock: Picos,
    latch: Picos,
    /// The address and the latches, for the light to come on.
    row: Picos,
    /// The dark, for the row to change.
    dark: Picos,
}

/// Shows what its pins tell it to, and fails on ghosting and on bad timing.
///
/// Its parameters say how it is wired, so a sign built with others shows wrong colors or nothing.
#[derive(Clone, Debug)]
pub struct HubPanel {
    params: HubParams,
    levels: Option<Levels>,
    /// The LEDs of a column that each value of the six color pins stands for.
    leds: [u8; 64],
    /// A ring of the columns shifted in, and the place of the next.
    shifted: [u8; MOST_COLUMNS],
    next: usize,
    latches: Line,
    clocks_in_latch: u32,
    /// The latch pulse began before the dead time was over.
    latched_early: bool,
    /// Whether each register of every FM6126A has been given its value.
    set_up: [bool; 2],
    lit_since: Option<Picos>,
    dead_time: Picos,
    settled: Settled,
    heat: Heat,
    retina: Retina,
}

impl HubPanel {
    /// A dark chain, whose registers hold anything.
    pub fn new(params: &HubParams) -> Self {
        let leds = std::array::from_fn(|pins| leds_of(params, pins as u8));
        let shape = Shape::new(params.columns(), params.rows(), params.layout().rows());
        let mut panel = Self {
            params: *params,
            levels: None,
            leds,
            shifted: std::array::from_fn(|column| leds[column * 37 % 64]),
            next: 0,
            latches: Line::DARK,
            clocks_in_latch: 0,
            latched_early: false,
            set_up: [!params.has_fm6126a(); 2],
            lit_since: None,
            // A change in the very picosecond of an edge of the light is never in the dark.
            dead_time: (u64::from(params.dead_time_ns()) * NANOSECOND).saturating_sub(1).max(1),
            settled: Settled::default(),
            heat: Heat::new(shape.scan_rows),
            retina: Retina::new(shape),
        };
        panel.latches = panel.chain();
        panel
    }

    /// Its light.
    pub fn retina(&mut self) -> &mut Retina {
        &mut self.retina
    }

    /// Sees the outputs change.
    ///
    /// # Errors
    /// If the row or the latches change in or near the light, a row is lit for too long or too
    /// often, or a pulse is short.
    #[inline]
    pub fn see(&mut self, Change { at, levels }: Change) -> Result<(), Violation> {
        let before = self.levels.replace(levels).unwrap_or(levels);
        let changed = levels ^ before;
        let (data_moves, clock_moves) = (changed & COLOR_PINS != 0, SHIFT_CLOCK.is_high(changed));
        let rises = SHIFT_CLOCK.is_high(changed & levels);

        // The data is as good as random, so nothing here branches on it.
        let clock_is_fresh = at < self.settled.shift_clock;
        let too_soon = clock_is_fresh & data_moves & SHIFT_CLOCK.is_high(before);
        Violation::when(too_soon, at, "the data changes just after the shift clock")?;
        Violation::when(clock_is_fresh & clock_moves, at, "the shift clock is over 15 MHz")?;
        let settles = at.saturating_add(SHORTEST);
        self.settled.colors = select_unpredictable(data_moves, settles, self.settled.colors);
        if clock_moves {
            self.settled.shift_clock = settles;
        }
        if rises {
            let unsettled = at < self.settled.colors || LATCH.is_high(changed);
            Violation::when(unsettled, at, "the shift clock rises as its inputs change")?;
            let pins = (levels & COLOR_PINS) >> COLORS[0].offset();
            self.shifted[self.next % MOST_COLUMNS] = self.leds[pins as usize];
            self.next = self.next.wrapping_add(1);
            self.clocks_in_latch += u32::from(LATCH.is_high(levels));
        }
        if changed & ROW_PINS == 0 && at > 0 { Ok(()) } else { self.see_row(at, before, levels) }
    }

    /// Lets time pass with no change.
    ///
    /// # Errors
    /// If a row has been lit for too long.
    pub fn wait(&self, now: Picos) -> Result<(), Violation> {
        let deadline = self.lit_since.map_or(Picos::MAX, |since| since + LONGEST_FLASH);
        Violation::when(now > deadline, deadline, "a row has been lit for 100 us")
    }

    fn see_row(&mut self, at: Picos, before: Levels, levels: Levels) -> Result<(), Violation> {
        let changed = levels ^ before;
        let is_lit = OE_N.is_high(levels) == self.params.inverts_oe();
        self.wait(at)?;
        if let Some(since) = self.lit_since.take_if(|_| !is_lit) {
            let row = (ADDRESS.get(before) as u32 % self.params.layout().rows()) as usize;
            let line = if self.set_up == [true; 2] { &self.latches } else { &Line::DARK };
            self.heat.flash(since, at, row)?;
            self.retina.flash(since, at, row, line);
            self.settled.dark = at + self.dead_time;
        }
        let in_light = self.lit_since.is_some() || at < self.settled.dark;
        if ADDRESS.is_high(changed) {
            Violation::when(in_light, at, "the row changes in the light, and would ghost")?;
            self.settled.row = at + self.dead_time;
        }
        if LATCH.is_high(changed) {
            // Writing a register changes no LED, so it needs the dark and no dead time. Which kind
            // of pulse this is shows only as it ends.
            let register = self.register_of_pulse().filter(|_| !LATCH.is_high(levels));
            let may_be_for_one =
                register.is_some() || (LATCH.is_high(levels) && self.params.has_fm6126a());
            let was_early =
                std::mem::replace(&mut self.latched_early, in_light && LATCH.is_high(levels));
            let ghosts =
                if may_be_for_one { self.lit_since.is_some() } else { in_light || was_early };
            Violation::when(ghosts, at, "the latches change in the light, and would ghost")?;
            Violation::when(at < self.settled.latch, at, "the latch pulse is too short")?;
            self.settled.latch = at + SHORTEST;
            if let Some(register) = register {
                self.write_register(register);
            } else if !LATCH.is_high(levels) {
                (self.latches, self.settled.row) = (self.chain(), at + self.dead_time);
                self.retina.reload(at);
            }
            self.clocks_in_latch = 0;
        }
        if is_lit && self.lit_since.is_none() {
            let early = at < self.settled.row || LATCH.is_high(levels);
            Violation::when(early, at, "the light comes on as the row changes, and would ghost")?;
            self.lit_since = Some(at);
        }
        Ok(())
    }

    /// The register of an FM6126A that a latch pulse of this many clocks is for.
    fn register_of_pulse(&self) -> Option<usize> {
        let mut registers = HubParams::FM6126A_SET_UP.iter().filter(|_| self.params.has_fm6126a());
        registers.position(|&(_, clocks)| clocks == self.clocks_in_latch)
    }

    fn write_register(&mut self, register: usize) {
        let word = HubParams::FM6126A_SET_UP[register].0;
        let wanted =
            (0..16).rev().cycle().map(|bit| self.params.color_pins() * (word >> bit & 1) as u8);
        let held = self.chain().0.into_iter().take(self.params.columns() as usize);
        self.set_up[register] = held.zip(wanted).all(|(held, wanted)| held == wanted);
    }

    /// What the shift registers hold. The oldest has reached the leftmost column.
    fn chain(&self) -> Line {
        let columns = self.params.columns() as usize;
        let (wrapped, oldest) =
            self.shifted.split_at(self.next.wrapping_sub(columns) % MOST_COLUMNS);
        let (mut line, unwrapped) = (Line::DARK, columns.min(oldest.len()));
        line.0[..unwrapped].copy_from_slice(&oldest[..unwrapped]);
        line.0[unwrapped..columns].copy_from_slice(&wrapped[..columns - unwrapped]);
        line
    }
}

/// The LEDs of a column that these levels of the color pins turn on.
fn leds_of(params: &HubParams, pins: u8) -> u8 {
    let on = if params.inverts_data() { !pins } else { pins } & params.color_pins();
    let led = |pin: u8| pin / 3 * 3 + params.color_order().leds()[usize::from(pin % 3)];
    (0..6).map(|pin| (on >> pin & 1) << led(pin)).sum()
}

#[cfg(test)]
mod tests {
    use glowcast_spec::sign::Connector;

    use super::*;

    const DARK: Levels = OE_N.mask();

    /// What a panel says to these levels, each at its time in nanoseconds, after a dark start.
    fn complaint(steps: &[(u64, Levels)]) -> String {
        let mut panel = HubPanel::new(&HubParams::new(Connector::Hub75, 32, 16).unwrap());
        let mut changes = [(0, DARK)]
            .iter()
            .chain(steps)
            .map(|&(ns, levels)| Change { at: ns * NANOSECOND, levels });
        changes
            .try_for_each(|change| panel.see(change))
            .map_or_else(|error| error.what, |()| "".into())
    }

    #[test]
    fn the_row_and_the_latches_may_change_only_well_inside_the_dark() {
        let (next, latch) = (ADDRESS.put(1u8), LATCH.mask());
        let row_change = |before: u64, after: u64| {
            let at = 2000 + before;
            complaint(&[
                (1000, 0),
                (2000, DARK),
                (at, DARK | next | latch),
                (at + 50, DARK | next),
                (at + 50 + after, next),
            ])
        };
        assert_eq!(row_change(250, 250), "");
        assert!(row_change(240, 250).starts_with("the row changes in the light"));
        assert!(row_change(250, 240).starts_with("the light comes on as the row changes"));
        assert!(
            complaint(&[(1000, 0), (2000, latch)]).starts_with("the latches change in the light")
        );
    }

    #[test]
    fn short_pulses_and_unsettled_data_are_violations() {
        let (clock, red) = (DARK | SHIFT_CLOCK.mask(), COLORS[0].mask());
        assert_eq!(complaint(&[(100, DARK | red), (140, clock | red), (180, DARK)]), "");
        assert!(complaint(&[(100, clock | red)]).contains("as its inputs change"));
        assert!(complaint(&[(100, clock), (110, clock | red)]).contains("just after"));
        assert!(complaint(&[(100, clock), (130, DARK)]).contains("15 MHz"));
        assert!(complaint(&[(100, DARK | LATCH.mask()), (110, DARK)]).contains("too short"));
    }

    #[test]
    fn a_row_may_neither_stay_lit_nor_take_much_more_than_its_share() {
        assert!(complaint(&[(10, 0), (200_000, DARK)]).contains("100 us"));
        let flashes = |ns: u64| -> Vec<_> {
            (1..3000).flat_map(|n| [(10_000 * n, 0), (10_000 * n + ns, DARK)]).collect()
        };
        assert_eq!(complaint(&flashes(5000 / 8)), "");
        assert!(complaint(&flashes(3460)).contains("its share"));
    }
}
