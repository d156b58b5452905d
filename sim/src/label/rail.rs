//! An appender, between the trunk and the wire of its rail.

use std::borrow::BorrowMut;

use glowcast_spec::label::AppenderParams;
use glowcast_spec::label::appender::{RAIL_RX, RAIL_TX, RX, TX};
use glowcast_spec::label::wire::{BAUD, GAP_BITS};
use glowcast_spec::time::{Picos, SECOND};

use crate::engine::{Engine, EngineError, EngineKind};
use crate::uart::{Listener, Transmitter};

/// The time of one bit on the wire.
pub const BIT: Picos = SECOND / BAUD as u64;
pub(super) const BYTE: Picos = 10 * BIT;
/// The silence between two messages.
pub const GAP: Picos = GAP_BITS as u64 * BIT;

/// An appender with a serial port on each side. It hears on the rail whatever it sends there.
/// It owns its engine, or borrows it.
pub struct Rail<E = Engine> {
    engine: E,
    pc: (Transmitter, Listener),
    labels: (Transmitter, Listener),
}

impl Rail {
    /// An appender at power-up.
    ///
    /// # Errors
    /// If this build of the engine lacks the design.
    pub fn new(appender: &AppenderParams, kind: EngineKind) -> Result<Self, EngineError> {
        Ok(Self::on(Engine::new(appender, kind)?))
    }
}

impl<E: BorrowMut<Engine>> Rail<E> {
    /// Like [`new`](Rail::new), round an appender's engine that has not run yet, or a `&mut` to one.
    pub fn on(engine: E) -> Self {
        let port = |to, from| (Transmitter::new(to, BAUD), Listener::new(from, BAUD));
        Self { engine, pc: port(RX, TX), labels: port(RAIL_RX, RAIL_TX) }
    }

    /// How far it has run.
    pub fn now(&self) -> Picos {
        self.engine.borrow().now()
    }

    /// The PC sends `request`. Returns what was on the rail by its end.
    pub fn pass_down(&mut self, request: &[u8]) -> Vec<u8> {
        self.pc.0.send(self.engine.borrow_mut(), request);
        self.run(self.pc.0.free_at());
        self.labels.1.take(self.now())
    }

    /// A label sends `reply`, a gap from now. Returns all that the PC has had since the last call,
    /// once there has been time for the reply to get there.
    pub fn pass_up(&mut self, reply: &[u8]) -> Vec<u8> {
        self.labels.0.pause(self.now() + GAP);
        self.labels.0.send(self.engine.borrow_mut(), reply);
        // Two bytes for the rail's address, and one for the clock that the UART rests after each.
        self.run(self.labels.0.free_at() + GAP + (reply.len() as u64 + 3) * BYTE);
        self.pc.1.take(self.now())
    }

    fn run(&mut self, until: Picos) {
        let (engine, mut goes_on) = (self.engine.borrow_mut(), true);
        while goes_on {
            goes_on = engine.run_to_change(until, RAIL_TX.mask());
            for change in engine.drain() {
                self.pc.1.see(change);
                self.labels.1.see(change);
            }
            if goes_on {
                engine.schedule(0, RAIL_RX, RAIL_TX.get(engine.outputs()));
            }
        }
    }
}
