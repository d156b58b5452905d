//! The parameters of the scanner.

use std::time::Duration;

use super::{DRIVE_HZ, HOLD_OFF, pins};
use crate::pins::Pinout;
use crate::time::{OSCILLATOR_HZ, cycles_in};
use crate::{Design, ParamError, bits_for};

/// One clock to reach the pin, two to come back through the synchronizer, and one to be sampled.
const SHORTEST_STROBE_CLOCKS: u64 = 4;
/// The patent's limit, set by how soon an LCD fades.
const LONGEST_T2_US: u32 = 10_000;
const LONGEST_T1_MS: u32 = 10_000;
const CLOCKS_HZ: (u32, u32) = (10_000, 100_000_000);

/// When the scanner does what. Each time is rounded down to whole clocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timing {
    /// The frequency of `clock`.
    pub clock_hz: u32,
    /// T1: how long the LCD is driven between two sweeps, unless one is asked for sooner.
    pub t1_ms: u32,
    /// T2: how long a sweep takes the conductors from the LCD.
    pub t2_us: u32,
    /// The width of a strobe.
    pub strobe_us: u32,
}

impl Default for Timing {
    fn default() -> Self {
        Self { clock_hz: OSCILLATOR_HZ, t1_ms: 2000, t2_us: 200, strobe_us: 4 }
    }
}

impl Timing {
    /// Too slow for a steady picture, but every timer runs out in few cycles.
    pub(super) const SLOW: Self =
        Self { clock_hz: 19_200, t1_ms: 100, t2_us: 9500, strobe_us: 210 };
    pub(super) const MEDIUM: Self =
        Self { clock_hz: 1_000_000, t1_ms: 5, t2_us: 250, strobe_us: 5 };

    pub(super) fn options(&self) -> String {
        let Self { clock_hz, t1_ms, t2_us, strobe_us } = self;
        format!("--clock-hz {clock_hz} --t1-ms {t1_ms} --t2-us {t2_us} --strobe-us {strobe_us}")
    }

    fn clocks(&self, micros: u32) -> u64 {
        cycles_in(Duration::from_micros(micros.into()), self.clock_hz)
    }

    fn micros(&self, clocks: u64) -> u64 {
        (clocks * 1_000_000).div_ceil(self.clock_hz.into())
    }
}

/// The parameters of the `switch-scanner` core.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ScannerParams {
    conductors: u32,
    lines: u32,
    timing: Timing,
    count_ratio: (u32, u32),
}

impl ScannerParams {
    /// A scanner that counts once a strobe, so that a reading is a position.
    ///
    /// # Errors
    /// If a number is out of range, a strobe is too short to come back, or the strobes do not fit in T2.
    pub fn new(conductors: u32, lines: u32, timing: Timing) -> Result<Self, ParamError> {
        ParamError::unless_within("the conductors", conductors, (2, pins::CONDUCTORS.width()), "")?;
        ParamError::unless_within("the return lines", lines, (1, pins::RETURNS.width()), "")?;
        ParamError::unless_within("the clock", timing.clock_hz, CLOCKS_HZ, " Hz")?;
        ParamError::unless_within(
            "T1",
            timing.t1_ms,
            (HOLD_OFF.as_millis() as u32, LONGEST_T1_MS),
            " ms",
        )?;
        // A slot to balance the strobes, one for each conductor, and one for the lines to fall.
        let slots = conductors + 2;
        let shortest = timing.micros(SHORTEST_STROBE_CLOCKS) as u32;
        let longest = (LONGEST_T2_US / slots).max(shortest);
        ParamError::unless_within(
            "at this clock a strobe",
            timing.strobe_us,
            (shortest, longest),
            " us",
        )?;
        let sweep_us = timing.micros(u64::from(slots) * timing.clocks(timing.strobe_us)) as u32;
        if sweep_us > LONGEST_T2_US {
            let least_hz = SHORTEST_STROBE_CLOCKS as u32 * 1_000_000;
            let reason = format!("at this clock a sweep takes over {LONGEST_T2_US} us");
            return Err(ParamError::new(
                reason,
                format!("{} Hz", least_hz.div_ceil(LONGEST_T2_US / slots)),
            ));
        }
        ParamError::unless_within(
            "with these strobes T2",
            timing.t2_us,
            (sweep_us, LONGEST_T2_US),
            " us",
        )?;
        Ok(Self { conductors, lines, timing, count_ratio: (1, 1) })
    }

