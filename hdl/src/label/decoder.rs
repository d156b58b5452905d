//! Works out what a message asks for.

use rust_hdl::prelude::*;

use super::Record;

/// The commands and records are those of `glowcast_spec::label::{wire, records}`.
#[derive(LogicBlock, Default)]
pub(super) struct CommandDecoder {
    pub command: Signal<In, Bits<8>>,
    pub bank: Signal<In, Bit>,
    pub count: Signal<In, Bits<4>>,
    pub first: Signal<In, Bits<8>>,
    pub has_address: Signal<In, Bit>,
    /// The command is known and its data fits it. The other outputs mean nothing if not.
    pub is_valid: Signal<Out, Bit>,
    pub record: Signal<Out, Record>,
    pub reads: Signal<Out, Bit>,
    pub writes: Signal<Out, Bit>,
    pub thaws: Signal<Out, Bit>,
    pub overrides: Signal<Out, Bit>,
    /// The sequences start again.
    pub restarts: Signal<Out, Bit>,
    number: Signal<Local, Record>,
}

impl Logic for CommandDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.number.next = bit_cast::<6, 4>(self.first.val().get_bits::<4>(0));
        self.reads.next = self.command.val() == 0x10 && self.count.val() == 1;
        self.overrides.next = self.command.val() == 0x13;
        self.writes.next = self.command.val() != 0x10 && !self.overrides.val();
        self.thaws.next = self.command.val() == 0x10 || self.command.val() == 0x14;
        self.restarts.next = self.command.val() >= 0x12 && self.command.val() <= 0x14;

        self.record.next = bit_cast::<6, 8>(self.first.val());
        self.is_valid.next = false;
        if self.command.val() == 0x10 {
            self.is_valid.next =
                self.count.val() == 0 || (self.reads.val() && self.first.val() < 32);
        } else if self.command.val() == 0x11 {
            self.is_valid.next =
                self.count.val() == 10 && self.number.val().any() && self.number.val() <= 13;
            if self.bank.val() {
                self.record.next = self.number.val() + 12;
            } else {
                self.record.next = self.number.val() - 1;
            }
        } else if self.command.val() == 0x12 {
            // A and B have up to eight steps, and C and D four.
            self.is_valid.next = self.count.val().any()
                && self.number.val().any()
                && ((self.number.val() <= 2 && self.count.val() <= 9)
                    || (self.number.val() <= 4 && self.count.val() <= 5));
            self.record.next = self.number.val() + 25;
        } else if self.command.val() == 0x13 || self.command.val() == 0x14 {
            self.is_valid.next = self.count.val() == 2;
            self.record.next = 30.into();
        } else if self.command.val() == 0x15 {
            self.is_valid.next = self.count.val() == 2 && !self.has_address.val();
            self.record.next = 31.into();
        } else if self.command.val() == 0x16 {
            self.is_valid.next = self.count.val() == 1;
            self.record.next = 32.into();
        }
    }
}
