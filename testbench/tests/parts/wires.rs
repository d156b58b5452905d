//! A microcontroller's pins and delays, for a driver to run on.

use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;

use glowcast_spec::pins::{Change, Levels};
use glowcast_spec::time::{MICROSECOND, MILLISECOND, NANOSECOND, Picos};
use glowcast_testbench::Violation;

/// How long it takes to set a pin.
const INSTRUCTION: Picos = 250 * NANOSECOND;

pub trait Part {
    fn see(&mut self, change: Change) -> Result<(), Violation>;
}

pub struct Board<P> {
    pub part: P,
    pub now: Picos,
    levels: Levels,
    /// The first thing that the part objected to.
    pub fault: Option<Violation>,
}

pub struct Wires<P>(pub Rc<RefCell<Board<P>>>);

impl<P> Clone for Wires<P> {
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}

impl<P: Part> Wires<P> {
    pub fn new(part: P, levels: Levels) -> Self {
        let wires = Self(Rc::new(RefCell::new(Board { part, now: 0, levels, fault: None })));
        wires.put(0, 0, 0);
        wires
    }

    /// Waits, and then gives the pins in `mask` their `levels`.
    pub fn put(&self, wait: Picos, mask: Levels, levels: Levels) {
        let board = &mut *self.0.borrow_mut();
        (board.now, board.levels) = (board.now + wait, board.levels & !mask | levels & mask);
        let outcome = board.part.see(Change { at: board.now, levels: board.levels });
        board.fault = board.fault.take().or(outcome.err());
    }

    pub fn pin(&self, mask: Levels) -> Output<P> {
        Output(self.clone(), mask)
    }

    pub fn fault(&self) -> String {
        self.0.borrow().fault.as_ref().map_or(String::new(), |it| it.what.clone())
    }
}

pub struct Output<P>(Wires<P>, Levels);

impl<P: Part> Output<P> {
    fn set(&self, levels: Levels) -> Result<(), Infallible> {
        self.0.put(INSTRUCTION, self.1, levels);
        Ok(())
    }
}

impl<P: Part> embedded_hal_02::digital::v2::OutputPin for Output<P> {
    type Error = Infallible;

    fn set_low(&mut self) -> Result<(), Infallible> {
        self.set(0)
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.set(Levels::MAX)
    }
}

impl<P> embedded_hal::digital::ErrorType for Output<P> {
    type Error = Infallible;
}

impl<P: Part> embedded_hal::digital::OutputPin for Output<P> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.set(0)
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.set(Levels::MAX)
    }
}

impl<P: Part> embedded_hal_02::blocking::delay::DelayUs<u16> for Wires<P> {
    fn delay_us(&mut self, us: u16) {
        self.put(u64::from(us) * MICROSECOND, 0, 0);
    }
}

impl<P: Part> embedded_hal_02::blocking::delay::DelayMs<u8> for Wires<P> {
    fn delay_ms(&mut self, ms: u8) {
        self.put(u64::from(ms) * MILLISECOND, 0, 0);
    }
}

impl<P: Part> embedded_hal::delay::DelayNs for Wires<P> {
    fn delay_ns(&mut self, ns: u32) {
        self.put(u64::from(ns) * NANOSECOND, 0, 0);
    }
}
