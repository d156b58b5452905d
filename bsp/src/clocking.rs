//! How a board's oscillator becomes a design's clock.

use std::ops::RangeInclusive;

use glowcast_spec::Design;
use glowcast_spec::pins::LOCKED;

use crate::{Board, BuildError};

// The PLL's limits, from the iCE40 datasheets.
const DETECTOR_HZ: RangeInclusive<u64> = 10_000_000..=133_000_000;
const VCO_HZ: RangeInclusive<u64> = 533_000_000..=1_066_000_000;
const OUTPUT_HZ: RangeInclusive<u64> = 16_000_000..=275_000_000;

/// The settings of an iCE40 PLL with simple feedback, under Lattice's names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pll {
    pub divr: u64,
    pub divf: u64,
    pub divq: u64,
    pub filter_range: usize,
    pub output_hz: u32,
}

impl Pll {
    /// The settings that make exactly `output_hz`, with the fastest phase detector.
    fn exact(input_hz: u32, output_hz: u32) -> Option<Self> {
        let (input, output) = (u64::from(input_hz), u64::from(output_hz));
        let mut settings = (0..16).flat_map(|divr| (1..=6).map(move |divq| (divr, divq)));
        settings.find_map(|(divr, divq)| {
            let (detector_hz, vco_hz) = (input / (divr + 1), output << divq);
            let feedback = vco_hz * (divr + 1) / input;
            let works = feedback * input == vco_hz * (divr + 1)
                && (1..=128).contains(&feedback)
                && DETECTOR_HZ.contains(&detector_hz)
                && VCO_HZ.contains(&vco_hz)
                && OUTPUT_HZ.contains(&output);
            // Where the loop filter changes range, in MHz at the phase detector.
            let steps = [0, 17, 26, 44, 66, 101];
            let filter_range = steps.partition_point(|mhz| mhz * 1_000_000 <= detector_hz);
            works.then(|| Self { divr, divf: feedback - 1, divq, filter_range, output_hz })
        })
    }
}

/// The way from the oscillator to the design.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clocking {
    Direct,
    /// For a design that waits for the lock by itself.
    Multiplied(Pll),
    /// The divider is at least 2: its flip-flop is what holds the clock until the PLL locks.
    Divided {
        pll: Pll,
        divider: u32,
    },
}

impl Clocking {
    pub fn of(design: &impl Design, board: Board) -> Result<Self, BuildError> {
        let clock_hz = design.clock_hz();
        if design.pinout().inputs.iter().all(|port| port.name() != LOCKED) {
            return Self::plan(board, clock_hz);
        }
        let pll = Pll::exact(board.facts().oscillator_hz, clock_hz);
        pll.map(Self::Multiplied).ok_or(BuildError::NoClock { board, clock_hz })
    }

    /// For a design beside another that needs `other_hz`, and what divides the PLL's output to that.
    pub fn shared(
        design: &impl Design,
        board: Board,
        other_hz: u32,
    ) -> Result<(Self, u32), BuildError> {
        let divides = |pll: Pll| pll.output_hz.is_multiple_of(other_hz) && pll.output_hz > other_hz;
        let found = match Self::of(design, board)? {
            own @ Self::Multiplied(pll) => divides(pll).then_some((own, pll)),
            _ => (2..=1024).find_map(|divider| {
                let pll_hz = design.clock_hz().checked_mul(divider)?;
                let pll =
                    Pll::exact(board.facts().oscillator_hz, pll_hz).filter(|&it| divides(it))?;
                Some((Self::Divided { pll, divider }, pll))
            }),
        };
        let (own, pll) = found.ok_or(BuildError::NoClock { board, clock_hz: other_hz })?;
        Ok((own, pll.output_hz / other_hz))
    }

    /// The slowest way for `board` to make exactly `clock_hz`.
    fn plan(board: Board, clock_hz: u32) -> Result<Self, BuildError> {
        let oscillator_hz = board.facts().oscillator_hz;
        if clock_hz == oscillator_hz {
            return Ok(Self::Direct);
        }
        let divided = |divider| {
            let pll = Pll::exact(oscillator_hz, clock_hz.checked_mul(divider)?)?;
            Some(Self::Divided { pll, divider })
        };
        (2..=1024).find_map(divided).ok_or(BuildError::NoClock { board, clock_hz })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cu_divides_60_mhz_by_five() {
        let pll = Pll { divr: 4, divf: 47, divq: 4, filter_range: 2, output_hz: 60_000_000 };
        let plan = Clocking::plan(Board::AlchitryCu, 12_000_000).unwrap();
        assert_eq!(plan, Clocking::Divided { pll, divider: 5 });
    }

    #[test]
    fn a_clock_that_cannot_be_exact_is_refused() {
        let error = Clocking::plan(Board::Icestick, 12_345_678).unwrap_err();
        assert!(error.to_string().starts_with("icestick cannot make exactly 12.345678 MHz"));
    }

    #[cfg(feature = "tools")]
    #[test]
    fn icepll_finds_the_same_settings() {
        for (from, to) in [(100, 60), (100, 120), (100, 50), (12, 48), (12, 96), (12, 18)] {
            let arguments = ["-i", &from.to_string(), "-o", &to.to_string()];
            let output = std::process::Command::new("icepll").args(arguments).output().unwrap();
            let text = String::from_utf8(output.stdout).unwrap();
            let text = text.split_whitespace().collect::<Vec<_>>().join(" ") + " ";
            let pll = Pll::exact(from * 1_000_000, to * 1_000_000).unwrap();
            for fact in [
                format!("F_PLLOUT: {to}.000 MHz (achieved)"),
                format!("DIVR: {} ", pll.divr),
                format!("DIVF: {} ", pll.divf),
                format!("DIVQ: {} ", pll.divq),
                format!("FILTER_RANGE: {} ", pll.filter_range),
            ] {
                assert!(text.contains(&fact), "{fact} is not in {text}");
            }
        }
    }
}
