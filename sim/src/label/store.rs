//! A store: the PC, an appender for each rail, and the labels.
//!
//! To clock every label through the whole store's traffic would take time in proportion to the
//! square of their number. So each label and appender has its own clock, which runs only while it is
//! given a message; and it is given only those that bear its address, as damaged, or everyone's.
//! [`Store::deliver_everything`] does without the second shortcut.

use std::collections::{BTreeMap, HashMap};

use glowcast_host::label::{Request, Updater};
use glowcast_spec::Design;
use glowcast_spec::label::pins::TX;
use glowcast_spec::label::wire::EVERYONE;
use glowcast_spec::label::{AppenderParams, LabelParams, records};
use glowcast_spec::time::{MILLISECOND, Picos, SECOND, from_seconds};

use super::rail::{BYTE, GAP};
use super::{Bench, Eeprom, Pixels, Rail, Shown, Ssd1306};
use crate::Violation;
use crate::engine::{Engine, EngineError, EngineKind};
use crate::noise::Noise;

/// Where the copies of the address begin in an EEPROM.
const ADDRESS_AT: usize = 2 * records::ADDRESS as usize * records::PAGE;

/// A store could not be run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StoreError {
    /// The engine lacks a design.
    #[error(transparent)]
    Engine(#[from] EngineError),
    /// A label abused one of its devices.
    #[error(transparent)]
    Violation(#[from] Violation),
}

/// An EEPROM as a factory would program it: with an address, and every other record empty.
pub fn factory_eeprom(address: u16) -> Eeprom {
    let page = |number| {
        let data = if number / 2 == records::ADDRESS { &address.to_be_bytes()[..] } else { &[] };
        records::seal(data).into_iter().chain([0xFF; records::PAGE - records::LEN])
    };
    Eeprom::from_bytes(&(0..2 * records::COUNT).flat_map(page).collect::<Vec<_>>())
}

struct Label {
    bench: Bench,
    rail: u16,
}

impl Label {
    fn address(&self) -> u16 {
        match self.bench.eeprom().bytes().get(ADDRESS_AT..) {
            Some(&[records::VERSION, 2, high, low, ..]) => u16::from_be_bytes([high, low]),
            _ => EVERYONE,
        }
    }

    /// Returns its reply, and how long after the message that began. It waits for `patience`.
    fn hear(&mut self, message: &[u8], patience: Picos) -> Result<(Vec<u8>, Picos), Violation> {
        let bench = &mut self.bench;
        let end = bench.send(message);
        while bench.run_to_change(end + patience)? && TX.is_high(bench.engine().outputs()) {}
        let (delay, mut reply) = (bench.now().saturating_sub(end), Vec::new());
        loop {
            bench.run(bench.now() + GAP + BYTE)?;
            let more = bench.take_reply();
            if more.is_empty() {
                bench.take_shown();
                bench.oled().map(Ssd1306::take);
                return Ok((reply, delay));
            }
            reply.extend(more);
        }
    }
}

/// Puts `bytes` on an open-drain wire at the same time as those that are on it.
fn collide(wire: &mut Vec<u8>, bytes: &[u8]) {
    wire.resize(wire.len().max(bytes.len()), 0xFF);
    wire.iter_mut().zip(bytes).for_each(|(level, byte)| *level &= byte);
}

/// Rails of labels on one trunk.
pub struct Store {
    params: LabelParams,
    kind: EngineKind,
    rails: BTreeMap<u16, Rail>,
    labels: Vec<Label>,
    /// The places in `labels` of those with each address.
    directory: HashMap<u16, Vec<usize>>,
    noise: Noise,
    delivers_everything: bool,
    bus_time: Picos,
}

impl Store {
    /// An empty store, whose labels and appenders will all have the clock of `params`.
    pub fn new(params: &LabelParams, kind: EngineKind) -> Self {
        Self {
            params: *params,
            kind,
            rails: BTreeMap::new(),
            labels: Vec::new(),
            directory: HashMap::new(),
            noise: Noise::new(0),
            delivers_everything: false,
            bus_time: 0,
        }
    }

    /// From now on, damages this `share` of the bytes on the trunk, both ways, and of the replies on
    /// the rails. A quarter of them are lost, and the others have a bit flipped.
    ///
    /// # Panics
    /// If `share` is not from 0 to 1.
    pub fn damage(&mut self, share: f64, seed: u64) {
        assert!((0.0..=1.0).contains(&share), "a share is from 0 to 1");
        self.noise = Noise::new(seed);
        self.noise.lose = share / 4.0;
        self.noise.corrupt = (share - self.noise.lose) / (1.0 - self.noise.lose);
    }

    /// From now on, gives every request to every label, and every reply to all on its rail.
    #[doc(hidden)]
    pub fn deliver_everything(&mut self) {
        self.delivers_everything = true;
    }

    /// Clips a label on to `rail`, and lets it start. Labels are numbered from 0, in this order.
    ///
    /// # Errors
    /// See [`StoreError`].
    pub fn fit(&mut self, rail: u16, eeprom: Eeprom) -> Result<(), StoreError> {
        self.fit_on(Engine::new(&self.params, self.kind)?, rail, eeprom)
    }

    /// Like [`fit`](Self::fit), on a label's engine that has not run yet.
    ///
    /// # Errors
    /// See [`StoreError`].
    #[doc(hidden)]
    pub fn fit_on(&mut self, engine: Engine, rail: u16, eeprom: Eeprom) -> Result<(), StoreError> {
        if !self.rails.contains_key(&rail) {
            let appender = AppenderParams::new(rail, self.params.clock_hz());
            let appender = appender.expect("a label's clock suits an appender");
            self.rails.insert(rail, Rail::new(&appender, self.kind)?);
        }
        let mut label = Label { bench: Bench::of(&self.params, engine, eeprom), rail };
        while !label.bench.has_started() {
            label.bench.run(label.bench.now() + MILLISECOND)?;
            let now = label.bench.now();
            Violation::when(now > 10 * SECOND, now, "the label has not yet shown anything")?;
        }
        self.directory.entry(label.address()).or_default().push(self.labels.len());
        self.labels.push(label);
        Ok(())
    }

    /// Sends one request from the PC, and returns what comes back.
    ///
    /// # Errors
    /// If a label abuses a device.
    pub fn exchange(&mut self, request: &Request) -> Result<Vec<u8>, Violation> {
        let message = self.spoil(&request.bytes);
        let sending = request.bytes.len() as u64 * BYTE;
        let patience = from_seconds(request.timeout.as_secs_f64()).saturating_sub(sending);
        let mut by_rail = BTreeMap::<u16, Vec<usize>>::new();
        for place in self.audience(&message) {
            by_rail.entry(self.labels[place].rail).or_default().push(place);
        }
        let (mut trunk, mut wait) = (Vec::new(), 0);
        for (rail, places) in by_rail {
            let (answer, time) = self.exchange_on(rail, &places, &message, patience)?;
            if !answer.is_empty() && time <= patience {
                collide(&mut trunk, &answer);
                wait = wait.max(time);
            }
        }
        let heard = self.spoil(&trunk);
        self.bus_time += sending + request.reply_in(&heard).map_or(patience, |_| wait + GAP);
        Ok(heard)
    }

    /// Lets `updater` talk until it has no more to say.
    ///
    /// # Errors
    /// If a label abuses a device.
    pub fn update(&mut self, updater: &mut Updater) -> Result<(), Violation> {
        while self.step(updater)? {}
        Ok(())
    }

    /// Carries one request of `updater`'s, and its answer. Returns false if there was none.
    ///
    /// # Errors
    /// If a label abuses a device.
    pub fn step(&mut self, updater: &mut Updater) -> Result<bool, Violation> {
        let Some(request) = updater.next_request() else { return Ok(false) };
        updater.answer(&self.exchange(&request)?);
        Ok(true)
    }

    /// Runs one label for `span`. Returns what it shows now, at time 0, and each change after that.
    ///
    /// # Errors
    /// If it abuses a device.
    pub fn watch(&mut self, label: usize, span: Picos) -> Result<Vec<Shown>, Violation> {
        let bench = &mut self.labels[label].bench;
        let (start, first) = (bench.now(), bench.lcds().showing());
        bench.take_shown();
        bench.run(start + span)?;
        let changes = bench.take_shown().into_iter().map(|(at, shown)| (at - start, shown));
        Ok(first.map(|shown| (0, shown)).into_iter().chain(changes).collect())
    }

    /// The same for a label with an OLED.
    ///
    /// # Errors
    /// If it abuses a device.
    pub fn watch_oled(
        &mut self,
        label: usize,
        span: Picos,
    ) -> Result<Vec<(Picos, Pixels)>, Violation> {
        let bench = &mut self.labels[label].bench;
        let (start, first) = (bench.now(), bench.oled().and_then(|it| it.showing()));
        bench.oled().map(Ssd1306::take);
        bench.run(start + span)?;
        let changes = bench.oled().map(Ssd1306::take).into_iter().flatten();
        Ok(first
            .map(|it| (0, it))
            .into_iter()
            .chain(changes.map(|(at, it)| (at - start, it)))
            .collect())
    }

    /// A label and its devices.
    pub fn label(&self, label: usize) -> &Bench {
        &self.labels[label].bench
    }

    /// Takes all the labels off the rails.
    #[doc(hidden)]
    pub fn into_labels(self) -> impl Iterator<Item = Bench> {
        self.labels.into_iter().map(|label| label.bench)
    }

    /// How long the trunk has been in use: for requests, replies, gaps, and waiting for them.
    pub fn bus_time(&self) -> Picos {
        self.bus_time
    }

    /// Returns what the appender tells the PC, and how long after `message` that has ended.
    fn exchange_on(
        &mut self,
        rail: u16,
        places: &[usize],
        message: &[u8],
        patience: Picos,
    ) -> Result<(Vec<u8>, Picos), Violation> {
        let message = self.rail(rail).pass_down(message);
        let (mut wire, mut delay, mut talkers) = (Vec::new(), 0, Vec::new());
        for &place in places {
            let label = &mut self.labels[place];
            let (address, (reply, after)) = (label.address(), label.hear(&message, patience)?);
            if label.address() != address {
                self.directory.entry(label.address()).or_default().push(place);
                self.directory.entry(address).or_default().retain(|&it| it != place);
            }
            if !reply.is_empty() {
                collide(&mut wire, &reply);
                delay = delay.max(after);
                talkers.push(place);
            }
        }
        let reply = self.spoil(&wire);
        for place in if reply.is_empty() { Vec::new() } else { self.audience(&reply) } {
            if self.labels[place].rail == rail && !talkers.contains(&place) {
                self.labels[place].hear(&reply, patience)?;
            }
        }
        let answer = self.rail(rail).pass_up(&reply);
        let time = delay + GAP + (wire.len() + answer.len()) as u64 * BYTE;
        Ok((answer, time))
    }

    fn rail(&mut self, rail: u16) -> &mut Rail {
        self.rails.get_mut(&rail).expect("it came with its first label")
    }

    /// The labels that `message` could affect.
    fn audience(&self, message: &[u8]) -> Vec<usize> {
        let address = message.first_chunk().map(|&bytes| u16::from_be_bytes(bytes));
        if self.delivers_everything || address == Some(EVERYONE) {
            return (0..self.labels.len()).collect();
        }
        address.and_then(|address| self.directory.get(&address)).cloned().unwrap_or_default()
    }

    fn spoil(&mut self, bytes: &[u8]) -> Vec<u8> {
        bytes.iter().filter_map(|&byte| self.noise.pass(byte)).collect()
    }
}
