//! Random stimulus for the shelf label.

mod drills;

use glowcast_host::label::Register;
use glowcast_spec::Design;
use glowcast_spec::label::records::{self, PAGE};
use glowcast_spec::label::wire::{self, BANK_REGISTERS, BAUD, EVERYONE, GAP_BITS, HOLD};
use glowcast_spec::label::{LabelParams, OVERRIDE_SECONDS, glyphs, lcd, pins};
use glowcast_spec::time::{MILLISECOND, Picos, SECOND};
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom, SliceRandom};

use super::raw::{image, message};
use super::{Bench, Button, Eeprom, Ssd1306};
use crate::engine::Engine;
use crate::lockstep::{Exercised, Random};

const BIT: Picos = SECOND / BAUD as Picos;
const GAP: Picos = GAP_BITS as Picos * BIT;
/// A clock at which a run has time for sequences, and not only for one message.
const SLOW_HZ: u32 = 200_000;
/// The kinds of [`Shop::act`].
const ACTS: u8 = 20;
const BOTH_BUTTONS: u8 = 15;

struct Shop<'a> {
    bench: Bench<&'a mut Engine>,
    random: &'a mut Random,
    address: u16,
    end: Picos,
}

impl<'a> Shop<'a> {
    /// Powers up a label whose static register has a torn copy. On a slow clock it also has
    /// sequences, and may be new or frozen.
    fn open(label: &LabelParams, engine: &'a mut Engine, random: &'a mut Random) -> Self {
        let (address, is_slow) = (random.random_range(1..=u16::MAX), label.clock_hz() <= SLOW_HZ);
        let (own, price) = (address.to_be_bytes(), register(random, BANK_REGISTERS, 0));
        let some = [1, 2, 9].map(|number| register(random, number, 0));
        let mut stored: Vec<(u8, &[u8])> = vec![(BANK_REGISTERS - 1, &price)];
        if is_slow || label.has_oled() {
            stored.extend([(0, &some[0][..]), (14, &some[1]), (8, &some[2])]);
            stored.extend([(26, &[1, 0x11, 0x2F][..]), (27, &[2, 0x20, 0xD0]), (28, &[3, 0x90])]);
            stored.push((records::SELECTION, &[0x12, 0x32]));
            stored.extend(random.random_bool(0.3).then_some((records::FREEZE, &[0][..])));
        }
        let text = [3, 4, 5, 6, 7, 8].map(|number| register(random, number, 0));
        stored.extend((2..).zip(text.iter().map(|it| &it[..])).filter(|_| label.has_oled()));
        let rest = (9..12).chain(15..2 * BANK_REGISTERS).filter(|_| label.has_oled());
        let rest =
            Vec::from_iter(rest.map(|record| (record, register(random, 1, 0xF0 & record << 4))));
        stored.extend(rest.iter().map(|(record, bytes)| (*record, &bytes[..])));
        let is_new = is_slow && random.random();
        stored.extend((!is_new).then_some((records::ADDRESS, &own[..])));
        let mut bytes = image(&stored);
        if is_slow {
            bytes[2 * PAGE * 12 + random.random_range(0..records::LEN)] ^= 0x10;
            (bytes[2 * PAGE * 3], bytes[2 * PAGE * 3 + PAGE]) =
                (records::VERSION, records::VERSION);
        }
        let bench = Bench::of(label, engine, Eeprom::from_bytes(&bytes));
        let mut shop = Self { bench, random, address, end: Picos::MAX };
        if is_slow {
            // Only the second may give a new label its address.
            shop.bench.send(&message(EVERYONE, 0, wire::SET_ADDRESS + 1, &[own[1], own[0]]));
            shop.wait(700 * MILLISECOND);
            shop.put(&message(EVERYONE, 0, wire::SET_ADDRESS, &own));
            shop.wait(100 * MILLISECOND);
        }
        shop
    }

    fn wait(&mut self, span: Picos) {
        let until = self.end.min(self.bench.now() + span).max(self.bench.now());
        self.bench.run(until).expect("the devices accept what the model does");
    }

    /// A part that is plugged in takes both wires of the bus to be high, and an OLED may be using them.
    fn wait_for_high_wires(&mut self) {
        let wires = pins::SCL.mask() | pins::SDA_OUT.mask();
        while self.bench.engine().outputs() & wires != wires {
            let until = self.bench.now() + GAP;
            self.bench.run_to_change(until).expect("the devices accept what the model does");
        }
    }

    /// Sends bytes and the gap that ends them.
    fn put(&mut self, bytes: &[u8]) {
        let sent = self.bench.send(bytes);
        self.wait(sent - self.bench.now() + GAP);
    }

