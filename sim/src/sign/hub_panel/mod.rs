//! A chain of HUB08 or HUB75 panels: shift registers, latches and the chips that choose a row.

mod columns;
mod copper;
mod rows;

use std::hint::select_unpredictable;

use glowcast_spec::pins::Levels;
use glowcast_spec::sign::HubParams;
use glowcast_spec::sign::pins::{ADDRESS, COLORS, LATCH, OE_N, SHIFT_CLOCK};
use glowcast_spec::time::{NANOSECOND, Picos};

use super::Retina;
use super::heat::{Heat, LONGEST_FLASH};
use crate::Violation;
use crate::engine::Change;
use columns::ColumnChips;
use rows::RowChips;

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
    inverts_oe: bool,
    is_strict: bool,
    levels: Option<Levels>,
    columns: ColumnChips,
    rows: RowChips,
    lit_since: Option<Picos>,
    dead_time: Picos,
    settled: Settled,
    heat: Heat,
    retina: Retina,
}

impl HubPanel {
    /// A dark chain, whose registers hold anything.
    pub fn new(params: &HubParams) -> Self {
        let shape = copper::shape(params);
        Self {
            inverts_oe: params.inverts_oe(),
            is_strict: true,
            levels: None,
            columns: ColumnChips::new(params, shape.columns),
            rows: RowChips::new(params.row_select(), shape.scan_rows),
            lit_since: None,
            // A change in the very picosecond of an edge of the light is never in the dark.
            dead_time: (u64::from(params.dead_time_ns()) * NANOSECOND).saturating_sub(1).max(1),
            settled: Settled::default(),
            heat: Heat::new(shape.scan_rows),
            retina: Retina::new(shape),
        }
    }

    /// One that never fails, and shows what it makes of a sign that was built for another.
    pub(super) fn forgiving(params: &HubParams) -> Self {
        let mut panel = Self { is_strict: false, ..Self::new(params) };
        panel.retina.expect_planes();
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
    /// often or with another, or a pulse is short.
    #[inline]
    pub fn see(&mut self, Change { at, levels }: Change) -> Result<(), Violation> {
        let is_first = self.levels.is_none();
        let before = self.levels.replace(levels).unwrap_or(levels);
        if is_first {
            self.rows.lines = ADDRESS.get(levels) as u32;
        }
        let changed = levels ^ before;
        let (data_moves, clock_moves) = (changed & COLOR_PINS != 0, SHIFT_CLOCK.is_high(changed));
        let rises = SHIFT_CLOCK.is_high(changed & levels);

        // The data is as good as random, so nothing here branches on it.
        let clock_is_fresh = at < self.settled.shift_clock;
        let too_soon = clock_is_fresh & data_moves & SHIFT_CLOCK.is_high(before);
        self.forbid(too_soon, at, "the data changes just after the shift clock")?;
        self.forbid(clock_is_fresh & clock_moves, at, "the shift clock is over 15 MHz")?;
        let settles = at.saturating_add(SHORTEST);
        self.settled.colors = select_unpredictable(data_moves, settles, self.settled.colors);
        if clock_moves {
            self.settled.shift_clock = settles;
        }
        if rises {
            let unsettled = at < self.settled.colors || LATCH.is_high(changed);
            self.forbid(unsettled, at, "the shift clock rises as its inputs change")?;
            let pins = (levels & COLOR_PINS) >> COLORS[0].offset();
            self.columns.clock(pins as usize, LATCH.is_high(levels));
        }
        if changed & ROW_PINS == 0 && at > 0 { Ok(()) } else { self.see_row(at, before, levels) }
    }

    /// Lets time pass with no change.
    ///
    /// # Errors
    /// If a row has been lit for too long.
    pub fn wait(&self, now: Picos) -> Result<(), Violation> {
        let deadline = self.lit_since.map_or(Picos::MAX, |since| since + LONGEST_FLASH);
        self.forbid(now > deadline, deadline, "a row has been lit for 100 us")
    }

    #[inline]
    fn forbid(&self, happens: bool, at: Picos, what: &str) -> Result<(), Violation> {
        Violation::when(happens & self.is_strict, at, what)
    }

    fn see_row(&mut self, at: Picos, before: Levels, levels: Levels) -> Result<(), Violation> {
        let changed = levels ^ before;
        let is_lit = OE_N.is_high(levels) == self.inverts_oe;
        self.wait(at)?;
        if let Some(since) = self.lit_since.take_if(|_| !is_lit) {
            let rows = self.rows.powered();
            self.forbid(rows.count_ones() != 1, since, "the light is on with no row, or several")?;
            if self.is_strict {
                self.heat.flash(since, at, rows.ilog2() as usize)?;
            }
            self.retina.flash_rows(since, at, rows, self.columns.outputs());
            self.settled.dark = at + self.dead_time;
        }
        let in_light = self.lit_since.is_some() || at < self.settled.dark;
        if ADDRESS.is_high(changed) {
            self.forbid(in_light, at, "the row changes in the light, and would ghost")?;
            let timing = self.rows.see(at, ADDRESS.get(levels) as u32);
            if self.is_strict {
                timing?;
            }
            self.settled.row = at + self.dead_time;
        }
        if LATCH.is_high(changed) {
            let loads = match LATCH.is_high(levels) {
                true => !self.columns.take_commands(),
                false => self.columns.end_pulse(),
            };
            // What changes no LED needs the dark, and no dead time.
            let ghosts = if loads { in_light } else { self.lit_since.is_some() };
            self.forbid(ghosts, at, "the latches change in the light, and would ghost")?;
            self.forbid(at < self.settled.latch, at, "the latch pulse is too short")?;
            self.settled.latch = at + SHORTEST;
            if loads && !LATCH.is_high(levels) {
                self.settled.row = at + self.dead_time;
                self.retina.reload(at);
            }
        }
        if is_lit && self.lit_since.is_none() {
            let early = at < self.settled.row || LATCH.is_high(levels);
            self.forbid(early, at, "the light comes on as the row changes, and would ghost")?;
            self.lit_since = Some(at);
        }
        Ok(())
    }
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
