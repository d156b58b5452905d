//! Content in the board's flash.

use std::time::Duration;

use glowcast_host::audio::Audio;
use glowcast_host::sign::{MAX_FLASH_BYTES, Show, StoreError, Stored};
use glowcast_spec::sign::flash::CONTENT_OFFSET;
use glowcast_spec::sign::link::{Kind, Status, StatusReader, frame};
use glowcast_spec::sign::{Connector, HubParams, Picture, SignParams};
use glowcast_spec::time::{MILLISECOND, Picos};
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::lockstep::Random;
use glowcast_testbench::sign::{Rig, Scenario};
use rand::{RngExt, SeedableRng};

use crate::support::*;

/// Layout 1, as users have it on their boards: an 8 x 2 picture and 16 samples at full scale.
/// It was made from docs/build/standalone.md, with zlib's CRC. Every release must play it.
const GOLDEN: &[u8] = include_bytes!("layout-1.bin");

fn sign() -> SignParams {
    SignParams::default().with_flash(true)
}

fn store(sign: &SignParams, show: &Show, samples: Vec<i16>) -> Stored {
    Stored::new(sign, Some(show), &mut Audio::from_samples(samples), MAX_FLASH_BYTES).unwrap()
}

struct Board {
    engine: Engine,
    rig: Rig,
}

impl Board {
    fn new(sign: &SignParams, kind: EngineKind, content: &[u8]) -> Self {
        let mut board = Self { engine: Engine::new(sign, kind).unwrap(), rig: Rig::new(sign) };
        *board.memory() = [&vec![0xFF; CONTENT_OFFSET], content].concat();
        board
    }

    fn memory(&mut self) -> &mut Vec<u8> {
        &mut self.rig.flash.as_mut().unwrap().memory
    }

    /// Runs on, and returns the new pictures and the final frequency of the light.
    fn run(&mut self, span: Picos) -> (Vec<Picture>, f64) {
        let until = self.engine.now() + span;
        self.rig.run(&mut self.engine, until).unwrap();
        let retina = self.rig.retina();
        let edges: Vec<_> = retina.drain_light().map(|(at, leds)| (at, leds > 0)).collect();
        let pictures = retina.take_pictures().into_iter().map(|(_, picture)| picture);
        (pictures.collect(), final_carrier_hz(&edges))
    }

    fn statuses_after(&mut self, bytes: &[u8]) -> Vec<Status> {
        self.rig.line.send(&mut self.engine, bytes);
        self.rig.run(&mut self.engine, self.rig.line.free_at() + MILLISECOND).unwrap();
        let (mut reader, replies) =
            (StatusReader::default(), self.rig.replies.take(self.engine.now()));
        replies.into_iter().filter_map(|byte| reader.push(byte)).collect()
    }
}

#[test]
fn an_image_of_layout_1_still_plays() {
    let sign = SignParams::matrix(8, 2).unwrap().with_flash(true);
    for kind in [EngineKind::Model, EngineKind::Rtl] {
        let (pictures, hz) = Board::new(&sign, kind, GOLDEN).run(2 * MILLISECOND);
        assert_eq!(pictures.last().unwrap().letters(), ["AARRGG..", "R......G"], "{kind}");
        assert!((hz - 144_100.0).abs() < 60.0, "{kind}: {hz} Hz");
    }
}

#[test]
fn the_sound_loops_with_no_underrun_while_whole_pictures_scroll() {
    let hub =
        |columns, rows| SignParams::hub(HubParams::new(Connector::Hub75, columns, rows).unwrap());
    for sign in [sign(), SignParams::matrix(64, 32).unwrap(), hub(64, 32), hub(256, 64)] {
        let sign = sign.with_flash(true);
        let show = scrolling(&sign, 10_000.0);
        let stored = store(&sign, &show, vec![i16::MAX; 8_501]);
        assert_eq!(stored.length().as_micros(), 177_104);
        let whole: Vec<_> =
            (0..1000).map(|step| show.picture_at(Duration::from_micros(100 * step))).collect();
        let mut board = Board::new(&sign, EngineKind::Model, stored.bytes());
        let (pictures, hz) = board.run(300 * MILLISECOND);
        assert!(pictures.len() > 2, "{sign:?}: {} pictures", pictures.len());
        assert!(pictures[1..].iter().all(|it| whole.contains(it)), "{sign:?}");
        assert!(hz > 140_000.0, "{sign:?}: {hz} Hz");
        let [status] = board.statuses_after(&frame(Kind::Poll, 0, &[]))[..] else { panic!() };
        assert_eq!((status.underruns, status.damaged), (0, 0), "{sign:?}");
        assert!(status.audio.free < 256, "{status:?}");
    }
}

