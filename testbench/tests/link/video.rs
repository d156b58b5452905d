//! A video at depth 8, through an FTDI adapter.
#![cfg(feature = "tools")]

use std::path::Path;
use std::process::Command;

use glowcast_host::audio::Audio;
use glowcast_host::sign::{Link, LinkFigures, Show, Stage, Streamer};
use glowcast_host::video::Video;
use glowcast_spec::time::{MICROSECOND, Picos, to_seconds};
use glowcast_testbench::lockstep::Random;
use rand::{RngExt, SeedableRng};

use crate::adapter::Adapter;
use crate::full_color;

const FRAMES: usize = 66;
const ROUND: usize = 1088;

/// Every flash tells its frame: each row has 30 white LEDs for every count of the frame's last
/// digit. Noise in 24 more makes each plan as long as a photograph's. A click starts every tenth.
fn write_video(folder: &Path) {
    let mut random = Random::seed_from_u64(1);
    let mut value = |at: usize| match (at / 3 % 64, at / (64 * 32 * 3) % 10) {
        (60.., _) => random.random_range(30..255),
        (x, digit) => 255 * u8::from(x < 5 * digit),
    };
    let pixels: Vec<u8> = (0..FRAMES * 64 * 32 * 3).map(&mut value).collect();
    let sample = |at: usize| if at % 16_000 < 48 { 30_000i16 } else { 0 };
    let sound: Vec<u8> = (0..FRAMES * 1600).flat_map(|at| sample(at).to_le_bytes()).collect();
    std::fs::write(folder.join("pixels"), pixels).unwrap();
    std::fs::write(folder.join("sound"), sound).unwrap();
    let arguments = "-v error -f rawvideo -pix_fmt rgb24 -s 64x32 -r 30 -i pixels \
                     -f s16le -ar 48000 -i sound -c:v ffv1 -c:a pcm_s16le video.mkv";
    let status = Command::new("ffmpeg").args(arguments.split(' ')).current_dir(folder).status();
    assert!(status.expect("ffmpeg is missing").success());
}

/// 6% for two seconds is as much drift as 200 ppm in ten minutes.
#[test]
fn every_frame_is_shown_whole_and_with_its_sound_however_the_clocks_drift() {
    let (folder, sign) = (tempfile::tempdir().unwrap(), full_color());
    write_video(folder.path());
    for ppm in [-200, 200, -60_000, 60_000] {
        let video = Video::open(&folder.path().join("video.mkv")).unwrap();
        let show = Show::video(&Stage::new(64, 32, sign.palette()), &video).unwrap();
        let mut pc = Streamer::new(Link::default(), Some(show), Audio::silence());
        pc.set_audio(video.sound().unwrap().unwrap());
        let mut flashes: Vec<(Picos, u32)> = Vec::new();
        Adapter { ppm, ..Adapter::FTDI }.stream(&sign, &mut pc, |retina| {
            flashes.extend(
                retina.drain_light().filter(|it| it.1 > 0).map(|(at, leds)| (at, leds / 30)),
            );
        });
        assert_eq!(pc.link().figures(), LinkFigures::default(), "{ppm} ppm");

        let is_fast = |pair: &&[(Picos, u32)]| pair[1].0 - pair[0].0 < 8 * MICROSECOND;
        let mut clicks: Vec<_> =
            flashes.windows(2).filter(is_fast).map(|it| to_seconds(it[0].0)).collect();
        clicks.dedup_by(|later, first| *later - *first < 0.1);
        assert_eq!(clicks.len(), FRAMES.div_ceil(10));

        // The test pattern comes first, and the last frame stays.
        let runs: Vec<_> = flashes.chunk_by(|a, b| a.1 == b.1).collect();
        let first = runs.iter().position(|run| run.len() >= ROUND).unwrap();
        let digits: Vec<_> = runs[first..].iter().map(|run| run[0].1 as usize).collect();
        assert_eq!(digits, Vec::from_iter((0..FRAMES).map(|frame| frame % 10)), "{ppm} ppm");
        let mut worst: f64 = 0.0;
        for (frame, run) in runs[first..first + FRAMES - 1].iter().enumerate().skip(1) {
            assert_eq!(run.len() % ROUND, 0, "frame {frame} is torn");
            worst = worst.max((to_seconds(run[0].0) - clicks[0] - frame as f64 / 30.0).abs());
        }
        println!("{ppm} ppm: at worst {:.1} ms from the sound", 1e3 * worst);
        assert!(worst < 0.025, "{ppm} ppm: {worst} s");
    }
}
