//! The SSD1680's four-wire interface, for writing.

use glowcast_spec::epaper::module::{CS_N, DC, SPI_CLOCK, SPI_DATA};
use glowcast_spec::pins::Levels;
use glowcast_spec::time::{NANOSECOND, Picos};

use crate::Violation;
use crate::engine::Change;

const CLOCK_PULSE: Picos = 25 * NANOSECOND;
const SELECT_SET_UP: Picos = 60 * NANOSECOND;
const SELECT_HOLD: Picos = 65 * NANOSECOND;
const SELECT_HIGH: Picos = 100 * NANOSECOND;
const DATA_SET_UP: Picos = 10 * NANOSECOND;
const DATA_HOLD: Picos = 40 * NANOSECOND;

#[derive(Clone, Debug, Default)]
pub(super) struct Spi {
    levels: Option<Levels>,
    selected_at: Picos,
    clock_at: Picos,
    rose_at: Picos,
    data_at: Picos,
    bits: u8,
    shifter: u8,
}

impl Spi {
    /// Gives each byte as it ends, and whether it is data.
    pub fn see(&mut self, Change { at, levels }: Change) -> Result<Option<(u8, bool)>, Violation> {
        let changed = self.levels.replace(levels).map_or(0, |before| before ^ levels);
        let after = |then: Picos, least, what| Violation::when(at - then < least, at, what);
        if CS_N.is_high(changed) {
            match CS_N.is_high(levels) {
                true => after(
                    self.clock_at,
                    SELECT_HOLD,
                    "the module's CS was not held after its clock",
                ),
                false => after(
                    self.selected_at,
                    SELECT_HIGH,
                    "the module's CS was high for under 100 ns",
                ),
            }?;
            Violation::when(self.bits != 0, at, "the module's CS rose within a byte")?;
            self.selected_at = at;
        }
        if CS_N.is_high(levels) {
            return Ok(None);
        }
        if SPI_DATA.is_high(changed) || DC.is_high(changed) {
            after(self.rose_at, DATA_HOLD, "the module's data was not held after its clock")?;
            self.data_at = at;
        }
        if !SPI_CLOCK.is_high(changed) {
            return Ok(None);
        }
        after(
            std::mem::replace(&mut self.clock_at, at),
            CLOCK_PULSE,
            "the module's clock ran faster than 20 MHz",
        )?;
        if !SPI_CLOCK.is_high(levels) {
            return Ok(None);
        }
        after(self.selected_at, SELECT_SET_UP, "the module's CS was not set up before its clock")?;
        after(self.data_at, DATA_SET_UP, "the module's data was not set up before its clock")?;
        (self.rose_at, self.bits) = (at, (self.bits + 1) % 8);
        self.shifter = self.shifter << 1 | SPI_DATA.get(levels) as u8;
        Ok((self.bits == 0).then_some((self.shifter, DC.is_high(levels))))
    }
}
