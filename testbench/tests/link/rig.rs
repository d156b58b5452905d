//! The sign's model on a serial line that can be slow and noisy.

use std::collections::VecDeque;
use std::time::Duration;

use glowcast_host::sign::{Link, LinkError, StreamError, Streamer};
use glowcast_model::{Model, Modelled};
use glowcast_spec::Design;
use glowcast_spec::pins::{Change, Levels};
use glowcast_spec::sign::link::{BAUD, Status, StatusReader};
use glowcast_spec::sign::{Panel, Picture, SignParams, pins};
use glowcast_spec::time::{Picos, SECOND, cycles_in, to_duration};
use glowcast_testbench::noise::Noise;
use glowcast_testbench::sign::{MatrixPanel, Wiring};
use glowcast_testbench::uart::Listener;

/// Whatever is at the PC's end of the line.
pub trait Program {
    fn send(&mut self, now: Duration) -> Result<Option<Vec<u8>>, LinkError>;
    fn take(&mut self, byte: u8) -> Result<(), LinkError>;
}

impl Program for Link {
    fn send(&mut self, now: Duration) -> Result<Option<Vec<u8>>, LinkError> {
        self.transmit(now)
    }

    fn take(&mut self, byte: u8) -> Result<(), LinkError> {
        self.receive(&[byte])
    }
}

impl Program for Streamer {
    fn send(&mut self, now: Duration) -> Result<Option<Vec<u8>>, LinkError> {
        self.transmit(now).map_err(link_error)
    }

    fn take(&mut self, byte: u8) -> Result<(), LinkError> {
        self.receive(&[byte]).map_err(link_error)
    }
}

fn link_error(error: StreamError) -> LinkError {
    match error {
        StreamError::Link(error) => error,
        other => panic!("{other}"),
    }
}

/// Sends given bytes, and keeps the last status.
#[derive(Default)]
struct Script {
    bytes: Option<Vec<u8>>,
    reader: StatusReader,
    status: Option<Status>,
}

impl Program for Script {
    fn send(&mut self, _now: Duration) -> Result<Option<Vec<u8>>, LinkError> {
        Ok(self.bytes.take())
    }

    fn take(&mut self, byte: u8) -> Result<(), LinkError> {
        self.status = self.reader.push(byte).or(self.status);
        Ok(())
    }
}

/// One direction of the line. It keeps order.
pub struct Channel {
    pub delay: Duration,
    /// The chance that a byte is lost, and again that one of its bits is flipped.
    pub error_rate: f64,
    noise: Noise,
    on_the_way: VecDeque<(Duration, u8)>,
}

impl Channel {
    fn new(seed: u64) -> Self {
        let noise = Noise::new(seed);
        Self { delay: Duration::ZERO, error_rate: 0.0, noise, on_the_way: VecDeque::new() }
    }

    fn put(&mut self, now: Duration, byte: u8) {
        (self.noise.lose, self.noise.corrupt) = (self.error_rate, self.error_rate);
        if let Some(byte) = self.noise.pass(byte) {
            self.on_the_way.push_back((now + self.delay, byte));
        }
    }

    fn get(&mut self, now: Duration) -> Option<u8> {
        self.on_the_way.pop_front_if(|(due, _)| *due <= now).map(|(_, byte)| byte)
    }
}

/// A board, its panel and its line.
pub struct Rig {
    pub to_board: Channel,
    pub to_pc: Channel,
    /// Every whole scan that differed from the one before.
    pub pictures: Vec<Picture>,
    /// The clocks at which a row was lit.
    pub flashes: Vec<u64>,
    params: SignParams,
    board: Box<dyn Model>,
    idle: Levels,
    clocks: u64,
    outputs: Levels,
    unsent: VecDeque<u8>,
    replies: Listener,
    panel: Option<MatrixPanel>,
}

impl Rig {
    pub fn new(params: SignParams, seed: u64) -> Self {
        Self {
            to_board: Channel::new(2 * seed),
            to_pc: Channel::new(2 * seed + 1),
            pictures: Vec::new(),
            flashes: Vec::new(),
            params,
            board: Box::new(params.model()),
            outputs: 0,
            idle: params.pinout().idle,
            clocks: 0,
            unsent: VecDeque::new(),
            replies: Listener::new(pins::TX, BAUD),
            panel: panel_of(&params),
        }
    }

