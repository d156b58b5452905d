//! Chooses the row of a panel that has a shift register for that.

use std::collections::VecDeque;

use glowcast_spec::sign::{HubParams, RowSelect};

use crate::sign::shutter::Period;

pub(super) struct RowShifter {
    params: HubParams,
    pulse_clocks: usize,
    /// Where the light is, or is going.
    row: Option<u32>,
    /// A to E, and what they will be after each edge until the row is steady.
    pub address: u32,
    ahead: VecDeque<u32>,
    /// It has set off before the row's last period has ended.
    gone: bool,
    flashing: bool,
}

impl RowShifter {
    pub fn new(params: &HubParams) -> Option<Self> {
        Some(Self {
            params: *params,
            pulse_clocks: params.row_select().pulse_clocks()? as usize,
            row: None,
            address: 0,
            ahead: VecDeque::new(),
            gone: false,
            flashing: false,
        })
    }

    /// Whether this period is one of the row's.
    pub fn counts(&self) -> bool {
        self.flashing || self.gone
    }

    pub fn is_steady(&self) -> bool {
        self.flashing && self.row.is_some()
    }

    /// Whether a tick that does not turn would do nothing.
    pub fn rests(&self, period: Period, is_last: bool) -> bool {
        let is_due = if self.flashing { is_last && period.spent } else { period.rests };
        self.ahead.is_empty() && !is_due
    }

    pub fn tick(&mut self, period: Period, (is_last, turns): (bool, bool), next_row: u32) {
        let goes = self.flashing && (turns || (is_last && period.spent));
        if goes || period.rests {
            self.flashing = !goes && self.ahead.is_empty() && !self.gone;
        }
        self.gone = (self.gone || goes) && !turns;
        self.address = self.ahead.pop_front().unwrap_or(self.address);
        if goes {
            self.plan(next_row);
        }
    }

    fn plan(&mut self, to: u32) {
        let (rows, from) = (self.params.layout().rows(), self.row.replace(to));
        let is_sm5266 = self.params.row_select() == RowSelect::Sm5266;
        // The register's length, and for which of these places round it the data is high.
        let (length, entry, places) = match from {
            _ if is_sm5266 => (8, 7 - to % 8, 0..8),
            None => (rows, rows - 1, 0..rows + to),
            Some(from) => (rows, rows - 1, from..from + (rows + to - from) % rows),
        };
        if places.is_empty() {
            return;
        }
        let (enable, data, chip) = if is_sm5266 { (4, 2, to & !7) } else { (2, 4, 0) };
        let at = |place| chip | if place % length == entry { data } else { 0 };
        let dead_clocks = self.params.kept_dead_clocks() as usize;
        let mut hold = |pins, edges| self.ahead.extend(std::iter::repeat_n(pins, edges));
        hold(self.address, dead_clocks - 1);
        for place in places.clone() {
            hold(at(place) | enable, 1);
            hold(at(place) | enable | 1, self.pulse_clocks);
        }
        hold(at(places.end) | enable, 1);
        hold(at(places.end), dead_clocks);
    }
}
