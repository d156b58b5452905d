//! Streaming through a USB adapter that delays bytes, from a PC whose clock is off.

use glowcast_host::audio::Audio;
use glowcast_host::font::Font;
use glowcast_host::sign::{Link, LinkFigures, Show, Stage, Streamer};
use glowcast_spec::sign::SignParams;

use crate::adapter::Adapter;
use crate::adapter::Latency::{self, Batched, Fixed, Stall};
use crate::{connect, full_color, random_picture};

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
    let (adapter, mut pictures) = (Adapter { to_board, to_pc, ppm, error_rate: 0.0 }, 0);
    let ms = adapter.stream(&SignParams::default(), &mut pc, |retina| {
        pictures += retina.take_pictures().len() as u64;
    });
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

#[test]
fn at_depth_8_the_sound_has_no_gap_when_a_thousandth_of_the_bytes_is_lost_and_another_spoiled() {
    let stage = Stage::new(64, 32, full_color().palette());
    let show = Show::scene(&stage, &Font::built_in(16), "Noise").unwrap();
    for to_pc in [Fixed(1), Batched(0)] {
        let mut pc = Streamer::new(Link::default(), Some(show.clone()), Audio::silence());
        pc.set_audio(sound(2000));
        Adapter { to_pc, error_rate: 1e-3, ..Adapter::FTDI }.stream(&full_color(), &mut pc, |_| ());
        let figures = pc.link().figures();
        assert!(figures.underruns == 0 && figures.damaged > 1000, "{to_pc:?}: {figures:?}");
    }
}
