//! The label's lasting state: in the EEPROM twice, and in the patent's RAM 67 once.

use glowcast_spec::label::{LabelParams, records};
use rust_hdl::prelude::*;

use super::eeprom::Eeprom;
use super::{Index, Record};
use crate::parts::{Parameter, PresetDff, Ram, parameter};

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Job {
    /// Copy A is written again from copy B. At power-up, the bus is being freed.
    Repair,
    Idle,
    /// The new data goes into RAM.
    Fill,
    StoreB,
    StoreA,
    LoadA,
    LoadB,
    /// Neither copy is sound, so the record is empty.
    Clear,
}

/// Loads every record at power-up, and then commits one at a time.
///
/// A commit writes copy B, then copy A, and loads it back. A load takes copy A if it is sound, and
/// otherwise takes B and repairs A. So whenever the power fails, one copy is whole, and it is
/// either the old data or the new.
#[derive(LogicBlock, Default)]
pub(super) struct Archive {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// With `step`, when not `busy`: gives `record` the first `count` bytes of the message's data.
    pub commit: Signal<In, Bit>,
    pub record: Signal<In, Record>,
    pub count: Signal<In, Bits<4>>,
    /// Without it, those bytes are zeros.
    pub with_data: Signal<In, Bit>,
    pub busy: Signal<Out, Bit>,
    /// High for one cycle if a commit cannot be loaded back.
    pub fails: Signal<Out, Bit>,
    pub message_index: Signal<Out, Index>,
    pub message_data: Signal<In, Bits<8>>,
    /// When not `busy`: a byte for others to read, by the next step.
    pub read_record: Signal<In, Record>,
    pub read_index: Signal<In, Index>,
    pub data: Signal<Out, Bits<8>>,
    /// These records are always at hand.
    pub address: Signal<Out, Bits<16>>,
    pub selection: Signal<Out, Bits<16>>,
    pub frozen: Signal<Out, Bit>,
    pub frozen_on: Signal<Out, Bits<8>>,
    pub scl: Signal<Out, Bit>,
    pub sda_out: Signal<Out, Bit>,
    pub sda_in: Signal<In, Bit>,
    eeprom: Eeprom,
    ram: Ram<8, 10>,
    job: DFF<Job>,
    /// The job's transfer has yet to be started.
    fresh: DFF<Bit>,
    booted: DFF<Bit>,
    current: PresetDff<Record>,
    length: DFF<Bits<4>>,
    place: DFF<Index>,
    own_address: DFF<Bits<16>>,
    selected: DFF<Bits<16>>,
    is_frozen: DFF<Bit>,
    chosen: DFF<Bits<8>>,
    has_data: DFF<Bit>,
    filling: Signal<Local, Bit>,
    index: Signal<Local, Index>,
    writes: Signal<Local, Bit>,
    incoming: Signal<Local, Bits<8>>,
    transferred: Signal<Local, Bit>,
    finishes: Signal<Local, Bit>,
    selection_record: Parameter<6>,
    address_record: Parameter<6>,
    freeze_record: Parameter<6>,
}

impl Archive {
    pub fn new(params: &LabelParams) -> Self {
        const { assert!(records::FREEZE == records::COUNT - 1) };
        Self {
            eeprom: Eeprom::new(params),
            ram: Ram::new([0; 1024]),
            // The record before the first.
            current: PresetDff::new(Bits::mask()),
            selection_record: parameter(records::SELECTION),
            address_record: parameter(records::ADDRESS),
            freeze_record: parameter(records::FREEZE),
            ..Self::default()
        }
    }
}

