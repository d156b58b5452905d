//! Goes through, in order, the cases that chance seldom gets to.

use glowcast_spec::label::records;
use glowcast_spec::label::wire::{self, BANK_REGISTERS, HOLD};
use glowcast_spec::time::{Picos, SECOND};
use rand::RngExt;
use rand::seq::SliceRandom;

use super::{BIT, BOTH_BUTTONS, GAP, Shop, register};
use crate::label::Button;
use crate::label::raw::message;

impl Shop<'_> {
    /// Every bit of an address, a selection, an override and a freeze, both ways, where it shows.
    pub(super) fn try_each_bit(&mut self) {
        for bit in 0..16 {
            self.put(&message(self.address ^ 1 << bit, 0, wire::READ_STATUS, &[]));
            let mut misfit = message(self.address, 0, wire::READ_STATUS, &[]);
            let flip = 1 << (bit % 6);
            misfit[4] = misfit[4].wrapping_add(misfit[2]).wrapping_sub(misfit[2] ^ flip);
            misfit[2] ^= flip;
            self.put(&misfit);
            let registers = self.random.random();
            self.ask(0, wire::FREEZE_ON, &[registers]);
            let command = [wire::READ_STATUS, wire::SELECT][bit % 2] ^ 1 << (bit / 2);
            self.ask(0, command, &[0x12, 0x34][..2 * (bit % 2)]);
        }
        for number in 3..=4 {
            self.ask(0, wire::WRITE_SEQUENCE, &[number, number << 4]);
        }
        // Each length that a record can have is read back.
        for count in 1..=9 {
            self.ask(
                0,
                wire::WRITE_SEQUENCE,
                &[1, 0x10, 0x20, 0x90, 0x10, 0x20, 0x90, 0x10, 0x20][..count],
            );
            self.ask(0, wire::READ_STATUS, &[26]);
        }
        for round in 0..48 {
            let mut nybbles = [1, 2, 3, 4];
            nybbles.shuffle(self.random);
            nybbles[round % 4] ^= u8::from(round % 8 < 4) << self.random.random_range(0..4);
            let selection = [nybbles[0] << 4 | nybbles[1], nybbles[2] << 4 | nybbles[3]];
            self.ask(0, wire::READ_STATUS, &[]);
            self.ask(0, if round < 16 { wire::SELECT } else { wire::MODIFY }, &selection);
            for button in [Button::Shopper, Button::Staff] {
                self.bench.press(button);
                self.wait(SECOND / 5);
            }
        }
    }

    /// Every command at every length, every record, and sequences of
    /// full length with each bit of a dwell.
    pub(super) fn take_stock(&mut self) {
        for command in wire::READ_STATUS..=wire::FREEZE_ON {
            for count in 0..=wire::MAX_DATA {
                let mut data: [u8; wire::MAX_DATA] = self.random.random();
                data[0] = self.random.random_range(1..=4);
                self.ask(0, command, &data[..count]);
            }
        }
        for bank in [0, wire::BANK] {
            for number in 1..=BANK_REGISTERS {
                let data = register(self.random, number, 0);
                self.ask(bank, wire::WRITE_REGISTER, &data);
            }
        }
        for number in 1..=2 {
            let mut dwells = [0, 0, 0, 0, 1, 2, 4, 8];
            dwells.shuffle(self.random);
            let steps = dwells.map(|dwell| self.random.random_range(1..=13) << 4 | dwell);
            self.ask(0, wire::WRITE_SEQUENCE, &[&[number], &steps[..]].concat());
        }
        // An override, since the one that was started above would hide a selection.
        self.ask(0, wire::MODIFY, &[0x12, 0x88]);
        self.act(BOTH_BUTTONS);
        (0..records::COUNT).for_each(|record| self.ask(0, wire::READ_STATUS, &[record]));
        self.wait(12 * SECOND);
    }

    /// Each command with data that would suit it but one bit of its code wrong, and a pause of every
    /// length near that which ends a message.
    pub(super) fn try_near_misses(&mut self) {
        let suited: [(u8, &[u8]); 7] = [
            (wire::READ_STATUS, &[]),
            (wire::WRITE_REGISTER, &register(self.random, 1, 0)),
            (wire::WRITE_SEQUENCE, &[3, 0x10]),
            (wire::SELECT, &[0x12, 0x34]),
            (wire::MODIFY, &[0x21, 0x43]),
            (wire::SET_ADDRESS, &[0x12, 0x34]),
            (wire::FREEZE_ON, &[0x12]),
        ];
        for (command, data) in suited {
            (0..7).for_each(|bit| self.ask(0, command ^ 1 << bit, data));
        }
        let status = message(self.address, 0, wire::READ_STATUS, &[]);
        for quarters in 0..24 {
            let sent = self.bench.send(&status[..2 + quarters % 3]);
            self.wait(sent + GAP - 4 * BIT + quarters as Picos * BIT / 4 - self.bench.now());
            self.put(&status[2 + quarters % 3..]);
            self.wait(6 * GAP);
        }
    }

    /// Every dwell on each LCD, and then a button's sequence of full length.
    pub(super) fn play_every_dwell(&mut self) {
        let mut dwells = [0, 1].map(|_| Vec::from_iter((0..HOLD).chain([0])));
        dwells.iter_mut().for_each(|dwells| dwells.shuffle(self.random));
        for (round, selection) in [[0x12, 0], [0x12, 0], [0x03, 0x12]].into_iter().enumerate() {
            let mut halves = 0;
            for (number, dwells) in (1..).zip(&dwells) {
                let dwells = dwells.get(8 * round..8 * round + 8).unwrap_or(&[0; 8]);
                let steps = (1..).zip(dwells).map(|(register, dwell)| register << 4 | dwell);
                self.ask(
                    0,
                    wire::WRITE_SEQUENCE,
                    &Vec::from_iter([number].into_iter().chain(steps)),
                );
                halves = halves.max(dwells.iter().map(|&it| Picos::from(it) + 1).sum());
            }
            self.ask(0, wire::SELECT, &selection);
            self.bench.press(Button::Shopper);
            self.wait((halves + 2) * SECOND / 2);
        }
    }
}