    /// Sends a message to the label, and waits for the end of its reply.
    fn ask(&mut self, flags: u8, command: u8, data: &[u8]) {
        self.put(&message(self.address, flags, command, data));
        let mut has_begun = false;
        for _ in 0..200 {
            self.wait(GAP);
            let is_quiet = self.bench.take_reply().is_empty();
            if has_begun && is_quiet {
                break;
            }
            has_begun |= !is_quiet;
        }
    }

    fn selection(&mut self) -> [u8; 2] {
        let mut nybble = || *[0, 1, 1, 2, 2, 3, 3, 4, 5, 8].choose(self.random).expect("not empty");
        [nybble() << 4 | nybble(), nybble() << 4 | nybble()]
    }

    fn act(&mut self, kind: u8) {
        let freeze = if self.random.random_bool(0.15) { wire::FREEZE } else { 0 };
        let flags = freeze | self.random.random::<u8>() & wire::BANK;
        let (selection, junk) = (self.selection(), self.random.random::<[u8; 14]>());
        match kind {
            0 | 1 => {
                let number = *[1, 2, 9, 13].choose(self.random).expect("not empty");
                let data = register(self.random, number, junk[0] & 0xF0);
                self.ask(flags | (kind * wire::FREEZE), wire::WRITE_REGISTER, &data);
            }
            2 => {
                let mut data = vec![self.random.random_range(1..=4)];
                let steps = self.random.random_range(0..=if data[0] > 2 { 4 } else { 8 });
                let step = |byte: &u8| byte & 0xF0 | [0, 0, 1, HOLD][usize::from(byte & 3)];
                data.extend(junk[..steps].iter().map(step));
                self.ask(flags, wire::WRITE_SEQUENCE, &data);
            }
            3 => self.ask(flags, wire::SELECT, &selection),
            4 => self.ask(flags, wire::MODIFY, &selection),
            5 => self.ask(0, wire::READ_STATUS, &[]),
            6 => {
                self.ask(flags, wire::READ_STATUS, &[[12, 26, 30, 31, 32, 3][junk[0] as usize % 6]])
            }
            // Mostly refused: commands and lengths on both sides of those that are right.
            7 | 8 => {
                for _ in 0..3 {
                    let count = *[0, 1, 2, 3, 5, 6, 9, 10].choose(self.random).expect("not empty");
                    let command = self.random.random_range(0x0F..=0x17);
                    self.ask(flags, command, &self.random.clone().random::<[u8; 10]>()[..count]);
                }
            }
            9 => {
                let mut damaged = message(self.address, flags, wire::SELECT, &selection);
                self.put(&damaged[..self.random.clone().random_range(1..damaged.len())]);
                damaged[usize::from(junk[0]) % 7] ^= 1 << (junk[1] % 8);
                self.put(&damaged);
                self.put(&message(self.address ^ 1 << (junk[2] % 16), 0, wire::READ_STATUS, &[]));
                self.put(&message(self.address, 0, wire::status::REPLY, &[]));
                self.put(&message(self.address, 0, wire::WRITE_REGISTER, &junk[..11]));
            }
            10 => {
                for span in [BIT / 4, 3 * BIT, 40 * BIT] {
                    self.bench.pull_wire(span);
                    self.wait(span + Picos::from(junk[0] % 50) * BIT);
                }
                self.put(&junk);
            }
            // The second comes while the label is busy with the first.
            11 => {
                self.put(&message(EVERYONE, flags, wire::SELECT, &selection));
                self.put(&message(self.address, 0, wire::READ_STATUS, &[]));
                self.wait(250 * MILLISECOND);
            }
            12 => {
                self.wait_for_high_wires();
                let fitted = self.bench.swap_eeprom(Eeprom::missing());
                self.ask(flags, wire::WRITE_SEQUENCE, &[4, 0x10]);
                self.wait_for_high_wires();
                self.bench.swap_eeprom(fitted);
            }
            18 => {
                self.ask(flags, wire::FREEZE_ON, &junk[..1]);
                self.wait_for_high_wires();
                let soon = self.bench.now() + SECOND / 4;
                self.bench.oled().into_iter().for_each(|oled| *oled = Ssd1306::powered_at(soon));
                self.ask(flags, wire::FREEZE_ON, &junk[1..2]);
                self.ask(0, wire::READ_STATUS, &[]);
            }
            19 => self.try_the_framing(),
            // Time passes, with the buttons in the low bits of `kind`.
            _ => {
                for (bit, button) in [(1, Button::Shopper), (2, Button::Staff)] {
                    if kind & bit != 0 {
                        self.bench.press(button);
                    }
                }
                self.wait(SECOND * 55 / 100);
            }
        }
    }

