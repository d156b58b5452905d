//! Adds up the light of a scanned panel into pictures.

use glowcast_spec::sign::{Color, Picture};
use glowcast_spec::time::Picos;

/// The widest panel, in groups of 8 columns.
const GROUPS: usize = 32;

/// The LEDs of one row that are on: red, green and blue, with the leftmost of each 8 in bit 7.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct LedRow(pub [[u8; GROUPS]; 3]);

impl LedRow {
    fn count(&self) -> u32 {
        let words = self.0.as_flattened().as_chunks().0.iter();
        words.map(|&bytes| u64::from_ne_bytes(bytes).count_ones()).sum()
    }

    fn is_on(&self, color: usize, column: usize) -> bool {
        self.0[color][column / 8] << (column % 8) & 0x80 != 0
    }
}

/// What reaches an eye, and a photodiode.
///
/// A scan ends when the light goes back up to a higher row. In its picture, an LED is on if it
/// shone for more than half of the time that its row did.
#[derive(Clone, Debug)]
pub struct Retina {
    columns: usize,
    /// For each row, the patterns that it has shown in this scan, and for how long.
    exposure: Vec<Vec<(LedRow, Picos)>>,
    scan_started: Picos,
    last_row: usize,
    seen: Option<Vec<LedRow>>,
    pictures: Vec<(Picos, Picture)>,
    light: Vec<(Picos, u32)>,
    scans: u64,
}

impl Retina {
    pub(super) fn new(columns: u32, rows: u32) -> Self {
        Self {
            columns: columns as usize,
            exposure: vec![Vec::new(); rows as usize],
            scan_started: 0,
            last_row: 0,
            seen: None,
            pictures: Vec::new(),
            light: Vec::new(),
            scans: 0,
        }
    }

    /// Some rows, the highest first, shone together from one time until another.
    pub(super) fn flash(&mut self, from: Picos, until: Picos, rows: &[(usize, &LedRow)]) {
        if std::mem::replace(&mut self.last_row, rows[0].0) > rows[0].0 {
            self.end_scan(from);
        }
        for &(row, leds) in rows {
            match self.exposure[row].last_mut() {
                Some((pattern, time)) if pattern == leds => *time += until - from,
                _ => self.exposure[row].push((*leds, until - from)),
            }
        }
        self.light.extend([(from, rows.iter().map(|(_, leds)| leds.count()).sum()), (until, 0)]);
    }

    /// How many whole scans it has seen.
    pub fn scans(&self) -> u64 {
        self.scans
    }

    /// Takes the picture of each scan that differs from the one before, with the time it began.
    pub fn take_pictures(&mut self) -> Vec<(Picos, Picture)> {
        std::mem::take(&mut self.pictures)
    }

    /// Takes each time that the light came on or went out, with the number of LEDs then lit.
    pub fn drain_light(&mut self) -> std::vec::Drain<'_, (Picos, u32)> {
        self.light.drain(..)
    }

    fn end_scan(&mut self, at: Picos) {
        let rows: Vec<LedRow> = self.exposure.iter().map(|row| develop(row)).collect();
        self.exposure.iter_mut().for_each(Vec::clear);
        if self.seen.as_ref() != Some(&rows) {
            let color = |x, y: usize| Color::from_leds([0, 1, 2].map(|led| rows[y].is_on(led, x)));
            self.pictures
                .push((self.scan_started, Picture::from_fn(self.columns, rows.len(), color)));
            self.seen = Some(rows);
        }
        self.scan_started = at;
        self.scans += 1;
    }
}

/// The LEDs that shone for most of a row's time.
fn develop(exposure: &[(LedRow, Picos)]) -> LedRow {
    if let [(only, _)] = exposure {
        return *only;
    }
    let total: Picos = exposure.iter().map(|(_, time)| time).sum();
    let mut row = LedRow::default();
    for (color, column) in (0..3).flat_map(|color| (0..8 * GROUPS).map(move |x| (color, x))) {
        let lit = exposure.iter().filter(|(leds, _)| leds.is_on(color, column));
        let is_on = 2 * lit.map(|(_, time)| time).sum::<Picos>() > total;
        row.0[color][column / 8] |= u8::from(is_on) << (7 - column % 8);
    }
    row
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_led_is_on_if_it_shone_for_most_of_its_rows_time() {
        let [mut left, mut right] = [LedRow::default(); 2];
        (left.0[0][0], right.0[1][0]) = (0x80, 0x03);
        let mut retina = Retina::new(8, 2);
        retina.flash(0, 30, &[(0, &left)]);
        retina.flash(40, 50, &[(0, &right)]);
        retina.flash(60, 70, &[(1, &right)]);
        assert!(retina.take_pictures().is_empty());

        retina.flash(80, 90, &[(0, &left)]);
        assert_eq!(retina.take_pictures()[0].1.letters(), ["R.......", "......GG"]);
        let light: Vec<_> = retina.drain_light().take(4).collect();
        assert_eq!(light, [(0, 1), (30, 0), (40, 2), (50, 0)]);
    }
}
