//! From the controller's bus to a stream of characters.

use glowcast_spec::messages::{CHARACTERS, Cell, Link, Rom, Timing, UNITS};

/// Its public fields and methods are its outputs, as they stand after the last edge.
pub(crate) struct Sequencer {
    rom: Rom,
    character_clocks: u32,
    /// An input.
    pub unit_scans: u32,
    /// The edges so far in this character time.
    elapsed: u32,
    scanned: usize,
    /// The unit of this scan, and that of the next.
    unit: usize,
    next_unit: usize,
    may_start: bool,
    /// In a sequence, the scans that its unit has had.
    scans: Option<u32>,
    /// RC11 in bit 0 to RC16 in bit 5.
    pub rc: u8,
    pub refused: bool,
    /// `position` and `cell` are new in this cycle.
    pub valid: bool,
    pub position: u8,
    /// With any live digit in its place.
    pub cell: Cell,
}

impl Sequencer {
    pub fn new(rom: &Rom, timing: &Timing) -> Self {
        Self {
            rom: rom.clone(),
            character_clocks: timing.character_clocks(),
            unit_scans: timing.unit_scans(),
            elapsed: 0,
            scanned: 0,
            unit: 0,
            next_unit: 0,
            may_start: true,
            scans: None,
            rc: 0,
            refused: false,
            valid: false,
            position: 0,
            cell: Cell::BLANK,
        }
    }

    pub fn rdrt(&self) -> bool {
        self.rc != 0
    }

    pub fn sequencing(&self) -> bool {
        self.scans.is_some()
    }

    /// One edge, with the inputs as they stood before it.
    pub fn tick(&mut self, bus: u16, select: bool) {
        if self.valid && self.scanned == 0 {
            self.unit = self.next_unit;
        }
        let mut selected = None;
        if select && !self.rdrt() && !self.sequencing() {
            selected = address(bus);
            self.refused = selected.is_none();
        }
        self.elapsed += 1;
        self.valid = self.elapsed == self.character_clocks;
        if self.valid {
            self.end_character(bus as u8 & 0xF);
        }
        if let Some(unit) = selected {
            (self.next_unit, self.may_start) = (unit, true);
        } else if self.valid && self.scanned == 0 {
            self.end_scan();
        }
    }

    /// How many edges from now change no output, if `select` stays low.
    pub fn idle_edges(&self) -> u64 {
        if self.valid { 0 } else { (self.character_clocks - 1 - self.elapsed).into() }
    }

    /// Passes no more than [`idle_edges`](Self::idle_edges) at once.
    pub fn skip(&mut self, edges: u64) {
        debug_assert!(edges <= self.idle_edges());
        self.elapsed += edges as u32;
    }

    fn end_character(&mut self, digit: u8) {
        let unit = &self.rom.units()[self.unit];
        let stored = unit.cells()[self.scanned];
        self.cell = match (self.rdrt(), digit) {
            (false, _) => stored,
            (true, 0..=9) => Cell::from_byte(Cell::ZERO.code() + digit).with(stored.punctuation()),
            (true, _) => Cell::BLANK.with(stored.punctuation()),
        };
        self.position = self.scanned as u8;
        (self.elapsed, self.scanned) = (0, (self.scanned + 1) % CHARACTERS);
        let from_right = CHARACTERS - 1 - self.scanned;
        self.rc = if from_right < unit.live_digits().count() { 0b10_0000 >> from_right } else { 0 };
    }

    fn end_scan(&mut self) {
        let link = self.rom.units()[self.unit].link();
        if self.may_start && link == Link::Continues && self.unit == self.next_unit {
            (self.may_start, self.scans) = (false, Some(0));
        }
        let Some(scans) = self.scans else { return };
        self.scans = if scans + 1 < self.unit_scans {
            Some(scans + 1)
        } else if link == Link::Ends || self.unit == UNITS - 1 {
            None
        } else {
            self.next_unit += 1;
            Some(0)
        };
    }
}

/// The unit that three BCD digits name.
fn address(bus: u16) -> Option<usize> {
    let digits = [8, 4, 0].map(|shift| usize::from(bus >> shift & 0xF));
    let number = digits.iter().fold(0, |number, digit| 10 * number + digit);
    (digits.iter().all(|&digit| digit <= 9) && number < UNITS).then_some(number)
}