    /// Messages that are sound but for one thing: too short, too long, or a pause or a glitch at the limit.
    fn try_the_framing(&mut self) {
        let [high, low] = self.address.to_be_bytes();
        self.put(&[high, low, 4, 0_u8.wrapping_sub(high).wrapping_sub(low).wrapping_sub(4)]);
        let data = register(self.random, 1, 0);
        self.put(&[message(self.address, 0, wire::WRITE_REGISTER, &data), vec![0]].concat());
        let status = message(self.address, 0, wire::READ_STATUS, &[]);
        for _ in 0..4 {
            let (head, tail) = status.split_at(self.random.random_range(1..=status.len()));
            let sent = self.bench.send(head);
            let (low, pause) = match self.random.random_range(0..3) {
                0 => (self.random.random_range(BIT / 8..BIT), self.random.random_range(0..2 * BIT)),
                1 => (self.random.random_range(9 * BIT..12 * BIT), BIT),
                _ => (0, self.random.random_range(GAP - 12 * BIT..GAP + 2 * BIT)),
            };
            if low > 0 {
                self.bench.pull_wire(low);
            }
            self.wait(sent + low + pause - self.bench.now());
            self.put(tail);
            self.wait(4 * GAP);
        }
    }

    /// Does every kind of thing in a random order, again and again until time `end`.
    fn trade(&mut self, end: Picos) {
        let mut kinds: Vec<u8> = (0..ACTS).collect();
        while self.bench.now() < end {
            kinds.shuffle(self.random);
            kinds.iter().for_each(|&kind| self.act(kind));
        }
    }
}

fn register(random: &mut Random, number: u8, flags: u8) -> [u8; lcd::REGISTER_BYTES] {
    let data: [u8; lcd::REGISTER_BYTES] = random.random();
    // Segments at random would hardly ever be a character that an OLED can draw.
    let mut register = Register::from_bytes(&data);
    for bits in &mut register.characters {
        let glyph = glyphs::characters().choose(random).and_then(glyphs::glyph);
        *bits =
            glyph.filter(|_| random.random_bool(0.7)).map_or(*bits, |it| *bits & glyphs::FLAG | it);
    }
    Register { flags, ..register }.to_bytes(number)
}

impl Exercised for LabelParams {
    /// It reads every record, with some ten thousand changes of the bus, before it does anything else.
    const TESTBENCH_BYTES: usize = 800_000;

    /// A fast clock leaves time to load the EEPROM and write one register. A slow one reaches all
    /// but the end of an override.
    fn exercise(&self, engine: &mut Engine, random: &mut Random) {
        let mut shop = Shop::open(self, engine, random);
        if self.clock_hz() > SLOW_HZ {
            shop.end = if self.has_oled() { 70 } else { 40 } * MILLISECOND;
            let data = register(shop.random, BANK_REGISTERS, lcd::LED);
            return shop.ask(0, wire::WRITE_REGISTER, &data);
        }
        // Into the stored sequence's hold, out of it, and through a button's sequence.
        shop.ask(0, wire::READ_STATUS, &[]);
        [16, 16, 13, 13].into_iter().for_each(|kind| shop.act(kind));
        shop.trade(shop.bench.now() + 1);
    }

    /// On a slow clock, an override runs out too.
    fn soak(&self, engine: &mut Engine, random: &mut Random) {
        let mut shop = Shop::open(self, engine, random);
        let cycles = match self.clock_hz() {
            ..=SLOW_HZ => 21_000_000,
            _ if self.has_oled() && self.step_clocks() == 2 => 14_000_000,
            _ => 8_000_000,
        };
        shop.end = cycles * (SECOND / u64::from(self.clock_hz()));
        if self.clock_hz() <= SLOW_HZ {
            shop.ask(0, wire::MODIFY, &[0x21, 0x34]);
            while shop.bench.now() < shop.end.min(Picos::from(OVERRIDE_SECONDS + 2) * SECOND) {
                let kind =
                    *[0, 1, 2, 5, 6, 9, 10, 13, 14, 15, 16].choose(shop.random).expect("some");
                shop.act(kind);
            }
            shop.play_every_dwell();
            shop.try_each_bit();
            shop.try_near_misses();
            shop.take_stock();
        }
        if self.has_oled() {
            // Each register is drawn large: from the other line's bank or from none, and then from its own.
            shop.ask(0, wire::SELECT, &[0x21, 0]);
            for number in [0, 3, 4, 8, 12, 13, 14, 15] {
                for sequence in 1..=2 {
                    shop.ask(0, wire::WRITE_SEQUENCE, &[sequence, number << 4]);
                }
            }
            (1..=BANK_REGISTERS).for_each(|number| shop.ask(0, wire::FREEZE_ON, &[number * 0x11]));
        }
        shop.trade(shop.end);
    }
}
