//! A USB adapter that delays and spoils bytes, on a PC whose clock is off.

use std::collections::VecDeque;

use glowcast_host::sign::Streamer;
use glowcast_spec::sign::{SignParams, pins};
use glowcast_spec::time::{MILLISECOND, to_duration};
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::noise::Noise;
use glowcast_testbench::sign::{Retina, Rig};
use glowcast_testbench::uart::Transmitter;

/// When an adapter hands on a byte, in milliseconds.
#[derive(Clone, Copy, Debug)]
pub enum Latency {
    Fixed(u64),
    /// At the next tick of a 16 ms timer with this phase, as an FTDI chip does towards the PC.
    Batched(u64),
    /// At once, but for one stall of 16 ms from this time on.
    Stall(u64),
}
use Latency::{Batched, Fixed, Stall};

impl Latency {
    fn take(self, queue: &mut VecDeque<(u64, u8)>, now: u64, limit: usize) -> Vec<u8> {
        let is_due = |&mut (sent, _): &mut (u64, u8)| match self {
            Fixed(delay) => now >= sent + delay,
            Batched(phase) => (now + phase) / 16 > (sent + phase) / 16,
            Stall(from) => !(from..from + 16).contains(&now),
        };
        std::iter::from_fn(|| Some(queue.pop_front_if(is_due)?.1)).take(limit).collect()
    }
}

pub struct Adapter {
    pub to_board: Latency,
    pub to_pc: Latency,
    pub ppm: i64,
    /// The chance that a byte is lost, and again that it is spoiled, in each direction.
    pub error_rate: f64,
}

impl Adapter {
    /// An FTDI chip as it comes.
    pub const FTDI: Self =
        Self { to_board: Fixed(1), to_pc: Batched(0), ppm: 200, error_rate: 0.0 };

    /// Plays the whole sound and 100 ms more, and returns the milliseconds. `watch` sees each.
    pub fn stream(
        &self,
        sign: &SignParams,
        pc: &mut Streamer,
        mut watch: impl FnMut(&mut Retina),
    ) -> u64 {
        let (mut engine, mut rig) = (Engine::new(sign, EngineKind::Model).unwrap(), Rig::new(sign));
        let skew = self.ppm.clamp(-200, 200) as i32 * (sign.baud() / 1_000_000) as i32;
        rig.line = Transmitter::new(pins::RX, sign.baud().strict_add_signed(skew));
        let mut noise = Noise::new(1);
        (noise.lose, noise.corrupt) = (self.error_rate, self.error_rate);
        let (mut outward, mut inward) = (VecDeque::new(), VecDeque::new());
        let (mut ms, mut tail_ms) = (0, 0);
        while tail_ms < 100 {
            let replies = rig.replies.take(engine.now()).into_iter();
            inward.extend(replies.filter_map(|byte| Some((ms, noise.pass(byte)?))));
            pc.receive(&self.to_pc.take(&mut inward, ms, usize::MAX)).unwrap();
            let clock = to_duration(engine.now()).mul_f64(1.0 + self.ppm as f64 / 1e6);
            while let Some(frame) = pc.transmit(clock).unwrap() {
                outward.extend(frame.into_iter().filter_map(|byte| Some((ms, noise.pass(byte)?))));
            }
            let bytes = self.to_board.take(&mut outward, ms, sign.baud() as usize / 10_000);
            rig.line.send(&mut engine, &bytes);
            ms += 1;
            rig.run(&mut engine, ms * MILLISECOND).unwrap();
            watch(rig.retina());
            rig.retina().drain_light();
            tail_ms += u64::from(pc.audio_ended());
            assert!(ms < 5000, "the link is stuck");
        }
        ms
    }
}
