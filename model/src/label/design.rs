//! The `label` design: clocks the program and the serial port.

use std::pin::Pin;
use std::task::{Context, Waker};

use glowcast_spec::Design;
use glowcast_spec::label::{LabelParams, pins};
use glowcast_spec::pins::Levels;

use super::io::{Io, Wait};
use super::port::MessagePort;
use super::program;
use crate::serial::UartTransmitter;
use crate::{Model, Modelled};

/// The most ticks that are remembered while the program is busy.
const MOST_OWED: u8 = 7;

struct Label {
    program: Pin<Box<dyn Future<Output = ()> + Send>>,
    io: Io,
    port: MessagePort,
    transmitter: UartTransmitter,
    step_clocks: u64,
    tick_clocks: u64,
    edges: u64,
    next_tick: u64,
    /// The edge of the next step in which the program may run.
    next_step: u64,
    /// The inputs now, and at the last two edges.
    inputs: [Levels; 3],
    /// Copies of what the program shares, which only its steps and the port change.
    wait: Wait,
    outputs: Levels,
    address: u16,
    is_holding: bool,
    ticks_owed: u8,
    backplane: bool,
    /// The outputs that it has.
    ports: Levels,
}

impl Label {
    /// Runs the program up to its next wait, and returns a byte for the transmitter.
    fn resume(&mut self) -> Option<u8> {
        {
            let mut shared = self.io.lock();
            (shared.inputs, shared.ticks_owed) = (self.inputs[2], self.ticks_owed);
        }
        let _ = self.program.as_mut().poll(&mut Context::from_waker(Waker::noop()));
        let mut shared = self.io.lock();
        (self.wait, self.outputs, self.address) = (shared.wait, shared.outputs, shared.address);
        (self.is_holding, self.ticks_owed) = (shared.message.is_some(), shared.ticks_owed);
        let steps = if let Wait::Steps(steps) = self.wait { steps } else { 1 };
        self.next_step = self.edges + steps * self.step_clocks;
        shared.send.take()
    }

    fn can_run(&self) -> bool {
        match self.wait {
            Wait::Steps(_) => true,
            Wait::Transmitter => self.transmitter.ready(),
            Wait::Work => self.is_holding || self.ticks_owed > 0,
        }
    }

    /// The edge of the next step that the program will run in, if nothing else happens first.
    fn wakes_at(&self) -> u64 {
        match self.can_run() {
            true if self.next_step > self.edges => self.next_step,
            true => (self.edges + 1).next_multiple_of(self.step_clocks),
            false => u64::MAX,
        }
    }
}

impl Model for Label {
    fn drive(&mut self, inputs: Levels) {
        self.inputs[0] = inputs;
    }

    fn tick(&mut self) {
        let runs = self.wakes_at() == self.edges + 1;
        self.edges += 1;
        let ended = self.port.tick(pins::RX.is_high(self.inputs[0]), self.is_holding, self.address);
        let send = if runs { self.resume() } else { None };
        self.transmitter.tick(send);
        if let Some(message) = ended {
            (self.io.lock().message, self.is_holding) = (Some(message), true);
        }
        if self.edges == self.next_tick {
            self.next_tick += self.tick_clocks;
            (self.ticks_owed, self.backplane) =
                (MOST_OWED.min(self.ticks_owed + 1), !self.backplane);
        }
        self.inputs = [self.inputs[0], self.inputs[0], self.inputs[1]];
    }

    fn outputs(&self) -> Levels {
        (self.outputs | pins::TX.put(self.transmitter.line()) | pins::BACKPLANE.put(self.backplane))
            & self.ports
    }

    fn skip(&mut self, limit: u64) -> u64 {
        let next_event = self.wakes_at().min(self.next_tick) - self.edges - 1;
        let rx = pins::RX.is_high(self.inputs[0]);
        let edges =
            limit.min(next_event).min(self.port.idle_for(rx)).min(self.transmitter.idle_for());
        self.edges += edges;
        self.port.skip(edges);
        self.transmitter.skip(edges);
        for _ in 0..edges.min(2) {
            self.inputs = [self.inputs[0], self.inputs[0], self.inputs[1]];
        }
        edges
    }
}

impl Modelled for LabelParams {
    boxed_model!();

    fn model(&self) -> impl Model + use<> {
        let io = Io::new();
        let mut label = Label {
            program: Box::pin(program::run(io.clone(), *self)),
            io,
            port: MessagePort::new(self),
            transmitter: UartTransmitter::new(self.bit_clocks()),
            step_clocks: self.step_clocks().into(),
            tick_clocks: self.tick_clocks().into(),
            edges: 0,
            next_tick: self.tick_clocks().into(),
            next_step: 0,
            inputs: [self.pinout().idle; 3],
            wait: Wait::Work,
            outputs: 0,
            address: 0,
            is_holding: false,
            ticks_owed: 0,
            backplane: false,
            ports: self.pinout().outputs.iter().map(|pin| pin.mask()).sum(),
        };
        label.resume();
        label
    }
}
