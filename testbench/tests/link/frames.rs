//! What the board does with single frames, sound and otherwise.

use glowcast_spec::sign::SignParams;
use glowcast_spec::sign::link::{Kind, MAX_PAYLOAD, Status, frame, seal};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::{Rig, random_picture};

/// What a frame that is taken changes.
fn progress(status: Status) -> (u8, u8, u8) {
    (status.tag, status.audio.expected, status.picture.expected)
}

#[test]
fn a_damaged_frame_changes_nothing_and_the_next_is_taken() {
    let params = SignParams::default();
    let mut rig = Rig::new(params, 0);
    let before = rig.exchange(&frame(Kind::Poll, 0, &[])).unwrap();
    let picture = random_picture(params, 1);
    let whole = frame(Kind::Picture, 0, &params.picture_bytes(&picture));
    for (count, mut wire) in (1..).zip([whole.clone(), frame(Kind::Audio, 0, &[0x7F; 200])]) {
        wire[100] = wire[100] % 255 + 1;
        let mut expected = before;
        expected.damaged = count;
        assert_eq!(rig.exchange(&wire), Some(expected));
    }
    rig.idle(2);
    assert_eq!(rig.pictures, [params.test_pattern()]);
    let mut periods = rig.flashes.windows(2).skip(2).map(|pair| pair[1] - pair[0]);
    assert!(periods.all(|clocks| (119..=121).contains(&clocks)), "the sign made a sound");

    assert_eq!(rig.exchange(&whole).map(progress), Some((0, 0, 1)));
    rig.idle(2);
    assert_eq!(rig.picture(), &picture);
}

#[test]
fn a_frame_out_of_turn_or_too_big_for_its_queue_is_dropped_whole() {
    let mut rig = Rig::new(SignParams::default(), 0);
    let mut expected_after = |number| {
        let status = rig.exchange(&frame(Kind::Audio, number, &[1; MAX_PAYLOAD])).unwrap();
        assert_eq!(status.damaged, 0);
        status.audio.expected
    };
    assert_eq!([1, 0, 0, 2].map(&mut expected_after), [0, 1, 1, 1]);
    let refused = (1..40).find(|&number| expected_after(number) == number).expect("a full queue");
    assert!(refused >= 8, "2048 samples are 8 frames, and frame {refused} was refused");
}

#[test]
fn a_frame_of_another_version_or_length_is_damaged_and_one_of_an_unknown_kind_is_ignored() {
    for (body, damaged) in
        [(&[0x20, 7, 0][..], 1), (&[0x10, 7, 1], 1), (&[0x10, 7, 0, 0, 0], 1), (&[0x1F, 7, 0], 0)]
    {
        let status = Rig::new(SignParams::default(), 0).exchange(&seal(body)).unwrap();
        assert_eq!((progress(status), status.damaged), ((0, 0, 0), damaged), "{body:?}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_frame_survives_a_flipped_bit_or_a_cut(
        (kind, number, taken) in prop::sample::select(vec![
            (Kind::Poll, 9, (9, 0, 0)),
            (Kind::Restart, 9, (9, 0, 0)),
            (Kind::Picture, 0, (0, 0, 1)),
            (Kind::Audio, 0, (0, 1, 0)),
            (Kind::LastAudio, 0, (0, 1, 0)),
        ]),
        words in prop::collection::vec(prop_oneof![Just([0u8; 2]), any::<[u8; 2]>()], 0..16),
    ) {
        let wire = frame(kind, number, words.as_flattened());
        let flips = (0..8 * wire.len()).map(|bit| {
            let mut flipped = wire.clone();
            flipped[bit / 8] ^= 1 << (bit % 8);
            flipped
        });
        // Losing only a zero at either end is no damage: the next frame's zero stands in for it.
        let cuts = (2..wire.len() - 1).flat_map(|at| [wire[..at].to_vec(), wire[at..].to_vec()]);
        let mut rig = Rig::new(SignParams::default(), 0);
        for damaged in flips.chain(cuts) {
            let status = rig.exchange(&[&damaged[..], &[0]].concat());
            prop_assert_eq!(status.map(progress), Some((0, 0, 0)), "{:02X?}", damaged);
        }
        prop_assert_eq!(rig.exchange(&wire).map(progress), Some(taken));
    }

    #[test]
    fn no_run_of_noise_and_spliced_frames_is_acted_on_or_costs_the_next_frame(
        rounds in prop::collection::vec((any_bytes(600), any_bytes(64), any::<Index>(), 0..9_usize), 8),
    ) {
        let mut rig = Rig::new(SignParams::default(), 0);
        for (number, (noise, mut samples, at, lost)) in (0..).zip(rounds) {
            samples.truncate(samples.len() & !1);
            let whole = frame(Kind::Audio, number, &samples);
            // Inside the frame, some bytes give way to others.
            let mut spliced = whole.clone();
            let at = 2 + at.index(whole.len() - 3);
            spliced.splice(at..(at + lost).min(whole.len() - 1), noise.iter().copied().take(5));
            if !spliced.windows(whole.len()).any(|it| it == whole) {
                let status = rig.exchange(&spliced);
                prop_assert_eq!(status.map(progress), Some((0, number, 0)));
            }
            let status = rig.exchange(&[noise, whole].concat());
            prop_assert_eq!(status.map(progress), Some((0, number + 1, 0)));
        }
        rig.idle(2);
        prop_assert_eq!(rig.pictures, [SignParams::default().test_pattern()]);
    }

    #[test]
    fn a_right_crc_does_not_excuse_a_wrong_version_or_length(
        (first, words) in (prop_oneof![0x10..=0x14_u8, any::<u8>()], any::<u8>()),
        payload in any_bytes(1100),
    ) {
        prop_assume!(first >> 4 != 1 || payload.len() != 2 * usize::from(words));
        let mut rig = Rig::new(SignParams::default(), 0);
        let status = rig.exchange(&seal(&[&[first, 0, words], &payload[..]].concat())).unwrap();
        prop_assert_eq!((progress(status), status.damaged), ((0, 0, 0), 1));
        prop_assert_eq!(rig.exchange(&frame(Kind::Audio, 0, &[1, 2])).map(progress), Some((0, 1, 0)));
    }
}

/// Up to `most` bytes, rich in those that mean something to the stuffing.
fn any_bytes(most: usize) -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(prop_oneof![9 => any::<u8>(), 1 => 0..3_u8, 1 => Just(0xFF)], 0..=most)
}
