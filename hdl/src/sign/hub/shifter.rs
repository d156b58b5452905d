//! Chooses the row of a panel that has a shift register for that.

use glowcast_spec::sign::{HubParams, RowSelect};
use rust_hdl::prelude::*;

use crate::parts::{Parameter, narrow, narrow_dff, parameter};
use crate::sign::interface::Row;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Idle,
    /// The dead time before the pulses.
    Lead,
    Low,
    High,
    /// And the one after.
    Trail,
}

/// Clocks a one along the panel's row register until it stands at the next row.
///
/// An SM5266 takes eight pulses for any row. The other kind takes one for each row that the light
/// moves on, so leaving out blank rows takes time. It therefore sets off as soon as a row's last
/// flash is over, which is early when few rows are lit. If it has not arrived when the carrier
/// rises, that period has no flash: a late one would be a wrong sound.
#[derive(LogicBlock, Default)]
pub(super) struct RowShifter {
    pub clock: Signal<In, Clock>,
    /// The shutter's outputs of these names.
    pub spent: Signal<In, Bit>,
    pub rests: Signal<In, Bit>,
    /// This period is the row's last, and `row` is the next.
    pub is_last: Signal<In, Bit>,
    pub row: Signal<In, Row>,
    /// That period has ended. Only while `counts`.
    pub turns: Signal<In, Bit>,
    /// This period is one of the row's.
    pub counts: Signal<Out, Bit>,
    /// The panel has been on one row for the dead time. Rises only while `rests`.
    pub is_steady: Signal<Out, Bit>,
    /// A to E, from bit 0.
    pub address: Signal<Out, Row>,
    phase: DFF<Phase>,
    timer: DFF<Bits<5>>,
    wanted: DFF<Row>,
    /// The pulses so far, round the register's length. Where it only steps on, that is the row.
    place: DFF<Row>,
    /// Nothing but the one is left in the register.
    has_one: DFF<Bit>,
    arrived: DFF<Bit>,
    /// It has set off before `turns`.
    gone: DFF<Bit>,
    flashing: DFF<Bit>,
    pulse: DFF<Bit>,
    enable: DFF<Bit>,
    data: DFF<Bit>,
    chip: DFF<Bits<2>>,
    goes: Signal<Local, Bit>,
    next_place: Signal<Local, Row>,
    /// The place at which the one goes in, and the one at which the pulses end.
    entry: Signal<Local, Row>,
    goal: Signal<Local, Row>,
    is_sm5266: Parameter<1>,
    last_place: Parameter<5>,
    /// Each is a clock less than its phase lasts.
    lead: Parameter<5>,
    high: Parameter<5>,
    trail: Parameter<5>,
}

impl RowShifter {
    pub fn new(params: &HubParams) -> Option<Self> {
        let (layout, dead_clocks) = (params.layout(), params.kept_dead_clocks());
        let is_sm5266 = params.row_select() == RowSelect::Sm5266;
        Some(Self {
            high: parameter(params.row_select().pulse_clocks()? - 1),
            row: narrow(layout.row_bits()),
            address: narrow(params.address_bits()),
            wanted: narrow_dff(layout.row_bits()),
            place: narrow_dff(if is_sm5266 { 3 } else { layout.row_bits() }),
            is_sm5266: parameter(is_sm5266),
            last_place: parameter(if is_sm5266 { 7 } else { layout.rows() - 1 }),
            lead: parameter(dead_clocks - 1),
            // Opening the gate takes the last clock.
            trail: parameter(dead_clocks - 2),
            ..Self::default()
        })
    }
}

impl Logic for RowShifter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, timer, wanted, place, has_one, arrived, gone, flashing);
        dff_setup!(self, clock, pulse, enable, data, chip);
        self.goes.next =
            self.flashing.q.val() && (self.turns.val() || (self.is_last.val() && self.spent.val()));
        self.gone.d.next = (self.gone.q.val() || self.goes.val()) && !self.turns.val();
        if self.goes.val() {
            self.flashing.d.next = false;
        } else if self.rests.val() {
            self.flashing.d.next = self.phase.q.val() == Phase::Idle && !self.gone.q.val();
        }
        self.counts.next = self.flashing.q.val() || self.gone.q.val();
        self.is_steady.next = self.flashing.q.val() && self.has_one.q.val();

        self.next_place.next = self.place.q.val() + 1;
        if self.place.q.val() == self.last_place.val() {
            self.next_place.next = 0.into();
        }
        if self.is_sm5266.val().any() {
            self.entry.next = !self.wanted.q.val() & 7;
            self.goal.next = 0.into();
            self.address.next = (bit_cast::<5, 2>(self.chip.q.val()) << 3)
                | (bit_cast::<5, 1>(self.enable.q.val().into()) << 2)
                | (bit_cast::<5, 1>(self.data.q.val().into()) << 1)
                | bit_cast::<5, 1>(self.pulse.q.val().into());
        } else {
            self.entry.next = self.last_place.val();
            self.goal.next = self.wanted.q.val();
            self.address.next = (bit_cast::<5, 1>(self.data.q.val().into()) << 2)
                | (bit_cast::<5, 1>(self.enable.q.val().into()) << 1)
                | bit_cast::<5, 1>(self.pulse.q.val().into());
        }

        if self.timer.q.val().any() {
            self.timer.d.next = self.timer.q.val() - 1;
        } else {
            match self.phase.q.val() {
                Phase::Idle => {
                    if self.goes.val()
                        && (self.is_sm5266.val().any()
                            || !self.has_one.q.val()
                            || self.row.val() != self.wanted.q.val())
                    {
                        self.wanted.d.next = self.row.val();
                        self.arrived.d.next = false;
                        self.timer.d.next = self.lead.val();
                        self.phase.d.next = Phase::Lead;
                    }
                }
                Phase::Lead => {
                    self.enable.d.next = true;
                    self.data.d.next = self.place.q.val() == self.entry.val();
                    self.chip.d.next = self.wanted.q.val().get_bits::<2>(3);
                    self.phase.d.next = Phase::Low;
                }
                Phase::Low => {
                    if self.arrived.q.val() {
                        self.enable.d.next = false;
                        self.timer.d.next = self.trail.val();
                        self.phase.d.next = Phase::Trail;
                    } else {
                        self.pulse.d.next = true;
                        self.place.d.next = self.next_place.val();
                        self.has_one.d.next = self.has_one.q.val() || self.data.q.val();
                        self.timer.d.next = self.high.val();
                        self.phase.d.next = Phase::High;
                    }
                }
                Phase::High => {
                    self.pulse.d.next = false;
                    self.data.d.next = self.place.q.val() == self.entry.val();
                    self.arrived.d.next =
                        self.has_one.q.val() && self.place.q.val() == self.goal.val();
                    self.phase.d.next = Phase::Low;
                }
                _ => self.phase.d.next = Phase::Idle,
            }
        }
    }
}
