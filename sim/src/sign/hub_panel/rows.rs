//! The chips that choose a panel's row.

use glowcast_spec::sign::RowSelect;
use glowcast_spec::time::{NANOSECOND, Picos};

use super::SHORTEST;
use crate::Violation;

const A: u32 = 1;
const B: u32 = 2;
const C: u32 = 4;
/// An ICN2018 or a DP32020 discharges the row that it leaves while its clock is high.
const DISCHARGE: Picos = 500 * NANOSECOND;
/// Their set-up and hold.
const SETTLING: Picos = 20 * NANOSECOND;
/// So many pulses on B while A is low are a command to an ICN2018.
const COMMAND_PULSES: u32 = 8;

#[derive(Clone, Debug)]
pub(super) struct RowChips {
    kind: RowSelect,
    scan_rows: u32,
    /// A to E, from bit 0.
    pub lines: u32,
    register: u32,
    clock_moved: Picos,
    others_moved: Picos,
    pulses_on_b: u32,
}

impl RowChips {
    /// A shift register among them holds anything.
    pub fn new(kind: RowSelect, scan_rows: usize) -> Self {
        let (scan_rows, register) = (scan_rows as u32, 0x4924_9249);
        Self {
            kind,
            scan_rows,
            lines: 0,
            register,
            clock_moved: 0,
            others_moved: 0,
            pulses_on_b: 0,
        }
    }

    /// A bit for each row that has power.
    pub fn powered(&self) -> u32 {
        let decoded = self.lines % self.scan_rows.next_power_of_two();
        let rows = match self.kind {
            RowSelect::Direct => !self.lines,
            RowSelect::Sm5266 if self.lines & C == 0 => (self.register & 0xFF) << (decoded & !7),
            RowSelect::Shift if self.lines & B == 0 => self.register,
            RowSelect::Sm5266 | RowSelect::Shift => 0,
            _ => 1 << decoded,
        };
        rows & u32::MAX >> (u32::BITS - self.scan_rows)
    }

    /// Sees the lines change. It follows them even if it then fails on their timing.
    pub fn see(&mut self, at: Picos, lines: u32) -> Result<(), Violation> {
        let changed = lines ^ std::mem::replace(&mut self.lines, lines);
        let (data, enable, least_high) = match self.kind {
            RowSelect::Sm5266 => (B, C, SHORTEST),
            RowSelect::Shift => (C, B, DISCHARGE),
            _ => return Ok(()),
        };
        let (rises, since_clock) = (changed & lines & A != 0, at - self.clock_moved);
        let least = if rises { SHORTEST } else { least_high };
        let is_short = changed & A != 0 && since_clock < least;
        let is_hasty = changed & (B | C) != 0 && lines & A != 0 && since_clock < SETTLING;
        if changed & (B | C) != 0 {
            self.others_moved = at;
        }
        self.pulses_on_b += u32::from(changed & lines & B != 0);
        if changed & A != 0 {
            (self.clock_moved, self.pulses_on_b) = (at, 0);
        }
        // Not every chip of the second kind has the enable.
        if rises && (lines & enable != 0 || self.kind == RowSelect::Shift) {
            self.register = self.register << 1 | u32::from(lines & data != 0);
        }
        let is_unsettled = is_hasty || (rises && at - self.others_moved < SETTLING);
        Violation::when(is_short, at, "a pulse of the row register's clock is too short")?;
        Violation::when(is_unsettled, at, "the row register's clock rises as its inputs change")?;
        Violation::when(rises && lines & enable == 0, at, "the row register is not enabled")?;
        let commands = self.pulses_on_b >= COMMAND_PULSES;
        Violation::when(commands, at, "pulses on B alone change the row chips' discharge level")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The rows that have power after these lines, each held for so many nanoseconds.
    fn after(kind: RowSelect, steps: &[(u32, u64)]) -> Result<u32, String> {
        let (mut chips, mut at) = (RowChips::new(kind, 16), 1000 * NANOSECOND);
        for &(lines, ns) in steps {
            chips.see(at, lines).map_err(|error| error.what)?;
            at += ns * NANOSECOND;
        }
        Ok(chips.powered())
    }

    #[test]
    fn a_stepping_register_needs_500_ns_for_each_row() {
        let step = |data, ns| [(B | data, 50), (B | data | A, ns), (B | data, 50), (0, 50)];
        let to_row_2 = |ns| (0..16).flat_map(move |nth| step(if nth == 13 { C } else { 0 }, ns));
        assert_eq!(after(RowSelect::Shift, &Vec::from_iter(to_row_2(500))), Ok(1 << 2));
        let hurried = after(RowSelect::Shift, &Vec::from_iter(to_row_2(490)));
        assert!(hurried.unwrap_err().contains("too short"));
        assert!(
            after(RowSelect::Shift, &[(B, 50), (A | B | C, 50)]).unwrap_err().contains("inputs")
        );
        assert!(after(RowSelect::Shift, &[(A, 50)]).unwrap_err().contains("not enabled"));
        let idle_pulses = [(B, 50), (0, 50)].repeat(8);
        assert!(after(RowSelect::Shift, &idle_pulses).unwrap_err().contains("discharge"));
    }

    #[test]
    fn an_sm5266_takes_its_highest_row_first_and_d_chooses_the_chip() {
        let clock = |nth| [0, A].map(|clock| (C | clock | if nth == 7 - 5 { B } else { 0 }, 40));
        let mut steps: Vec<_> = (0..8).flat_map(clock).collect();
        assert_eq!(after(RowSelect::Sm5266, &steps), Ok(0));
        steps.push((8, 40));
        assert_eq!(after(RowSelect::Sm5266, &steps), Ok(1 << 13));
    }
}
