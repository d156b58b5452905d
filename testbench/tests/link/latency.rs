//! Streaming through a USB adapter that delays bytes, from a PC whose clock is off.

use std::collections::VecDeque;

use glowcast_host::audio::Audio;
use glowcast_host::font::Font;
use glowcast_host::sign::{Link, LinkFigures, Show, Stage, Streamer};
use glowcast_spec::sign::link::BAUD;
use glowcast_spec::sign::{SignParams, pins};
use glowcast_spec::time::{MILLISECOND, to_duration};
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::sign::Rig;
use glowcast_testbench::uart::Transmitter;

use crate::{connect, random_picture};

/// The line carries this many bytes in a millisecond.
const BYTES_PER_MS: usize = BAUD as usize / 10_000;

/// When an adapter hands on a byte, in milliseconds.
#[derive(Clone, Copy, Debug)]
enum Latency {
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

fn sound(milliseconds: usize) -> Audio {
    Audio::from_samples(vec![5000; 48 * milliseconds])
}

/// What `send` sets up: here a new picture every 10 ms, and a sound.
fn scrolling(milliseconds: usize) -> Streamer {
    let stage = Stage::new(64, 16, SignParams::default().palette()).scroll(100.0);
    let show = Show::text(&stage, &Font::built_in(16), "The quick brown fox").unwrap();
    let mut streamer = Streamer::new(Link::default(), Some(show), Audio::silence());
    streamer.set_audio(sound(milliseconds));
    streamer
}

/// Plays the whole sound, and returns the link's figures and the pictures shown in a second.
fn stream(mut pc: Streamer, to_board: Latency, to_pc: Latency, ppm: i64) -> (LinkFigures, u64) {
    let sign = SignParams::default();
    let (mut engine, mut rig) = (Engine::new(&sign, EngineKind::Model).unwrap(), Rig::new(&sign));
    let baud = BAUD.strict_add_signed(2 * ppm.clamp(-200, 200) as i32);
    rig.line = Transmitter::new(pins::RX, baud);
    let (mut outward, mut inward) = (VecDeque::new(), VecDeque::new());
    let (mut ms, mut tail_ms, mut pictures) = (0, 0, 0);
    while tail_ms < 100 {
        inward.extend(rig.replies.take(engine.now()).into_iter().map(|byte| (ms, byte)));
        pc.receive(&to_pc.take(&mut inward, ms, usize::MAX)).unwrap();
        let clock = to_duration(engine.now()).mul_f64(1.0 + ppm as f64 / 1e6);
        while let Some(frame) = pc.transmit(clock).unwrap() {
            outward.extend(frame.into_iter().map(|byte| (ms, byte)));
        }
        rig.line.send(&mut engine, &to_board.take(&mut outward, ms, BYTES_PER_MS));
        ms += 1;
        rig.run(&mut engine, ms * MILLISECOND).unwrap();
        rig.retina().drain_light();
        pictures += rig.retina().take_pictures().len() as u64;
        tail_ms += u64::from(pc.audio_ended());
        assert!(ms < 5000, "the link is stuck");
    }
    (pc.link().figures(), pictures * 1000 / ms)
}

#[test]
fn no_underrun_with_16_ms_of_latency_and_200_ppm_of_clock_error() {
    for (to_board, to_pc) in [
        (Fixed(0), Batched(0)),
        (Fixed(16), Fixed(16)),
        (Fixed(16), Batched(5)),
        (Batched(3), Batched(11)),
    ] {
        for ppm in [-200, 200] {
            let (figures, pictures_per_s) = stream(scrolling(600), to_board, to_pc, ppm);
            let case = format!("{to_board:?}, {to_pc:?}, {ppm} ppm, {pictures_per_s} pictures/s");
            assert_eq!(figures, LinkFigures::default(), "{case}");
            assert!(pictures_per_s >= 25, "{case}");
        }
    }
}

/// 5% for a second is more drift than the queue holds, and as much as 200 ppm in four minutes.
#[test]
fn clock_error_does_not_add_up() {
    for ppm in [-50_000, 50_000] {
        assert_eq!(stream(scrolling(1000), Fixed(16), Fixed(16), ppm).0, LinkFigures::default());
    }
}

#[test]
fn a_round_trip_longer_than_the_queue_underruns() {
    assert!(stream(scrolling(200), Fixed(24), Fixed(24), 0).0.underruns > 0);
    // Timers in step: a status waits for one tick, and its answer just misses the next.
    assert!(stream(scrolling(600), Batched(0), Batched(0), 0).0.underruns > 0);
}

#[test]
fn the_lead_in_covers_a_stall_at_the_start_of_a_sound() {
    let bare = Streamer::new(Link::default(), None, sound(100));
    assert_eq!(stream(bare, Stall(6), Fixed(0), 0).0.underruns, 1);
    for from in (0..70).step_by(6) {
        assert_eq!(stream(scrolling(100), Stall(from), Fixed(0), 0).0.underruns, 0, "{from} ms");
    }
}

#[test]
fn a_lost_frame_is_sent_again_however_long_the_round_trip() {
    let sign = SignParams::default();
    for delay_ms in [150, 300] {
        let (mut rig, picture) = (crate::Rig::new(sign, 0), random_picture(sign, 1));
        let mut link = connect(&mut rig);
        rig.set_line(delay_ms, 1.0);
        link.show(&picture);
        rig.run(&mut link, 3).unwrap();
        rig.set_line(delay_ms, 0.0);
        rig.run_until(&mut link, Link::is_idle);
        assert_eq!((rig.picture(), link.figures().resent, link.connections()), (&picture, 2, 1));
    }
}
