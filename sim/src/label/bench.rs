//! One label, with its wire, EEPROM, LCDs and buttons.

use std::borrow::BorrowMut;
use std::collections::VecDeque;

use glowcast_spec::label::LabelParams;
use glowcast_spec::label::pins::{BUTTONS_N, RX, SDA_IN, SDA_OUT, TX};
use glowcast_spec::label::wire::BAUD;
use glowcast_spec::pins::Levels;
use glowcast_spec::time::{MILLISECOND, Picos};

use super::{Eeprom, Lcds, Shown, Ssd1306};
use crate::Violation;
use crate::engine::{Engine, EngineError, EngineKind};
use crate::i2c::ACCESS_TIME;
use crate::uart::{Listener, Transmitter};

/// How long a finger stays on a button.
const PRESS: Picos = 100 * MILLISECOND;

/// One of a label's buttons.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Button {
    /// The shopper's, which is the first in a selection.
    Shopper,
    /// The staff's.
    Staff,
}

/// A label with a model of each device on its pins. It owns its engine, or borrows it.
///
/// The wire and the EEPROM's data line are both low while anything pulls them, so the label hears
/// its own replies.
pub struct Bench<E = Engine> {
    engine: E,
    eeprom: Eeprom,
    lcds: Lcds,
    oled: Option<Ssd1306>,
    sender: Transmitter,
    listener: Listener,
    /// The sender's changes that are still to come, and its level now.
    edges: VecDeque<(Picos, bool)>,
    sent_level: bool,
    /// When a part's answer reaches the data line, and whether one is pulling it now.
    answer_at: Option<Picos>,
    part_pulls: bool,
    releases: [Option<Picos>; 2],
    inputs: Levels,
}

impl Bench {
    /// A label at power-up, with `eeprom` fitted.
    ///
    /// # Errors
    /// If this build of the engine lacks the design.
    pub fn new(label: &LabelParams, kind: EngineKind, eeprom: Eeprom) -> Result<Self, EngineError> {
        Ok(Self::of(label, Engine::new(label, kind)?, eeprom))
    }

    /// Takes the devices off its engine.
    #[doc(hidden)]
    pub fn into_engine(self) -> Engine {
        self.engine
    }
}

impl<E: BorrowMut<Engine>> Bench<E> {
    /// Like [`new`](Bench::new), round a label's engine that has not run yet, or a `&mut` to one.
    pub fn of(label: &LabelParams, engine: E, eeprom: Eeprom) -> Self {
        Self { oled: label.has_oled().then(Ssd1306::default), ..Self::on(engine, eeprom) }
    }

    /// The same for a label that has LCDs.
    pub fn on(engine: E, mut eeprom: Eeprom) -> Self {
        eeprom.power_up();
        Self {
            engine,
            eeprom,
            lcds: Lcds::default(),
            oled: None,
            sender: Transmitter::new(RX, BAUD),
            listener: Listener::new(TX, BAUD),
            edges: VecDeque::new(),
            sent_level: true,
            answer_at: None,
            part_pulls: false,
            releases: [None; 2],
            inputs: RX.mask() | SDA_IN.mask() | BUTTONS_N.mask(),
        }
    }

    /// What runs the label.
    pub fn engine(&self) -> &Engine {
        self.engine.borrow()
    }

    /// How far it has run.
    pub fn now(&self) -> Picos {
        self.engine().now()
    }

    /// Puts `bytes` on the wire now, or straight after those that are still going out. Returns
    /// when the last will have ended.
    pub fn send(&mut self, bytes: &[u8]) -> Picos {
        self.sender.edges(self.now(), bytes, |at, level| self.edges.push_back((at, level)));
        self.sender.free_at()
    }

    /// Holds the wire low for `span`, as noise or a short circuit does, in its turn like a byte.
    #[doc(hidden)]
    pub fn pull_wire(&mut self, span: Picos) {
        let from = self.sender.free_at().max(self.now());
        self.edges.extend([(from, false), (from + span, true)]);
        self.sender.pause(from + span);
    }

    /// Holds a button down for a tenth of a second from now.
    pub fn press(&mut self, button: Button) {
        self.releases[button as usize] = Some(self.now() + PRESS);
    }

    /// Runs up to and including time `until`.
    ///
    /// # Errors
    /// If the label abuses a device.
    pub fn run(&mut self, until: Picos) -> Result<(), Violation> {
        while self.run_to_change(until)? {}
        Ok(())
    }