#[test]
fn damage_anywhere_gives_the_test_pattern_and_silence() {
    let sign = SignParams::matrix(8, 2).unwrap().with_flash(true);
    let good = store(&sign, &Show::still(random_picture(&sign, 1)), vec![i16::MAX; 140]);
    let good = good.bytes();
    let edited = |edit: &dyn Fn(&mut Vec<u8>)| {
        let mut bytes = good.to_vec();
        edit(&mut bytes);
        bytes
    };
    let ends: Vec<_> = (8..good.len()).filter(|&at| good[at] == 0).collect();
    let mut cases = vec![
        // Erased, of the next version, with a frame wiped out, and cut short.
        Vec::new(),
        edited(&|bytes| bytes[4] += 1),
        edited(&|bytes| bytes[ends[0]..ends[1]].fill(0)),
        edited(&|bytes| bytes.truncate(ends[1] + 1)),
        edited(&|bytes| bytes[ends[2] - 1] ^= 1),
    ];
    let on_both_engines = cases.len();
    cases.extend((0..good.len()).map(|at| edited(&|bytes| bytes[at] ^= 1 << (at % 8))));
    for (index, content) in cases.iter().enumerate() {
        let engines = [EngineKind::Model, EngineKind::Rtl];
        for &kind in &engines[..if index < on_both_engines { 2 } else { 1 }] {
            let (pictures, hz) = Board::new(&sign, kind, content).run(2 * MILLISECOND);
            assert_eq!(
                (pictures, hz.round()),
                (vec![sign.test_pattern()], 1e5),
                "{index} on {kind}"
            );
        }
    }
    assert_eq!(Board::new(&sign, EngineKind::Model, good).run(2 * MILLISECOND).0.len(), 2);
}

#[test]
fn content_for_another_panel_gives_the_test_pattern() {
    let other = SignParams::matrix(32, 32).unwrap();
    let stored = store(&other, &Show::still(random_picture(&other, 1)), Vec::new());
    let (pictures, _) = Board::new(&sign(), EngineKind::Model, stored.bytes()).run(9 * MILLISECOND);
    assert_eq!(pictures, [sign().test_pattern()]);
}

#[test]
fn damage_after_the_check_holds_the_last_whole_picture() {
    let sign = SignParams::matrix(64, 32).unwrap().with_flash(true);
    let picture = random_picture(&sign, 1);
    let stored = store(&sign, &Show::still(picture.clone()), vec![i16::MAX; 512]);
    let mut board = Board::new(&sign, EngineKind::Model, stored.bytes());
    assert_eq!(board.run(20 * MILLISECOND).0.last(), Some(&picture));
    board.memory()[CONTENT_OFFSET + 100] ^= 4;
    let (pictures, hz) = board.run(90 * MILLISECOND);
    assert_eq!((pictures, hz.round()), (Vec::new(), 1e5));
}

#[test]
fn noise_on_the_line_neither_takes_over_nor_is_answered() {
    let stored = store(&sign(), &scrolling(&sign(), 0.0), vec![i16::MAX; 500]);
    let mut board = Board::new(&sign(), EngineKind::Model, stored.bytes());
    let mut random = Random::seed_from_u64(1);
    let noise: Vec<u8> =
        (0..9_000).map(|_| random.random::<u8>() >> random.random_range(0..8)).collect();
    assert_eq!(board.statuses_after(&noise), []);
    assert!(board.run(60 * MILLISECOND).1 > 144_000.0);
}

#[test]
fn a_pc_takes_over_for_good_at_any_moment() {
    let sign = SignParams::matrix(64, 32).unwrap().with_flash(true);
    let [stored_picture, sent] = [1, 2].map(|seed| random_picture(&sign, seed));
    let stored = store(&sign, &Show::still(stored_picture.clone()), vec![i16::MAX; 600]);
    for eighths in (0..120).step_by(17) {
        let mut engine = Engine::new(&sign, EngineKind::Model).unwrap();
        let mut scenario = Scenario::standalone(&sign, &stored);
        scenario.run(&mut engine, eighths * MILLISECOND / 8).unwrap();
        scenario.plug_in(Some(Show::still(sent.clone())), Audio::from_samples(vec![i16::MIN; 960]));
        scenario.run(&mut engine, 90 * MILLISECOND).unwrap();

        let mut pictures: Vec<_> =
            scenario.retina().take_pictures().into_iter().map(|it| it.1).collect();
        pictures.retain(|picture| *picture != stored_picture);
        assert_eq!(pictures, [sign.test_pattern(), sent.clone()], "at {eighths}");
        let link = scenario.link();
        assert_eq!((link.underruns, link.damaged, link.resent), (0, 0, 0), "at {eighths}");
        let edges: Vec<_> =
            scenario.retina().drain_light().map(|(at, leds)| (at, leds > 0)).collect();
        assert!(scenario.audio_ended().is_some());
        assert!((final_carrier_hz(&edges) - 1e5).abs() < 60.0, "at {eighths}");
    }
}

#[test]
fn the_length_that_a_refusal_names_is_the_length_that_fits() {
    let flash_bytes = 1 << 20;
    let tone =
        |length| Stored::new(&sign(), None, &mut Audio::tone(997.0, -1.0, length), flash_bytes);
    let Err(StoreError::TooLong { fits, by_show: false, .. }) = tone(Duration::from_secs(86_400))
    else {
        panic!("a day of sound was not refused");
    };
    assert!(tone(fits).unwrap().after(&[]).len() <= flash_bytes);
    assert!(tone(fits + Duration::from_millis(3)).is_err());

    let slow = scrolling(&sign(), 0.01);
    let error = Stored::new(&sign(), Some(&slow), &mut Audio::silence(), flash_bytes).unwrap_err();
    assert!(error.to_string().contains("scroll faster"), "{error}");
}

#[test]
fn an_image_with_no_content_keeps_earlier_content_from_playing() {
    let stored = store(&sign(), &Show::still(random_picture(&sign(), 1)), vec![i16::MAX; 512]);
    let (mut board, image) = (
        Board::new(&sign(), EngineKind::Model, stored.bytes()),
        Stored::nothing_after(&[7; 32_220]),
    );
    board.memory()[..image.len()].copy_from_slice(&image);
    let (pictures, hz) = board.run(20 * MILLISECOND);
    assert_eq!((pictures, hz.round()), (vec![sign().test_pattern()], 1e5));
}