impl Logic for Archive {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, job, fresh, booted, current, length, place);
        dff_setup!(self, clock, own_address, selected, is_frozen, chosen, has_data);
        clock!(self, clock, eeprom, ram);
        self.eeprom.sda_in.next = self.sda_in.val();
        self.scl.next = self.eeprom.scl.val();
        self.sda_out.next = self.eeprom.sda_out.val();
        self.busy.next = self.job.q.val() != Job::Idle;
        // Half loaded, or loaded from a torn copy, it would be some other label's.
        self.address.next = 0.into();
        if self.booted.q.val() {
            self.address.next = self.own_address.q.val();
        }
        self.selection.next = self.selected.q.val();
        self.frozen_on.next = self.chosen.q.val();
        self.frozen.next = self.is_frozen.q.val();

        self.eeprom.step.next = self.step.val();
        self.eeprom.start.next = self.fresh.q.val();
        self.eeprom.writes.next = self.job.q.val() != Job::LoadA && self.job.q.val() != Job::LoadB;
        self.eeprom.page.next = (bit_cast::<7, 6>(self.current.q.val()) << 1)
            | bit_cast::<7, 1>(
                (self.job.q.val() == Job::StoreB || self.job.q.val() == Job::LoadB).into(),
            );
        self.eeprom.write_data.next = self.ram.read_data.val();

        // The RAM is written on a step and read between two, so never both at once.
        self.filling.next = self.job.q.val() == Job::Fill || self.job.q.val() == Job::Clear;
        self.message_index.next = self.place.q.val();
        self.index.next = self.eeprom.index.val();
        self.incoming.next = self.eeprom.read_data.val();
        if self.filling.val() {
            self.index.next = self.place.q.val();
            self.incoming.next = 0.into();
            if self.place.q.val() == 1 {
                self.incoming.next = bit_cast::<8, 4>(self.length.q.val());
            } else if self.place.q.val() >= 2
                && self.place.q.val() < self.length.q.val() + 2
                && self.has_data.q.val()
            {
                self.incoming.next = self.message_data.val();
            }
        }
        self.writes.next = self.eeprom.arrived.val() || (self.filling.val() && self.step.val());
        self.ram.write.next = self.writes.val();
        self.ram.write_address.next =
            (bit_cast::<10, 6>(self.current.q.val()) << 4) | bit_cast::<10, 4>(self.index.val());
        self.ram.write_data.next = self.incoming.val();
        self.ram.read.next = !self.step.val();
        if self.busy.val() {
            self.ram.read_address.next = (bit_cast::<10, 6>(self.current.q.val()) << 4)
                | bit_cast::<10, 4>(self.index.val());
        } else {
            self.ram.read_address.next = (bit_cast::<10, 6>(self.read_record.val()) << 4)
                | bit_cast::<10, 4>(self.read_index.val());
        }
        self.data.next = self.ram.read_data.val();

        if self.writes.val() && (self.index.val() | 1) == 3 {
            if self.current.q.val() == self.address_record.val() {
                self.own_address.d.next =
                    (self.own_address.q.val() << 8) | bit_cast::<16, 8>(self.incoming.val());
            } else if self.current.q.val() == self.selection_record.val() {
                self.selected.d.next =
                    (self.selected.q.val() << 8) | bit_cast::<16, 8>(self.incoming.val());
            }
        }
        if self.writes.val() && self.current.q.val() == self.freeze_record.val() {
            if self.index.val() == 1 {
                self.is_frozen.d.next = self.incoming.val().any();
            } else if self.index.val() == 2 {
                self.chosen.d.next = self.incoming.val();
            }
        }

        self.transferred.next = self.step.val() && !self.fresh.q.val() && !self.eeprom.busy.val();
        self.fails.next = self.transferred.val()
            && self.booted.q.val()
            && self.job.q.val() == Job::LoadA
            && !self.eeprom.is_sound.val();
        self.finishes.next = self.job.q.val() == Job::Repair
            || (self.job.q.val() == Job::LoadA && self.eeprom.is_sound.val())
            || (self.job.q.val() == Job::Clear && self.place.q.val().all());
        if self.step.val() {
            self.fresh.d.next = false;
            if self.filling.val() {
                self.place.d.next = self.place.q.val() + 1;
            }
        }
        if self.transferred.val() {
            if self.finishes.val() {
                if self.booted.q.val() || self.current.q.val() == self.freeze_record.val() {
                    self.booted.d.next = true;
                    self.job.d.next = Job::Idle;
                } else {
                    self.current.d.next = self.current.q.val() + 1;
                    self.job.d.next = Job::LoadA;
                    self.fresh.d.next = true;
                }
            } else if self.job.q.val() == Job::Idle && self.commit.val() {
                self.current.d.next = self.record.val();
                self.length.d.next = self.count.val();
                self.has_data.d.next = self.with_data.val();
                self.job.d.next = Job::Fill;
            } else if self.job.q.val() == Job::Fill && self.place.q.val().all() {
                self.job.d.next = Job::StoreB;
                self.fresh.d.next = true;
            } else if self.job.q.val() == Job::StoreB {
                self.job.d.next = Job::StoreA;
                self.fresh.d.next = true;
            } else if self.job.q.val() == Job::StoreA {
                self.job.d.next = Job::LoadA;
                self.fresh.d.next = true;
            } else if self.job.q.val() == Job::LoadA {
                self.job.d.next = Job::LoadB;
                self.fresh.d.next = true;
            } else if self.job.q.val() == Job::LoadB && self.eeprom.is_sound.val() {
                self.job.d.next = Job::Repair;
                self.fresh.d.next = true;
            } else if self.job.q.val() == Job::LoadB {
                self.length.d.next = 0.into();
                self.job.d.next = Job::Clear;
            }
        }
    }
}
