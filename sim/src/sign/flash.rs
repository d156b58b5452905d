//! A serial NOR flash, as an iCE40 leaves it after loading its bitstream: in deep power-down.

use glowcast_spec::pins::Levels;
use glowcast_spec::sign::pins::{FLASH_CLOCK, FLASH_CS_N, FLASH_IN, FLASH_OUT};
use glowcast_spec::time::{MICROSECOND, NANOSECOND, Picos};

use crate::Violation;
use crate::engine::{Change, Engine};

const RELEASE_POWER_DOWN: u8 = 0xAB;
const READ_DATA: u8 = 0x03;
/// tRES1 of the slowest common parts. Winbond's need 3 us.
const WAKE_TIME: Picos = 30 * MICROSECOND;
/// The shortest time from a change of any pin to a rising clock, and between two selections.
const SETUP_TIME: Picos = 50 * NANOSECOND;
/// From a falling clock to the next bit, with the board's delays.
const OUTPUT_DELAY: Picos = 20 * NANOSECOND;
const ERASED: u8 = 0xFF;

/// Answers reads in SPI mode 0, once woken. Until then it ignores every other command.
#[derive(Clone, Debug)]
pub struct Flash {
    /// From address 0. The rest is erased.
    pub memory: Vec<u8>,
    /// When it is ready, once it has been woken.
    ready_at: Option<Picos>,
    last: Change,
    /// Rising clocks since it was selected, and the first 32 bits that came with them.
    clocks: usize,
    received: u32,
}

impl Default for Flash {
    /// An erased flash.
    fn default() -> Self {
        let last = Change { at: 0, levels: FLASH_CS_N.mask() };
        Self { memory: Vec::new(), ready_at: None, last, clocks: 0, received: 0 }
    }
}

impl Flash {
    pub(super) const PINS: Levels = FLASH_CS_N.mask() | FLASH_CLOCK.mask() | FLASH_OUT.mask();

    /// Runs a sign up to time `until`, and answers it.
    ///
    /// # Errors
    /// If the sign breaks the part's timing, or sends a command that is not a wake or a read.
    pub fn run(&mut self, engine: &mut Engine, until: Picos) -> Result<(), Violation> {
        while engine.run_to_change(until, Self::PINS) {
            self.answer(engine)?;
        }
        Ok(())
    }

    /// Answers what has just happened on its pins, if anything has.
    pub(super) fn answer(&mut self, engine: &mut Engine) -> Result<(), Violation> {
        let now = Change { at: engine.now(), levels: engine.outputs() };
        if (now.levels ^ self.last.levels) & Self::PINS != 0
            && let Some(bit) = self.see(now)?
        {
            engine.schedule(now.at + OUTPUT_DELAY, FLASH_IN, bit);
        }
        Ok(())
    }

    /// Returns the level that its output goes to, if it changes it.
    fn see(&mut self, now: Change) -> Result<Option<bool>, Violation> {
        let before = std::mem::replace(&mut self.last, now);
        let (changed, hasty) = (before.levels ^ now.levels, now.at - before.at < SETUP_TIME);
        let fail = |broken, what| Violation::when(broken, now.at, what);
        let selected = !FLASH_CS_N.is_high(now.levels);
        if FLASH_CS_N.is_high(changed) {
            let clock_high = FLASH_CLOCK.is_high(before.levels | now.levels);
            fail(clock_high, "the flash's select changed while its clock was high")?;
            fail(hasty, "the flash's select changed too soon")?;
            let waking = self.ready_at.is_some_and(|ready| now.at < ready);
            fail(selected && waking, "the flash was selected before it had woken")?;
            if self.clocks == 8 && self.command() == RELEASE_POWER_DOWN {
                self.ready_at = Some(now.at + WAKE_TIME);
            }
            (self.clocks, self.received) = (0, 0);
            // Undriven, the line floats high.
            return Ok(Some(true));
        }
        if !selected || !FLASH_CLOCK.is_high(changed) {
            return Ok(None);
        }
        if !FLASH_CLOCK.is_high(now.levels) {
            return Ok(self.next_bit());
        }
        fail(hasty || FLASH_OUT.is_high(changed), "the flash's data had no time to settle")?;
        if self.clocks < 32 {
            self.received |= u32::from(FLASH_OUT.is_high(now.levels)) << (31 - self.clocks);
        }
        self.clocks += 1;
        let is_other =
            self.clocks == 8 && ![RELEASE_POWER_DOWN, READ_DATA].contains(&self.command());
        fail(is_other && self.ready_at.is_some(), "the flash got a command that may change it")?;
        Ok(None)
    }

    fn command(&self) -> u8 {
        self.received.to_be_bytes()[0]
    }

    fn next_bit(&self) -> Option<bool> {
        let reading = self.ready_at.is_some() && self.command() == READ_DATA;
        let sent = self.clocks.checked_sub(32).filter(|_| reading)?;
        let address = (self.received as usize + sent / 8) % (1 << 24);
        Some(self.memory.get(address).unwrap_or(&ERASED) << (sent % 8) & 0x80 != 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Sends `bytes` after a pause, and returns the last eight bits of the answer.
    fn exchange(flash: &mut Flash, pause: Picos, bytes: &[u8]) -> Result<u8, Violation> {
        let (mut at, mut line, mut answer) = (flash.last.at + pause, true, 0);
        let mut set = |levels| {
            at += 80 * NANOSECOND;
            flash.see(Change { at, levels })
        };
        set(0)?;
        for bit in bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1)) {
            set(FLASH_OUT.put(bit))?;
            set(FLASH_OUT.put(bit) | FLASH_CLOCK.mask())?;
            answer = answer << 1 | u8::from(line);
            line = set(FLASH_OUT.put(bit))?.unwrap_or(line);
        }
        set(FLASH_CS_N.mask()).map(|_| answer)
    }

    #[test]
    fn it_answers_only_once_woken_and_rested() {
        let mut flash = Flash { memory: vec![0x12, 0x34], ..Flash::default() };
        let read = [0x03, 0, 0, 1, 0];
        assert_eq!(exchange(&mut flash, 0, &read), Ok(0xFF));
        exchange(&mut flash, 0, &[0xAB]).unwrap();
        let early = exchange(&mut flash.clone(), WAKE_TIME / 2, &read).unwrap_err();
        assert!(early.what.contains("before it had woken"), "{early}");
        assert_eq!(exchange(&mut flash, WAKE_TIME, &read), Ok(0x34));
        assert!(exchange(&mut flash, 0, &[0x06]).unwrap_err().what.contains("may change it"));
    }

    #[test]
    fn anything_but_mode_0_is_a_violation() {
        let step =
            |flash: &mut Flash, us, levels| flash.see(Change { at: us * MICROSECOND, levels });
        assert!(step(&mut Flash::default(), 1, FLASH_CLOCK.mask()).is_err());
        let mut flash = Flash::default();
        step(&mut flash, 1, 0).unwrap();
        assert!(step(&mut flash, 2, FLASH_CLOCK.mask() | FLASH_OUT.mask()).is_err());
    }
}
