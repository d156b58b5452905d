//! A chain of HUB08 or HUB75 panels: shift registers, latches and a row decoder.

use std::collections::VecDeque;

use glowcast_spec::pins::Levels;
use glowcast_spec::sign::HubParams;
use glowcast_spec::sign::pins::{ADDRESS, COLORS, LATCH, OE_N, SHIFT_CLOCK};
use glowcast_spec::time::{MILLISECOND, NANOSECOND, Picos};

use super::panel::LONGEST_FLASH;
use super::retina::{LedRow, Retina};
use crate::Violation;
use crate::engine::Change;

/// Half a period of the fastest shift clock that such panels take, 15 MHz. It serves also for the
/// set-up and hold of the data, and for the width of the latch pulse.
const SHORTEST: Picos = 33 * NANOSECOND;
/// A row that flashes for longer than this is no longer being scanned.
const LONGEST_ROW: Picos = MILLISECOND;
const COLOR_PINS: Levels = 0x3F << COLORS[0].offset();

/// When each kind of pin last changed.
#[derive(Clone, Debug, Default)]
struct Times {
    colors: Option<Picos>,
    shift_clock: Option<Picos>,
    latch: Option<Picos>,
    address: Option<Picos>,
    dark: Option<Picos>,
}

/// Shows what its pins tell it to, and fails on ghosting and on bad timing.
///
/// Its parameters say how it is wired, so a sign built with others shows wrong colors or nothing.
#[derive(Clone, Debug)]
pub struct HubPanel {
    params: HubParams,
    levels: Option<Levels>,
    /// The six color pins at each clock. The oldest has reached the leftmost column.
    shifted: VecDeque<u8>,
    /// The upper row and the lower.
    latches: [LedRow; 2],
    clocks_in_latch: u32,
    /// Whether each register of every FM6126A has been given its value.
    set_up: [bool; 2],
    lit_since: Option<Picos>,
    changed: Times,
    retina: Retina,
}

impl HubPanel {
    /// A dark chain, whose registers hold anything.
    pub fn new(params: &HubParams) -> Self {
        let mut panel = Self {
            params: *params,
            levels: None,
            shifted: (0..params.columns()).map(|column| (column * 37 % 64) as u8).collect(),
            latches: Default::default(),
            clocks_in_latch: 0,
            set_up: [!params.has_fm6126a(); 2],
            lit_since: None,
            changed: Times::default(),
            retina: Retina::new(params.columns(), params.rows()),
        };
        panel.load_latches();
        panel
    }

    /// Its light.
    pub fn retina(&mut self) -> &mut Retina {
        &mut self.retina
    }

    /// Sees the outputs change.
    ///
    /// # Errors
    /// If the row or the latches change in or near the light, a row stays lit, or a pulse is short.
    #[inline]
    pub fn see(&mut self, Change { at, levels }: Change) -> Result<(), Violation> {
        let before = self.levels.replace(levels).unwrap_or(levels);
        let changed = levels ^ before;
        let within = |time: Picos, of: Option<Picos>| of.is_some_and(|then| at - then < time);

        if changed & COLOR_PINS != 0 {
            let too_soon =
                SHIFT_CLOCK.is_high(before) && within(SHORTEST, self.changed.shift_clock);
            Violation::when(too_soon, at, "the data changes just after the shift clock")?;
            self.changed.colors = Some(at);
        }
        if SHIFT_CLOCK.is_high(changed) {
            let last = self.changed.shift_clock.replace(at);
            Violation::when(within(SHORTEST, last), at, "the shift clock is over 15 MHz")?;
            if SHIFT_CLOCK.is_high(levels) {
                let unsettled = within(SHORTEST, self.changed.colors) || LATCH.is_high(changed);
                Violation::when(unsettled, at, "the shift clock rises as its inputs change")?;
                self.shift(levels);
            }
        }
        if changed & (OE_N.mask() | LATCH.mask() | ADDRESS.mask()) == 0 && at > 0 {
            return Ok(());
        }

        let is_lit = OE_N.is_high(levels) == self.params.inverts_oe();
        self.wait(at)?;
        if let Some(since) = self.lit_since.take_if(|_| !is_lit) {
            self.flash(since, at, ADDRESS.get(before) as usize);
            self.changed.dark = Some(at);
        }
        // A change in the very picosecond of an edge of the light is never in the dark.
        let dead_time =
            (u64::from(self.params.dead_time_ns()) * NANOSECOND).saturating_sub(1).max(1);
        let in_light = self.lit_since.is_some() || within(dead_time, self.changed.dark);
        if ADDRESS.is_high(changed) {
            Violation::when(in_light, at, "the row changes in the light, and would ghost")?;
            self.changed.address = Some(at);
        }
        if LATCH.is_high(changed) {
            Violation::when(in_light, at, "the latches change in the light, and would ghost")?;
            let last = self.changed.latch.replace(at);
            Violation::when(within(SHORTEST, last), at, "the latch pulse is too short")?;
            if !LATCH.is_high(levels) {
                self.end_latch_pulse();
            }
        }
        if is_lit && self.lit_since.is_none() {
            let unsettled = within(dead_time, self.changed.address.max(self.changed.latch));
            let early = unsettled || LATCH.is_high(levels);
            Violation::when(early, at, "the light comes on as the row changes, and would ghost")?;
            let stuck = at - *self.changed.address.get_or_insert(at) > LONGEST_ROW;
            Violation::when(stuck, at, "the scan has stopped on one row")?;
            self.lit_since = Some(at);
        }
        Ok(())
    }

