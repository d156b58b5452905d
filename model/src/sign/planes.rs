//! Full color: plays plans.

use std::ops::Range;

use glowcast_spec::pins::Levels;
use glowcast_spec::sign::plan::{DEBT_BITS, Line, Plan, WEIGHT_BITS, WHITE_WEIGHT, test_lines};
use glowcast_spec::sign::{HubParams, SignParams, pins};

use super::hub::{HubDriver, Readout};
use super::modulator::Carrier;
use super::plan_writer::PlanWriter;
use super::recorder::Recorder;
use super::shutter::{Demand, Shutter};

/// The cycles from the start of a line until the one that fetches its first column.
const LEAD_IN: u32 = 6;

pub(super) struct PlanPlayer {
    /// The clocks of a column are 2 to this power.
    pace: u32,
    pub writer: PlanWriter,
    plan: Plan,
    entry: usize,
    rounds: u32,
    /// The cycles since the line was started, until it is out.
    age: Option<u32>,
    /// The column that the next edge puts out, if it puts out one.
    fetching: Option<u32>,
    readout: Readout,
    debts: Vec<u32>,
    forgiven: usize,
    /// The weight of the line that is shifting, and of the one that is shown.
    granted: u32,
    weight: u32,
    hub: HubDriver,
    pub shutter: Shutter,
}

impl PlanPlayer {
    pub fn new(params: &SignParams, panel: &HubParams) -> Self {
        let (layout, pattern) = (params.layout(), test_lines(params));
        let line = |(row, columns): (u8, &[u8])| Line {
            row,
            weight: WHITE_WEIGHT as u16,
            columns: columns[..layout.segments() as usize].to_vec(),
        };
        let lines = (0..).zip(pattern.chunks(1 << layout.segment_bits())).map(line).collect();
        Self {
            pace: u32::from(!params.shifts_fast()),
            writer: PlanWriter::new(params),
            plan: Plan { lines, order: (0..layout.rows() as u8).collect() },
            entry: 0,
            rounds: 0,
            age: None,
            fetching: None,
            readout: Readout::default(),
            debts: vec![0; layout.rows() as usize],
            forgiven: 0,
            granted: 0,
            weight: 0,
            hub: HubDriver::new(panel, params.hold_periods()),
            shutter: Shutter::new(params),
        }
    }

    #[inline]
    pub fn tick(&mut self, carrier: Carrier, read: impl FnOnce() -> Option<u8>) {
        let (darkens, starts) = (self.shutter.darkens(), self.hub.starts());
        if self.hub.tick(self.shutter.period(carrier.is_high), self.readout) {
            self.weight = self.granted;
        }
        let scans = self.entry as u32 + self.rounds;
        self.shutter.tick(carrier, Demand { scans, ..Demand::default() });
        if darkens {
            self.shutter.weigh(self.weight);
        }
        let completed = self.writer.tick(read);
        self.read_on();
        if starts {
            self.start_line();
        }
        if completed.is_some() {
            self.writer.whole = completed;
        }
    }

    /// Ticks through `edges` with the carrier steady and no byte to be had, and returns how far it
    /// got. It stops where its writer may have something to do.
    #[inline]
    pub fn pass(&mut self, edges: Range<u64>, carrier: Carrier, recorder: &mut Recorder) -> u64 {
        let (mut at, high, waits) = (edges.start, carrier.is_high, self.writer.whole.is_some());
        while at < edges.end && self.writer.whole.is_some() == waits {
            let to_last_strobe = self.age.map_or(u64::MAX, |age| (self.last_age() - age).into());
            let shifting = to_last_strobe.saturating_sub(self.hub.kept_columns() << self.pace);
            let room = self.shutter.rests_for(high).min(shifting).min(edges.end - at);
            if room == 0 || !self.hub.rests(self.shutter.period(high)) {
                self.tick(carrier, || None);
                at += 1;
                recorder.show(at, self.pins(high));
                continue;
            }
            self.shutter.pass(high, room as u32, 0);
            if self.age.is_some() {
                let rest = self.light_pins(high) | self.hub.row_pins();
                for edge in at + 1..=at + room {
                    self.read_on();
                    let Readout { leds, strobe, .. } = self.readout;
                    let shifting = self.hub.wiring.pins(leds) | pins::SHIFT_CLOCK.put(strobe);
                    recorder.show(edge, rest | shifting);
                }
            }
            at += room;
        }
        at
    }

    #[inline]
    pub fn pins(&self, carrier: bool) -> Levels {
        self.light_pins(carrier) | self.hub.pins(self.readout)
    }

    #[inline]
    fn light_pins(&self, carrier: bool) -> Levels {
        self.shutter.pins(carrier, self.hub.is_loaded())
    }

    #[inline]
    fn line(&self) -> &Line {
        &self.plan.lines[usize::from(self.plan.order[self.entry])]
    }

    /// The age at which the line's last column is strobed.
    #[inline]
    fn last_age(&self) -> u32 {
        LEAD_IN + ((self.line().columns.len() as u32) << self.pace)
    }

    #[inline]
    fn read_on(&mut self) {
        let Some(age) = self.age else { return };
        if let Some(column) = self.fetching {
            (self.readout.column, self.readout.leds) =
                (column, self.line().columns[column as usize]);
        }
        let (age, last) = (age + 1, self.last_age());
        let on_beat = (LEAD_IN..=last).contains(&age) && (age - LEAD_IN) & self.pace == 0;
        self.fetching = (on_beat && age < last).then(|| (age - LEAD_IN) >> self.pace);
        self.readout.strobe = on_beat && age > LEAD_IN;
        self.age = (age <= last).then_some(age);
    }

    fn start_line(&mut self) {
        self.entry += 1;
        if self.entry == self.plan.order.len() {
            (self.entry, self.rounds) = (0, (self.rounds + 1) % 16);
            if let Some(plan) = self.writer.whole.take() {
                self.plan = plan;
            }
        }
        let (row, weight) = (self.line().row, u32::from(self.line().weight));
        (self.age, self.readout.row) = (Some(1), row.into());

        let debt = &mut self.debts[usize::from(row)];
        self.granted = if *debt + weight < 1 << DEBT_BITS { weight } else { 0 };
        *debt += self.granted;
        self.debts[self.forgiven] = self.debts[self.forgiven].saturating_sub(1 << WEIGHT_BITS);
        self.forgiven = (self.forgiven + 1) % self.debts.len();
    }
}
