//! A microcontroller's pins and delays, for a driver to run on.

use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;

use embedded_hal::i2c::{self, ErrorKind, NoAcknowledgeSource, Operation};
use glowcast_spec::pins::{Change, Levels, Pin};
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

/// A part on an I2C bus.
pub trait Target: Part {
    /// SCL, and SDA as the master leaves it.
    const PINS: [Pin; 2];
    fn pulls_sda(&self) -> bool;
}

impl<P: Target> Wires<P> {
    pub fn idle(part: P) -> Self {
        Self::new(part, P::PINS[0].mask() | P::PINS[1].mask())
    }

    /// Sets one line after a quarter of a bit at 100 kHz.
    fn line(&self, nth: usize, level: bool) {
        self.put(2_500 * NANOSECOND, P::PINS[nth].mask(), P::PINS[nth].put(level));
    }

    fn bit(&self, level: bool) -> bool {
        self.line(1, level);
        self.line(0, true);
        let heard = level && !self.0.borrow().part.pulls_sda();
        self.line(0, false);
        heard
    }

    fn byte(&self, byte: u8) -> u8 {
        (0..8).rev().map(|at| u8::from(self.bit(byte >> at & 1 == 1)) << at).sum()
    }

    fn send(&self, byte: u8) -> Result<(), ErrorKind> {
        self.byte(byte);
        if self.bit(true) {
            Err(ErrorKind::NoAcknowledge(NoAcknowledgeSource::Unknown))
        } else {
            Ok(())
        }
    }
}

impl<P> i2c::ErrorType for Wires<P> {
    type Error = ErrorKind;
}

/// Each operation gets a start and the address, which suits drivers that never repeat one.
impl<P: Target> i2c::I2c for Wires<P> {
    fn transaction(&mut self, address: u8, operations: &mut [Operation]) -> Result<(), ErrorKind> {
        let outcome = operations.iter_mut().try_for_each(|operation| {
            [(1, true), (0, true), (1, false), (0, false)]
                .into_iter()
                .for_each(|(nth, it)| self.line(nth, it));
            self.send(address << 1 | u8::from(matches!(operation, Operation::Read(_))))?;
            match operation {
                Operation::Write(bytes) => bytes.iter().try_for_each(|&byte| self.send(byte))?,
                Operation::Read(bytes) => {
                    for left in (0..bytes.len()).rev() {
                        bytes[bytes.len() - 1 - left] = self.byte(u8::MAX);
                        self.bit(left == 0);
                    }
                }
            }
            Ok(())
        });
        [(1, false), (0, true), (1, true)].into_iter().for_each(|(nth, it)| self.line(nth, it));
        outcome
    }
}
