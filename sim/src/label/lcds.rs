//! The drivers of a label's two LCDs, and its LED.

use glowcast_spec::label::lcd::REGISTER_BYTES;
use glowcast_spec::label::pins::{BACKPLANE, LCD_CLOCK, LCD_DATA, LCD_LOAD, LED};
use glowcast_spec::pins::{Levels, Pin};
use glowcast_spec::time::{MILLISECOND, NANOSECOND, Picos};

use crate::Violation;
use crate::engine::Change;

/// The least time between an edge of the clock and any other edge that the drivers see.
const SET_UP: Picos = 250 * NANOSECOND;
/// Half a period at 25 Hz. Any slower flickers, and DC ruins an LCD.
const LONGEST_PHASE: Picos = 20 * MILLISECOND;

/// From a moment on, the register on the main LCD and that on the second.
pub type Shown = (Picos, [[u8; REGISTER_BYTES]; 2]);

/// A shift register of 160 bits, and the latch between it and the segments. It shifts as the clock
/// falls, like an AY0438, and wants the data steady across both edges, for drivers that take the other.
#[derive(Clone, Debug, Default)]
pub struct Lcds {
    levels: Levels,
    shifter: [u128; 2],
    latch: Option<[[u8; REGISTER_BYTES]; 2]>,
    data_at: Picos,
    clock_at: Picos,
    inverted_at: Picos,
    shown: Vec<Shown>,
}

impl Lcds {
    /// Sees the label's outputs change.
    ///
    /// # Errors
    /// If a set-up or hold time is broken, or the backplane has stopped.
    pub fn see(&mut self, Change { at, levels }: Change) -> Result<(), Violation> {
        self.wait(at)?;
        let changed = std::mem::replace(&mut self.levels, levels) ^ levels;
        let rises = |pin: Pin| pin.is_high(changed & levels);
        let after = |then: Picos, what| Violation::when(at - then < SET_UP, at, what);
        if BACKPLANE.is_high(changed) {
            self.inverted_at = at;
        }
        if LCD_DATA.is_high(changed) {
            after(self.clock_at, "the LCDs' data was held for less than 250 ns")?;
            let in_pulse = LCD_CLOCK.is_high(levels | changed);
            Violation::when(
                in_pulse,
                at,
                "the LCDs' data was not held across a pulse of the clock",
            )?;
            self.data_at = at;
        }
        if LCD_CLOCK.is_high(changed) {
            after(self.clock_at, "the LCDs' clock had a pulse of less than 250 ns")?;
            after(self.data_at, "the LCDs' data was set up for less than 250 ns")?;
            self.clock_at = at;
        }
        if LCD_CLOCK.is_high(changed & !levels) {
            let [main, second] = self.shifter;
            let carry = second >> (8 * REGISTER_BYTES - 1) & 1;
            self.shifter = [main << 1 | carry, second << 1 | u128::from(LCD_DATA.get(levels))];
        }
        if rises(LCD_LOAD) {
            after(self.clock_at, "the LCDs were loaded less than 250 ns after a shift")?;
            let registers =
                self.shifter.map(|bits| *bits.to_be_bytes().last_chunk().expect("it has 16"));
            if self.latch.replace(registers) != Some(registers) {
                self.shown.push((at, registers));
            }
        }
        Ok(())
    }

    /// For a label that has only the LED.
    pub(super) fn see_led(&mut self, change: Change) {
        self.levels = change.levels;
    }

    /// Lets time pass.
    ///
    /// # Errors
    /// If the backplane has stopped.
    pub fn wait(&self, now: Picos) -> Result<(), Violation> {
        let due = self.inverted_at + LONGEST_PHASE;
        Violation::when(now > due, due, "the backplane stopped, which puts DC on the LCDs")
    }

    /// What they show now, unless they have never been loaded.
    pub fn showing(&self) -> Option<[[u8; REGISTER_BYTES]; 2]> {
        self.latch
    }

    /// Whether the LED is on.
    pub fn led(&self) -> bool {
        LED.is_high(self.levels)
    }

    /// Takes the changes of what they show since the last call.
    pub fn take(&mut self) -> Vec<Shown> {
        std::mem::take(&mut self.shown)
    }
}