    /// The same scanner with `counts` pulses of its count clock to every `strobes` strobes.
    /// A reading is then the position times that ratio, rounded up.
    ///
    /// # Errors
    /// If the count clock's period is no whole number of clocks, or a reading would pass 255.
    pub fn with_count_ratio(self, counts: u32, strobes: u32) -> Result<Self, ParamError> {
        ParamError::unless_within(
            "the strobes of a count ratio",
            strobes,
            (1, self.conductors),
            "",
        )?;
        let works = |counts: &u32| {
            (self.strobe_clocks() * strobes).is_multiple_of(*counts)
                && self.conductors * counts <= 255 * strobes
        };
        let nearest =
            (1..=255 * strobes).filter(works).min_by_key(|it| it.abs_diff(counts)).unwrap_or(1);
        if nearest != counts {
            let reason = "a count must last whole clocks, and a reading be at most 255";
            return Err(ParamError::new(reason, format!("{nearest}/{strobes}")));
        }
        Ok(Self { count_ratio: (counts, strobes), ..self })
    }

    /// How many driver conductors it has.
    pub fn conductors(&self) -> u32 {
        self.conductors
    }

    /// How many return lines it has.
    pub fn lines(&self) -> u32 {
        self.lines
    }

    /// When it does what.
    pub fn timing(&self) -> Timing {
        self.timing
    }
}

#[doc(hidden)]
impl ScannerParams {
    pub fn t1_clocks(&self) -> u32 {
        self.timing.clocks(self.timing.t1_ms * 1000) as u32
    }

    pub fn t2_clocks(&self) -> u32 {
        self.timing.clocks(self.timing.t2_us) as u32
    }

    pub fn hold_off_clocks(&self) -> u32 {
        cycles_in(HOLD_OFF, self.timing.clock_hz) as u32
    }

    pub fn strobe_clocks(&self) -> u32 {
        self.timing.clocks(self.timing.strobe_us) as u32
    }

    pub fn count_clocks(&self) -> u32 {
        self.strobe_clocks() * self.count_ratio.1 / self.count_ratio.0
    }

    pub fn half_wave_clocks(&self) -> u32 {
        self.timing.clock_hz / (2 * DRIVE_HZ)
    }

    pub fn reading_bits(&self) -> u32 {
        bits_for((self.conductors * self.count_ratio.0).div_ceil(self.count_ratio.1).into())
    }

    pub fn line_bits(&self) -> u32 {
        bits_for((self.lines - 1).into())
    }

    /// The ports that go to the LCD and the switches.
    pub(crate) fn board_pinout(&self) -> Pinout {
        Pinout {
            inputs: vec![pins::RETURNS.narrowed(self.lines)],
            outputs: vec![pins::CONDUCTORS.narrowed(self.conductors), pins::BACKPLANE],
            idle: 0,
            rest_high: 0,
            open_drain: None,
        }
    }
}

impl Default for ScannerParams {
    fn default() -> Self {
        Self { conductors: 42, lines: 4, timing: Timing::default(), count_ratio: (1, 1) }
    }
}

impl Design for ScannerParams {
    const NAME: &'static str = "switch-scanner";
    const SUMMARY: &'static str = "An LCD driver whose lines also scan switches";
    const IS_CORE: bool = true;

    fn clock_hz(&self) -> u32 {
        self.timing.clock_hz
    }

    fn pinout(&self) -> Pinout {
        use pins::*;
        let mut pinout = self.board_pinout();
        pinout.inputs.extend([
            SEGMENTS.narrowed(self.conductors),
            REQUEST,
            LINE.narrowed(self.line_bits()),
        ]);
        pinout.outputs.extend([READING.narrowed(self.reading_bits()), SETTLED, SWEPT, TOUCHED]);
        pinout
    }

    fn options(&self) -> String {
        let Self { conductors, lines, timing, count_ratio: (counts, strobes) } = self;
        format!(
            "--conductors {conductors} --lines {lines} --count-ratio {counts}/{strobes} {}",
            timing.options()
        )
    }

    fn variants() -> Vec<Self> {
        let variant = |conductors, lines, timing, (counts, strobes)| {
            let scanner = Self::new(conductors, lines, timing);
            scanner
                .and_then(|it| it.with_count_ratio(counts, strobes))
                .expect("it is within the limits")
        };
        vec![
            Self::default(),
            variant(42, 5, Timing::MEDIUM, (1, 2)),
            variant(7, 3, Timing::SLOW, (2, 1)),
        ]
    }
}