    /// Gives both directions the same faults.
    pub fn set_line(&mut self, delay_ms: u64, error_rate: f64) {
        for channel in [&mut self.to_board, &mut self.to_pc] {
            (channel.delay, channel.error_rate) = (Duration::from_millis(delay_ms), error_rate);
        }
    }

    pub fn reset_board(&mut self) {
        self.board = Box::new(self.params.model());
        (self.panel, self.outputs) = (panel_of(&self.params), 0);
    }

    /// What is left of the frame being sent never reaches the line.
    pub fn kill_program(&mut self) -> usize {
        std::mem::take(&mut self.unsent).len()
    }

    pub fn picture(&self) -> &Picture {
        self.pictures.last().expect("a whole scan")
    }

    pub fn now(&self) -> Duration {
        to_duration(self.time())
    }

    /// Sends `bytes` on an instant line, and returns the last status that they bring.
    pub fn exchange(&mut self, bytes: &[u8]) -> Option<Status> {
        let mut script = Script { bytes: Some(bytes.to_vec()), ..Script::default() };
        // Time for a status under way, and for the one that is owed after it.
        for _ in 0..bytes.len() + 36 {
            self.step(&mut script).unwrap();
        }
        script.status
    }

    /// Lets time pass with no program.
    pub fn idle(&mut self, milliseconds: u64) {
        self.run(&mut Script::default(), milliseconds).unwrap();
    }

    pub fn run(&mut self, program: &mut impl Program, milliseconds: u64) -> Result<(), LinkError> {
        let end =
            self.clocks + cycles_in(Duration::from_millis(milliseconds), self.params.clock_hz());
        while self.clocks < end {
            self.step(program)?;
        }
        Ok(())
    }

    pub fn run_until<P: Program>(&mut self, program: &mut P, done: impl Fn(&P) -> bool) {
        let deadline = self.now() + Duration::from_secs(3);
        while !done(program) {
            self.step(program).unwrap();
            assert!(self.now() < deadline, "the link is stuck");
        }
    }

    /// The time of one byte.
    pub fn step(&mut self, program: &mut impl Program) -> Result<(), LinkError> {
        let now = self.now();
        while let Some(byte) = self.to_pc.get(now) {
            program.take(byte)?;
        }
        if self.unsent.is_empty() {
            self.unsent.extend(program.send(now)?.unwrap_or_default());
        }
        if let Some(byte) = self.unsent.pop_front() {
            self.to_board.put(now, byte);
        }
        let bits = self.to_board.get(now).map_or(u16::MAX, |byte| 1 << 9 | u16::from(byte) << 1);
        for bit in 0..10 {
            self.board.drive(pins::RX.set(self.idle, bits >> bit & 1));
            for _ in 0..self.params.clock_hz() / BAUD {
                self.board.tick();
                self.clocks += 1;
                self.watch_pins();
            }
            for byte in self.replies.take(self.time()) {
                self.to_pc.put(self.now(), byte);
            }
        }
        if let Some(retina) = self.panel.as_mut().map(MatrixPanel::retina) {
            self.pictures.extend(retina.take_pictures().into_iter().map(|(_, picture)| picture));
            retina.drain_light();
        }
        Ok(())
    }

    fn time(&self) -> Picos {
        (u128::from(self.clocks) * u128::from(SECOND) / u128::from(self.params.clock_hz())) as Picos
    }

    fn watch_pins(&mut self) {
        let levels = self.board.outputs();
        let before = std::mem::replace(&mut self.outputs, levels);
        if levels == before {
            return;
        }
        let change = Change { at: self.time(), levels };
        self.replies.see(change);
        if let Some(panel) = &mut self.panel {
            panel.see(change).unwrap();
        }
        if pins::OE_N.is_high(before & !levels) {
            self.flashes.push(self.clocks);
        }
    }
}

/// The panel of a matrix sign. These tests do not look at a HUB panel.
fn panel_of(sign: &SignParams) -> Option<MatrixPanel> {
    let Panel::Matrix(matrix) = sign.panel() else { return None };
    Some(MatrixPanel::new(matrix, Wiring::Binary))
}