    /// Like [`run`](Self::run), but stops and returns true as soon as any output changes.
    ///
    /// # Errors
    /// If the label abuses a device.
    pub fn run_to_change(&mut self, until: Picos) -> Result<bool, Violation> {
        loop {
            self.drive();
            let due = [self.edges.front().map(|edge| edge.0), self.answer_at];
            let next = due.into_iter().chain(self.releases).flatten().fold(until, Picos::min);
            let engine = self.engine.borrow_mut();
            // Stopping at every change keeps the engine's log, and so each label, small.
            let has_changed = engine.run_to_change(next, Levels::MAX);
            for change in engine.drain() {
                let pulled = pulls_sda(&self.eeprom, self.oled.as_ref());
                self.eeprom.see(change)?;
                match &mut self.oled {
                    Some(oled) => {
                        self.lcds.see_led(change);
                        oled.see(change)?;
                    }
                    None => self.lcds.see(change)?,
                }
                if pulls_sda(&self.eeprom, self.oled.as_ref()) != pulled {
                    self.answer_at = Some(change.at + ACCESS_TIME);
                }
                self.listener.see(change);
            }
            if has_changed || next == until {
                self.eeprom.wait(engine.now());
                self.oled.is_none().then(|| self.lcds.wait(engine.now())).transpose()?;
                return Ok(has_changed);
            }
        }
    }

    /// Takes the bytes that the label has sent since the last call.
    pub fn take_reply(&mut self) -> Vec<u8> {
        self.listener.take(self.now())
    }

    /// Takes the changes of its LCDs since the last call.
    pub fn take_shown(&mut self) -> Vec<Shown> {
        self.lcds.take()
    }

    /// Its LCDs and LED.
    pub fn lcds(&self) -> &Lcds {
        &self.lcds
    }

    /// Its OLED, if it has one in place of the LCDs. Put in another only while the bus is idle.
    pub fn oled(&mut self) -> Option<&mut Ssd1306> {
        self.oled.as_mut()
    }

    /// Whether it has shown anything yet.
    pub(super) fn has_started(&self) -> bool {
        self.oled.as_ref().map_or(self.lcds.showing().is_some(), |oled| oled.showing().is_some())
    }

    /// Its EEPROM.
    pub fn eeprom(&self) -> &Eeprom {
        &self.eeprom
    }

    /// Puts another EEPROM in the socket, which should be done while the bus is idle, and returns
    /// the one that was there.
    pub fn swap_eeprom(&mut self, mut eeprom: Eeprom) -> Eeprom {
        eeprom.power_up();
        std::mem::replace(&mut self.eeprom, eeprom)
    }

    /// Takes the EEPROM out. A write cycle is finished unless it then [loses power](Eeprom::lose_power).
    pub fn into_eeprom(self) -> Eeprom {
        self.eeprom
    }

    /// Gives the label's inputs the levels that they have now.
    fn drive(&mut self) {
        let engine = self.engine.borrow_mut();
        let (now, outputs) = (engine.now(), engine.outputs());
        while let Some(&(_, level)) = self.edges.front().filter(|edge| edge.0 <= now) {
            self.sent_level = level;
            self.edges.pop_front();
        }
        if self.answer_at.take_if(|at| *at <= now).is_some() {
            self.part_pulls = pulls_sda(&self.eeprom, self.oled.as_ref());
        }
        self.releases = self.releases.map(|release| release.filter(|&at| at > now));
        let [shopper, staff] = self.releases.map(|release| Levels::from(release.is_none()));
        let inputs = RX.put(self.sent_level && TX.is_high(outputs))
            | SDA_IN.put(!self.part_pulls && SDA_OUT.is_high(outputs))
            | BUTTONS_N.put(staff << 1 | shopper);
        let changed = std::mem::replace(&mut self.inputs, inputs) ^ inputs;
        for pin in [RX, SDA_IN, BUTTONS_N].into_iter().filter(|pin| changed & pin.mask() != 0) {
            engine.schedule(now, pin, pin.get(inputs));
        }
    }
}

fn pulls_sda(eeprom: &Eeprom, oled: Option<&Ssd1306>) -> bool {
    eeprom.pulls_sda() || oled.is_some_and(Ssd1306::pulls_sda)
}
