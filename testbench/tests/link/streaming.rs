//! Sound and pictures over good lines and bad.

use glowcast_host::audio::Audio;
use glowcast_host::sign::{Link, LinkFigures, Streamer};
use glowcast_spec::sign::tuning::CLOCKS_PER_SAMPLE;
use glowcast_spec::sign::{CARRIER_HZ, DEVIATION_HZ, SignParams};
use glowcast_spec::time::OSCILLATOR_HZ;
use glowcast_testbench::lockstep::Random;
use rand::{RngExt, SeedableRng};

use crate::{Rig, connect, random_picture};

/// A tune's notes are carrier periods, in clocks. Silence is 120.
const NOTES: [u64; 8] = [86, 94, 102, 110, 130, 145, 165, 200];
const NOTE_SAMPLES: usize = 32;

fn samples_of(tune: &[u64]) -> Vec<i16> {
    let sample = |period: u64| {
        let deviation_hz = f64::from(OSCILLATOR_HZ) / period as f64 - f64::from(CARRIER_HZ);
        (deviation_hz / f64::from(DEVIATION_HZ) * 32768.0) as i16
    };
    tune.iter().flat_map(|&period| [sample(period); NOTE_SAMPLES]).collect()
}

/// The notes in the light, without any silence between them.
fn tune_in(flashes: &[u64]) -> Vec<u64> {
    let note = |period: u64| NOTES.into_iter().find(|note| note.abs_diff(period) <= 2);
    let periods: Vec<u64> = flashes.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let note_clocks = NOTE_SAMPLES as u64 * u64::from(CLOCKS_PER_SAMPLE);
    let runs = periods.chunk_by(|&a, &b| note(a) == note(b));
    runs.flat_map(|run| {
        let count = (run.iter().sum::<u64>() + note_clocks / 2) / note_clocks;
        std::iter::repeat_n(note(run[0]), count as usize).flatten()
    })
    .collect()
}

fn random_tune(notes: usize, seed: u64) -> Vec<u64> {
    let mut random = Random::seed_from_u64(seed);
    (0..notes).map(|_| NOTES[random.random_range(0..NOTES.len())]).collect()
}

fn stream_to_the_end(rig: &mut Rig, mut streamer: Streamer) -> LinkFigures {
    rig.run_until(&mut streamer, |streamer| streamer.audio_ended() && streamer.link().is_idle());
    rig.run(&mut streamer, 60).unwrap();
    assert_eq!(streamer.link().connections(), 1);
    streamer.link().figures()
}

#[test]
fn every_note_is_played_once_and_in_order_on_a_bad_line() {
    // The first tune takes 300 frames, so their numbers wrap.
    for (seed, notes, delay_ms, error_rate) in
        [(1, 1200, 0, 1e-3), (2, 301, 8, 5e-4), (3, 60, 1, 3e-3)]
    {
        let mut rig = Rig::new(SignParams::default(), seed);
        rig.set_line(delay_ms, error_rate);
        rig.to_pc.error_rate = 0.01;
        let tune = random_tune(notes, seed);
        let sound = Audio::from_samples(samples_of(&tune));
        let figures = stream_to_the_end(&mut rig, Streamer::new(Link::default(), None, sound));
        assert!(figures.damaged > 10 && figures.resent > 10, "{figures:?}");
        assert_eq!(tune_in(&rig.flashes), tune, "seed {seed}");
    }
}

#[test]
fn losses_that_the_queue_covers_move_no_edge_of_the_light() {
    let mut random = Random::seed_from_u64(1);
    let noise: Vec<i16> = (0..20_000).map(|_| random.random()).collect();
    let [(clean, _), (lossy, figures)] = [0.0, 1e-4].map(|error_rate| {
        let mut rig = Rig::new(SignParams::default(), 1);
        let mut streamer = Streamer::new(Link::default(), None, Audio::from_samples(noise.clone()));
        rig.run(&mut streamer, 50).unwrap();
        rig.set_line(0, error_rate);
        rig.run(&mut streamer, 400).unwrap();
        (rig.flashes, streamer.link().figures())
    });
    assert!(figures.resent > 0 && figures.underruns == 0, "{figures:?}");
    assert!(clean == lossy);
}

#[test]
fn every_picture_is_shown_whole_and_in_order_on_a_bad_line() {
    let params = SignParams::default();
    let mut rig = Rig::new(params, 1);
    rig.set_line(1, 5e-4);
    let mut link = connect(&mut rig);
    let pictures: Vec<_> = (0..140).map(|seed| random_picture(params, seed)).collect();
    assert!(pictures.iter().all(|picture| link.show(picture)));
    rig.run_until(&mut link, Link::is_idle);
    rig.idle(3);
    assert!(link.figures().resent > 10);
    assert!(rig.pictures[1..] == pictures);
}

#[test]
fn pictures_sent_flat_out_cause_no_underrun() {
    let params = SignParams::default();
    // A USB adapter may hold what the board sends for 16 ms.
    for delay_ms in [0, 8] {
        let mut rig = Rig::new(params, 0);
        rig.set_line(delay_ms, 0.0);
        let mut link = connect(&mut rig);
        assert!((0..200).all(|seed| link.show(&random_picture(params, seed))));
        let tune = random_tune(400, 1);
        let sound = Audio::from_samples(samples_of(&tune));
        let mut streamer = Streamer::new(link, None, sound);
        rig.run(&mut streamer, 290).unwrap();
        assert_eq!(streamer.link().figures(), LinkFigures::default());
        assert_eq!(tune_in(&rig.flashes), tune);
        assert!(rig.pictures.len() > 20, "{} pictures", rig.pictures.len());
    }
}

#[test]
fn each_gap_in_a_stream_is_one_underrun() {
    let mut rig = Rig::new(SignParams::default(), 0);
    let mut link = connect(&mut rig);
    for gaps in 1..=3 {
        link.play(&[5000; 200], false);
        rig.run(&mut link, 30).unwrap();
        assert_eq!(link.figures().underruns, gaps);
    }
    assert_eq!(connect(&mut rig).figures().underruns, 0);
}

#[test]
fn the_end_of_a_stream_is_no_underrun() {
    for samples in [0, 1, 127, 128, 129, 256, 3000] {
        let mut rig = Rig::new(SignParams::default(), 0);
        let streamer =
            Streamer::new(Link::default(), None, Audio::from_samples(vec![5000; samples]));
        assert_eq!(stream_to_the_end(&mut rig, streamer), LinkFigures::default(), "{samples}");
    }
}
