//! A target's end of an I2C bus in fast mode, with the timing of NXP's UM10204.

use glowcast_spec::time::{NANOSECOND, Picos};

use crate::Violation;

const CLOCK_PERIOD: Picos = 2500 * NANOSECOND;
const CLOCK_LOW: Picos = 1300 * NANOSECOND;
/// Also the set-up and hold time of a start, and the set-up time of a stop.
const CLOCK_HIGH: Picos = 600 * NANOSECOND;
const BUS_FREE: Picos = 1300 * NANOSECOND;
const DATA_SET_UP: Picos = 100 * NANOSECOND;
/// How long after the clock falls a target changes the data line: the longest that it may take.
pub(crate) const ACCESS_TIME: Picos = 900 * NANOSECOND;

/// What a part does with whole bytes.
pub(crate) trait Target {
    /// Returns whether it listens for its address.
    fn start(&mut self, at: Picos) -> bool;
    /// Returns whether it acknowledges this first byte.
    fn address(&mut self, byte: u8) -> bool;
    fn write(&mut self, at: Picos, byte: u8) -> Result<(), Violation>;
    fn read(&mut self) -> u8;
    /// `is_clean` if it comes straight after an acknowledge.
    fn stop(&mut self, at: Picos, is_clean: bool);
}

/// What the byte on the bus is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Stage {
    /// Not for this part, which waits for a start.
    #[default]
    Ignored,
    Address,
    Written,
    Read,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Bus {
    scl_is_low: bool,
    master_pulls: bool,
    pub part_pulls: bool,
    rose_at: Option<Picos>,
    fell_at: Option<Picos>,
    data_at: Option<Picos>,
    started_at: Option<Picos>,
    stopped_at: Option<Picos>,
    stage: Stage,
    /// The rises of the clock in this byte, of nine.
    clocks: u8,
    shifter: u8,
    acknowledged: bool,
}

impl Bus {
    /// Sees the levels that the master leaves SCL and SDA at.
    pub fn see(
        &mut self,
        at: Picos,
        [scl, sda]: [bool; 2],
        part: &mut impl Target,
    ) -> Result<(), Violation> {
        let (clock_moves, data_moves) = (scl == self.scl_is_low, sda == self.master_pulls);
        Violation::when(clock_moves && data_moves, at, "SDA changed together with SCL")?;
        let after = |event: Option<Picos>, least, what| {
            Violation::when(event.is_some_and(|then| at - then < least), at, what)
        };
        (self.scl_is_low, self.master_pulls) = (!scl, !sda);
        if clock_moves && !scl {
            after(self.rose_at, CLOCK_HIGH, "SCL was high for less than 0.6 us")?;
            after(self.started_at, CLOCK_HIGH, "a start was held for less than 0.6 us")?;
            self.fell_at = Some(at);
            self.fall(at, part)?;
        } else if clock_moves {
            after(self.fell_at, CLOCK_LOW, "SCL was low for less than 1.3 us")?;
            after(self.rose_at, CLOCK_PERIOD, "SCL ran faster than 400 kHz")?;
            after(self.data_at, DATA_SET_UP, "SDA was set up for less than 100 ns")?;
            self.rose_at = Some(at);
            self.rise();
        } else if data_moves && (!scl || self.part_pulls) {
            self.data_at = Some(at);
        } else if data_moves {
            after(self.rose_at, CLOCK_HIGH, "a start or stop was set up for less than 0.6 us")?;
            if sda {
                part.stop(at, self.clocks == 1);
                (self.stage, self.stopped_at) = (Stage::Ignored, Some(at));
            } else {
                after(self.stopped_at, BUS_FREE, "the bus was free for less than 1.3 us")?;
                self.stage = if part.start(at) { Stage::Address } else { Stage::Ignored };
                (self.started_at, self.clocks) = (Some(at), 0);
            }
        }
        Ok(())
    }

    fn rise(&mut self) {
        let is_low = self.master_pulls || self.part_pulls;
        self.clocks += 1;
        if self.clocks == 9 {
            self.acknowledged = is_low;
        } else {
            self.shifter = self.shifter << 1 | u8::from(!is_low);
        }
    }

    fn fall(&mut self, at: Picos, part: &mut impl Target) -> Result<(), Violation> {
        if self.clocks == 9 {
            self.clocks = 0;
            match self.stage {
                Stage::Read if self.acknowledged => self.shifter = part.read(),
                Stage::Read => self.stage = Stage::Ignored,
                _ => {}
            }
        }
        self.part_pulls = match (self.stage, self.clocks) {
            (Stage::Read, 0..8) => self.shifter & 0x80 == 0,
            (Stage::Written, 8) => part.write(at, self.shifter).map(|()| true)?,
            (Stage::Address, 8) => {
                let is_called = part.address(self.shifter);
                let next = if self.shifter & 1 == 1 { Stage::Read } else { Stage::Written };
                self.stage = if is_called { next } else { Stage::Ignored };
                is_called
            }
            _ => false,
        };
        Ok(())
    }
}
