//! The patent's cell 10, with the shift registers that drive its electrodes.

use std::collections::VecDeque;

use glowcast_spec::epaper::pins::{
    ANODE_DATA, CATHODE_DATA, ERASE, GRID_DATA, LATCH, SHIFT_CLOCK, WRITE,
};
use glowcast_spec::epaper::{EpaperParams, LINE_ROWS};
use glowcast_spec::pins::Levels;
use glowcast_spec::time::{MICROSECOND, NANOSECOND, Picos};

use crate::Violation;
use crate::engine::Change;

/// Clock edges are rounded to picoseconds, and a pixel's strikes add up their errors.
const TOLERANCE: Picos = NANOSECOND;
const DATA: Levels = GRID_DATA.mask() | CATHODE_DATA.mask() | ANODE_DATA.mask();

/// The numbers of the electrodes that the drivers select.
#[derive(Clone, Debug, Default)]
struct Selected {
    grids: Vec<usize>,
    cathodes: Vec<usize>,
    anodes: Vec<usize>,
}

/// A passive panel. Each pixel brightens for as long as it is written, and stays so until its text
/// line is erased, which takes back as much time as it lasts.
#[derive(Clone, Debug)]
pub struct Panel {
    /// Brightness is the share of the saturation time to this power. At first 1, as in the patent.
    pub gamma: f64,
    params: EpaperParams,
    saturation: Picos,
    levels: Levels,
    /// The data pins at each shift, newest first.
    chains: VecDeque<Levels>,
    selected: Selected,
    driven_since: Option<Picos>,
    written: Vec<Picos>,
    /// When the last write since the last erase ended.
    last_write: Option<Picos>,
    writing_time: Picos,
    strikes: u64,
}

impl Panel {
    /// A dark panel, whose shift registers hold ones.
    pub fn new(params: &EpaperParams) -> Self {
        Self {
            gamma: 1.0,
            params: *params,
            saturation: u64::from(params.timing().saturation_us) * MICROSECOND,
            levels: 0,
            chains: vec![DATA; params.chain() as usize].into(),
            selected: Selected::default(),
            driven_since: None,
            written: vec![0; (params.columns() * params.rows()) as usize],
            last_write: None,
            writing_time: 0,
            strikes: 0,
        }
    }

    /// The brightness of each pixel from 0 to 1, row by row. A strike counts once it is over.
    pub fn gray(&self) -> Vec<Vec<f64>> {
        let brightness =
            |&time: &Picos| (time as f64 / self.saturation as f64).min(1.0).powf(self.gamma);
        self.written
            .chunks(self.params.columns() as usize)
            .map(|row| row.iter().map(brightness).collect())
            .collect()
    }

    /// The time from the first write after each erase to the end of the last, added up.
    pub fn writing_time(&self) -> Picos {
        self.writing_time
    }

    /// How many writes and erases are over. The picture changes only with this.
    pub fn strikes(&self) -> u64 {
        self.strikes
    }

    /// Sees the outputs change.
    ///
    /// # Errors
    /// If the electrodes are in a state that they may not be in, or a pixel is driven past saturation.
    pub fn see(&mut self, Change { at, levels }: Change) -> Result<(), Violation> {
        let before = std::mem::replace(&mut self.levels, levels);
        let (rose, fell, driving) =
            (levels & !before, before & !levels, WRITE.mask() | ERASE.mask());
        if SHIFT_CLOCK.is_high(rose) {
            let unsettled = (before ^ levels) & DATA != 0 || LATCH.is_high(rose);
            Violation::when(unsettled, at, "the shift clock rises as its inputs change")?;
            self.chains.pop_back();
            self.chains.push_front(levels & DATA);
        }
        if LATCH.is_high(rose) {
            Violation::when(
                (before | levels) & driving != 0,
                at,
                "the electrodes are switched while driven",
            )?;
            self.latch();
        }
        if let Some(since) = self.driven_since.take_if(|_| fell & driving != 0) {
            self.strikes += 1;
            if WRITE.is_high(fell) { self.write(since, at)? } else { self.erase(at - since) }
        }
        if rose & driving != 0 {
            Violation::when(levels & driving == driving, at, "it is written and erased at once")?;
            self.check_electrodes(at)?;
            self.driven_since = Some(at);
        }
        Ok(())
    }

