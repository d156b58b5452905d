//! The patent's panel: a latch for each segment, and a driver for each row.

use glowcast_spec::pins::{Levels, Pin};
use glowcast_spec::sign::MatrixParams;
use glowcast_spec::sign::pins::{COLUMN_DATA, LATCH, OE_N, ROW, ROW_N, SEGMENT, SEGMENT_SELECT};
use glowcast_spec::time::Picos;

use super::Retina;
use super::heat::{Heat, LONGEST_FLASH};
use super::line::{Line, Shape};
use crate::Violation;
use crate::engine::Change;

/// How rows and latches are selected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wiring {
    /// By `row`, `oe_n` and `segment`, through decoders on the panel.
    Binary,
    /// By `row_n` and `segment_select`, one wire each.
    Decoded,
}

/// A red and green LED matrix that shows what its pins tell it to, and fails when abused.
#[derive(Clone, Debug)]
pub struct MatrixPanel {
    params: MatrixParams,
    wiring: Wiring,
    levels: Levels,
    latches: Line,
    /// The row that is on, and since when.
    lit: Option<(u32, Picos)>,
    heat: Heat,
    retina: Retina,
}

impl MatrixPanel {
    /// A dark panel.
    pub fn new(params: &MatrixParams, wiring: Wiring) -> Self {
        // Real latches power up holding anything, so a row lit too soon must show.
        let mut latches = Line::DARK;
        (0..params.segments() as usize).for_each(|segment| latches.set_segment(segment, 0x6D));
        let shape = Shape::new(params.columns(), params.rows(), params.rows());
        let (heat, retina) = (Heat::new(shape.scan_rows), Retina::new(shape));
        Self { params: *params, wiring, levels: 0, latches, lit: None, heat, retina }
    }

    /// Its light.
    pub fn retina(&mut self) -> &mut Retina {
        &mut self.retina
    }

    /// Sees the outputs change.
    ///
    /// # Errors
    /// If two rows are lit, or one for too long or too often, or a latch is clocked while lit or
    /// too early.
    #[inline]
    pub fn see(&mut self, Change { at, levels }: Change) -> Result<(), Violation> {
        let changed = levels ^ std::mem::replace(&mut self.levels, levels);
        let was_lit = self.lit.is_some();
        if at == 0 || changed & (OE_N.mask() | ROW.mask() | ROW_N.mask()) != 0 {
            self.switch_rows(at, changed)?;
        }
        if LATCH.is_high(changed & levels) {
            Violation::when(
                was_lit || self.lit.is_some(),
                at,
                "a latch changes while a row is lit",
            )?;
            self.load_latch(at, changed)?;
            self.retina.reload(at);
        }
        Ok(())
    }

    /// Lets time pass with no change.
    ///
    /// # Errors
    /// If a row has been lit for too long.
    pub fn wait(&self, now: Picos) -> Result<(), Violation> {
        let deadline = self.lit.map_or(Picos::MAX, |(_, since)| since + LONGEST_FLASH);
        Violation::when(now > deadline, deadline, "a row has been lit for 100 us")
    }

    fn switch_rows(&mut self, at: Picos, changed: Levels) -> Result<(), Violation> {
        let rows = match self.wiring {
            Wiring::Binary if OE_N.is_high(self.levels) => 0,
            Wiring::Binary => 1 << ROW.get(self.levels),
            Wiring::Decoded => !ROW_N.get(self.levels) & ((1 << self.params.rows()) - 1),
        };
        // A decoder passes through other rows while its inputs change.
        let decoder_glitches = self.wiring == Wiring::Binary
            && ROW.is_high(changed)
            && (rows != 0 || self.lit.is_some());
        let overlap =
            rows.count_ones() > 1 || self.lit.is_some_and(|(row, _)| rows & !(1 << row) != 0);
        Violation::when(overlap || decoder_glitches, at, "two rows are lit")?;
        Violation::when(rows >> self.params.rows() != 0, at, "a row past the last is selected")?;
        self.wait(at)?;
        if rows != 0 {
            self.lit.get_or_insert((rows.trailing_zeros(), at));
        } else if let Some((row, since)) = self.lit.take() {
            self.heat.flash(since, at, row as usize)?;
            self.retina.flash(since, at, row as usize, &self.latches);
        }
        Ok(())
    }

    #[inline]
    fn load_latch(&mut self, at: Picos, changed: Levels) -> Result<(), Violation> {
        let (select, segment): (Pin, u64) = match self.wiring {
            Wiring::Binary => (SEGMENT, SEGMENT.get(self.levels)),
            Wiring::Decoded => {
                let wires = SEGMENT_SELECT.get(self.levels);
                Violation::when(wires.count_ones() > 1, at, "two latches are selected")?;
                (SEGMENT_SELECT, wires.trailing_zeros().into())
            }
        };
        let unsettled = select.is_high(changed) || COLUMN_DATA.is_high(changed);
        Violation::when(unsettled, at, "a latch is clocked as its inputs change")?;
        let is_missing = segment >= u64::from(self.params.segments());
        Violation::when(is_missing, at, "a latch that the panel lacks is clocked")?;
        self.latches.set_segment(segment as usize, COLUMN_DATA.get(self.levels) as u8);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use glowcast_spec::time::MICROSECOND;

    use super::*;

    /// What the panel says to these levels, one every 10 us.
    fn complaint(wiring: Wiring, steps: &[Levels]) -> String {
        let mut panel = MatrixPanel::new(&MatrixParams::default(), wiring);
        let mut changes =
            (0..).zip(steps).map(|(i, &levels)| Change { at: i * 10 * MICROSECOND, levels });
        changes
            .try_for_each(|change| panel.see(change))
            .map_or_else(|error| error.what, |()| "".into())
    }

    const DARK: Levels = OE_N.mask();

    #[test]
    fn loading_in_the_dark_and_then_lighting_is_allowed() {
        let data = DARK | ROW.put(3u8) | COLUMN_DATA.put(1u8);
        assert_eq!(
            complaint(Wiring::Binary, &[DARK, data, data | LATCH.mask(), data ^ DARK, data]),
            ""
        );
    }

    #[test]
    fn two_lit_rows_are_a_violation() {
        assert_eq!(complaint(Wiring::Binary, &[DARK, 0, ROW.put(1u8)]), "two rows are lit");
        assert_eq!(complaint(Wiring::Binary, &[DARK, ROW.put(1u8)]), "two rows are lit");
        assert_eq!(complaint(Wiring::Decoded, &[ROW_N.put(0xFFFCu16)]), "two rows are lit");
    }

    #[test]
    fn a_latch_may_not_change_while_lit_or_before_its_data() {
        assert!(complaint(Wiring::Binary, &[DARK, 0, LATCH.mask()]).contains("while a row is lit"));
        let both = DARK | LATCH.mask() | COLUMN_DATA.put(1u8);
        assert!(complaint(Wiring::Binary, &[DARK, both]).contains("as its inputs change"));
    }

    #[test]
    fn a_row_may_not_stay_lit() {
        let steps = [[0; 11].as_slice(), &[DARK]].concat();
        assert_eq!(complaint(Wiring::Binary, &steps), "a row has been lit for 100 us");
        assert_eq!(complaint(Wiring::Binary, &steps[1..]), "");
    }

    #[test]
    fn a_row_may_keep_flashing_only_within_its_share_of_the_time() {
        let one_in = |steps: usize| [vec![DARK; steps - 1], vec![0]].concat().repeat(1000);
        assert_eq!(complaint(Wiring::Binary, &one_in(32)), "");
        assert!(complaint(Wiring::Binary, &one_in(8)).contains("its share"));
    }
}