    /// Lets time pass with no change.
    ///
    /// # Errors
    /// If a row has been lit for too long.
    pub fn wait(&self, now: Picos) -> Result<(), Violation> {
        let deadline = self.lit_since.map_or(Picos::MAX, |since| since + LONGEST_FLASH);
        Violation::when(now > deadline, deadline, "a row has been lit for 100 us")
    }

    fn shift(&mut self, levels: Levels) {
        let colors =
            (levels >> COLORS[0].offset()) as u8 ^ (0x3F * u8::from(self.params.inverts_data()));
        self.shifted.pop_front();
        self.shifted.push_back(colors & self.params.color_pins());
        self.clocks_in_latch += u32::from(LATCH.is_high(levels));
    }

    fn end_latch_pulse(&mut self) {
        let clocks = std::mem::take(&mut self.clocks_in_latch);
        let register = HubParams::FM6126A_SET_UP.iter().position(|&(_, wanted)| wanted == clocks);
        let Some(register) = register.filter(|_| self.params.has_fm6126a()) else {
            return self.load_latches();
        };
        let word = HubParams::FM6126A_SET_UP[register].0;
        let wanted =
            (0..16).rev().cycle().map(|bit| self.params.color_pins() * (word >> bit & 1) as u8);
        self.set_up[register] =
            self.shifted.iter().zip(wanted).all(|(&held, wanted)| held == wanted);
    }

    fn load_latches(&mut self) {
        let (leds, used) = (self.params.color_order().leds(), self.params.color_pins());
        for (group, columns) in self.shifted.make_contiguous().chunks(8).enumerate() {
            for pin in 0..COLORS.len() {
                let byte =
                    columns.iter().fold(0, |byte, column| byte << 1 | (column & used) >> pin & 1);
                self.latches[pin / 3].0[usize::from(leds[pin % 3])][group] = byte;
            }
        }
    }

    fn flash(&mut self, from: Picos, until: Picos, address: usize) {
        let (dark, half) = (LedRow::default(), self.params.layout().rows() as usize);
        let [upper, lower] =
            if self.set_up == [true; 2] { self.latches.each_ref() } else { [&dark; 2] };
        let rows = [(address % half, upper), (address % half + half, lower)];
        self.retina.flash(from, until, &rows[..self.params.rows() as usize / half]);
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
    fn a_row_may_neither_stay_lit_nor_keep_flashing() {
        assert!(complaint(&[(10, 0), (200_000, DARK)]).contains("100 us"));
        let flashes: Vec<_> =
            (1..300u64).map(|half| (5000 * half, DARK * Levels::from(half % 2))).collect();
        assert!(complaint(&flashes).contains("the scan has stopped"));
    }
}