    /// Lets time pass with no change.
    ///
    /// # Errors
    /// If the electrodes have been driven for longer than saturation takes.
    pub fn wait(&self, now: Picos) -> Result<(), Violation> {
        let deadline =
            self.driven_since.map_or(Picos::MAX, |since| since + self.saturation + TOLERANCE);
        Violation::when(now > deadline, deadline, "a strike outlasts the saturation time")
    }

    fn latch(&mut self) {
        let high = |pin: glowcast_spec::pins::Pin, count: u32| {
            (0..count as usize).filter(|&place| pin.is_high(self.chains[place])).collect()
        };
        self.selected = Selected {
            grids: high(GRID_DATA, self.params.columns()),
            cathodes: high(CATHODE_DATA, self.params.rows()),
            anodes: high(ANODE_DATA, self.params.text_lines()),
        };
    }

    fn check_electrodes(&self, at: Picos) -> Result<(), Violation> {
        let Selected { grids, cathodes, anodes } = &self.selected;
        if ERASE.is_high(self.levels) {
            return Violation::when(
                !grids.is_empty() || !cathodes.is_empty(),
                at,
                "pixels are selected in an erase",
            );
        }
        Violation::when(cathodes.len() != 1, at, "a write has no cathode, or more than one")?;
        Violation::when(
            *anodes != [cathodes[0] / LINE_ROWS as usize],
            at,
            "a write has the wrong anodes",
        )
    }

    fn write(&mut self, from: Picos, until: Picos) -> Result<(), Violation> {
        self.writing_time += until - self.last_write.replace(until).unwrap_or(from);
        let row = &mut self.written[self.selected.cathodes[0] * self.params.columns() as usize..];
        self.selected.grids.iter().try_for_each(|&column| {
            row[column] += until - from;
            Violation::when(
                row[column] > self.saturation + TOLERANCE,
                until,
                "a pixel is driven past saturation",
            )
        })
    }

    fn erase(&mut self, time: Picos) {
        self.last_write = None;
        let lines =
            self.written.chunks_mut((LINE_ROWS * self.params.columns()) as usize).enumerate();
        for (_, pixels) in lines.filter(|(line, _)| self.selected.anodes.contains(line)) {
            pixels
                .iter_mut()
                .for_each(|written| *written = written.saturating_sub(time + TOLERANCE));
        }
    }
}

#[cfg(test)]
mod tests {
    use glowcast_spec::epaper::Timing;
    use glowcast_spec::pins::Pin;
    use glowcast_spec::time::MILLISECOND;

    use super::*;

    /// Selects grid 3 with these cathodes and anodes, and drives `pin` for each of the times in ms.
    fn strike(
        cathodes: &[u32],
        anodes: &[u32],
        pin: Pin,
        times: &[u64],
    ) -> Result<Vec<Vec<f64>>, String> {
        let mut panel = Panel::new(&EpaperParams::new(16, 18, 2, Timing::default()).unwrap());
        let data = |place| {
            GRID_DATA.put(place == 3)
                | CATHODE_DATA.put(cathodes.contains(&place))
                | ANODE_DATA.put(anodes.contains(&place))
        };
        let shifts = (0..18)
            .rev()
            .flat_map(|place| [(1, data(place)), (1, data(place) | SHIFT_CLOCK.mask())]);
        let drives = times.iter().flat_map(|ms| [(1, pin.mask()), (ms * MILLISECOND, 0)]);
        let mut at = 0;
        for (after, levels) in shifts.chain([(1, LATCH.mask())]).chain(drives) {
            at += after;
            panel.see(Change { at, levels }).map_err(|violation| violation.what)?;
        }
        Ok(panel.gray())
    }

    #[test]
    fn two_strikes_of_1_ms_equal_one_of_2() {
        let gray = strike(&[10], &[1], WRITE, &[1, 1]).unwrap();
        assert_eq!(gray, strike(&[10], &[1], WRITE, &[2]).unwrap());
        assert_eq!((gray[10][3], gray.iter().flatten().sum::<f64>()), (0.2, 0.2));
    }

    #[test]
    fn illegal_electrodes_and_overdrive_are_violations() {
        assert!(strike(&[1, 2], &[0], WRITE, &[1]).unwrap_err().contains("more than one"));
        assert!(strike(&[10], &[0], WRITE, &[1]).unwrap_err().contains("wrong anodes"));
        assert!(strike(&[], &[0], ERASE, &[1]).unwrap_err().contains("in an erase"));
        assert!(strike(&[1], &[0], WRITE, &[6, 5]).unwrap_err().contains("past saturation"));
    }
}
