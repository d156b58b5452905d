//! Random stimulus for the serial link, in any design that has it.

use glowcast_spec::sign::link::{Kind, MAX_PAYLOAD, Status, StatusReader, frame, seal};
use glowcast_spec::sign::pins;
use glowcast_spec::time::{MICROSECOND, Picos};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::engine::Engine;
use crate::lockstep::Random;
use crate::uart::{Listener, Transmitter};

/// Runs the engine until a time, with any other devices.
pub(crate) type Run<'a> = &'a mut dyn FnMut(&mut Engine, Picos);

/// A PC that sends frames of every kind, sound or not, over a noisy line.
pub(crate) struct Heckler<'a> {
    run: Run<'a>,
    line: Transmitter,
    replies: Listener,
    reader: StatusReader,
    status: Option<Status>,
}

impl<'a> Heckler<'a> {
    /// Its clock is as far off as a real adapter's can be, and more.
    pub fn new(baud: u32, random: &mut Random, run: Run<'a>) -> Self {
        let skewed = random.random_range(baud - baud / 100..baud + baud / 100);
        let mut line = Transmitter::new(pins::RX, skewed);
        line.pause(MICROSECOND);
        let replies = Listener::new(pins::TX, baud);
        Self { run, line, replies, reader: StatusReader::default(), status: None }
    }

    /// Sends `bytes`, and returns when the answer has had time to come.
    pub fn say(&mut self, engine: &mut Engine, bytes: &[u8], wait: Picos) {
        self.line.send(engine, bytes);
        (self.run)(engine, self.line.free_at() + wait);
        engine.drain().for_each(|change| self.replies.see(change));
        for byte in self.replies.take(engine.now()) {
            self.status = self.reader.push(byte).or(self.status);
        }
    }

    /// A frame of random bytes, numbered as the sign last asked.
    pub fn frame(&self, kind: Kind, length: usize, random: &mut Random) -> Vec<u8> {
        let number = match (kind, self.status) {
            (Kind::Picture, Some(status)) => status.picture.expected,
            (Kind::Audio | Kind::LastAudio, Some(status)) => status.audio.expected,
            _ => random.random(),
        };
        // Runs of zeros and of none are the two extremes of the byte stuffing.
        let bytes = [0..=255, 0..=1, 1..=255, 0x7F..=0x80].choose(random).cloned();
        let bytes = bytes.expect("the list is not empty");
        let payload: Vec<u8> = (0..length).map(|_| random.random_range(bytes.clone())).collect();
        frame(kind, number, &payload)
    }

    /// Sends a picture's bytes, and gives each frame time to be written.
    pub fn show(&mut self, engine: &mut Engine, picture: &[u8]) {
        for bytes in picture.chunks(256) {
            let number = self.status.map_or(0, |status| status.picture.expected);
            self.say(engine, &frame(Kind::Picture, number, bytes), 90 * MICROSECOND);
        }
    }

    /// Asks for a brightness.
    pub fn dim(&mut self, engine: &mut Engine, percent: u8) {
        self.say(engine, &frame(Kind::Brightness, percent, &[0, percent]), 90 * MICROSECOND);
    }

    /// Sends the longest frames, one straight after another, to overfill a queue.
    pub fn flood(&mut self, engine: &mut Engine, random: &mut Random, kind: Kind, frames: usize) {
        for _ in 0..frames {
            let bytes = self.frame(kind, MAX_PAYLOAD, random);
            self.say(engine, &bytes, 90 * MICROSECOND);
        }
    }

    /// Sends random frames until time `end`.
    pub fn heckle(&mut self, engine: &mut Engine, random: &mut Random, end: Picos) {
        while engine.now() < end {
            let bytes = self.random_frame(random);
            if random.random_bool(0.1) {
                let byte_time = self.line.byte_time();
                let at = engine.now() + random.random_range(0..=bytes.len() as u64 * byte_time);
                engine.schedule(at, pins::RX, false);
                engine.schedule(at + random.random_range(1..2 * MICROSECOND), pins::RX, true);
            }
            let wait = if random.random_bool(0.8) { 90 * MICROSECOND } else { 0 };
            self.say(engine, &bytes, wait + random.random_range(0..MICROSECOND));
        }
    }

    fn random_frame(&self, random: &mut Random) -> Vec<u8> {
        let kind = match random.random_range(0..16) {
            0 => Kind::Restart,
            1 if random.random() => Kind::Describe,
            1 => Kind::Poll,
            2 => Kind::Brightness,
            3 | 4 => Kind::LastAudio,
            5..=9 => Kind::Audio,
            _ => Kind::Picture,
        };
        let longest = if random.random_bool(0.05) { MAX_PAYLOAD / 2 } else { 24 };
        let mut bytes = self.frame(kind, 2 * random.random_range(0..=longest), random);
        let at = random.random_range(0..bytes.len());
        match random.random_range(0..24) {
            0 => bytes[at] ^= 1 << random.random_range(0..8),
            1 => bytes.truncate(at),
            2 => bytes.insert(at, random.random()),
            // A good CRC on another version, an unknown kind or a wrong length.
            3 | 4 => {
                let header = [random.random_range(0..0x30), 0, random.random_range(0..3)];
                bytes = seal(&[&header[..], &[7; 4][..random.random_range(0..=4)]].concat());
            }
            _ => {}
        }
        bytes
    }
}
