//! Finding a board, losing it, and finding it again.

use std::time::Duration;

use glowcast_host::audio::Audio;
use glowcast_host::sign::{Link, LinkError, Show, StreamError, Streamer};
use glowcast_spec::Design;
use glowcast_spec::sign::link::{Kind, checksum, frame, identity};
use glowcast_spec::sign::{Arrangement, Connector, HubParams, Panel, SignParams, Wall};

use crate::{Rig, connect, random_picture, show};

/// A status of the default board with empty queues, after `change` has had its way.
fn status(tag: u8, change: impl Fn(&mut [u8])) -> Vec<u8> {
    let mut body = [&identity(&SignParams::default())[..], &[tag, 0, 0, 128, 32, 0, 0]].concat();
    change(&mut body);
    [&body[..], &checksum(&body)].concat()
}

#[test]
fn it_learns_what_the_board_is_and_draws_on_it() {
    let matrices =
        SignParams::variants().into_iter().filter(|it| matches!(it.panel(), Panel::Matrix(_)));
    for params in matrices.chain(SignParams::matrix(64, 32)) {
        let mut rig = Rig::new(params, 0);
        let mut link = connect(&mut rig);
        assert_eq!((link.board(), link.connections()), (Some(params.with_flash(false)), 1));
        let picture = random_picture(params, 1);
        show(&mut rig, &mut link, &picture);
        assert_eq!(rig.pictures, [params.test_pattern(), picture]);
    }
}

#[test]
fn it_learns_a_hub_panel_from_its_status_or_its_description_on_a_bad_line() {
    let mut wall = Arrangement::new(32, 16);
    (wall.chain, wall.wall, wall.multiplex) = (4, Wall::U, "stripe".parse().unwrap());
    let panels = [
        HubParams::new(Connector::Hub08, 32, 16).unwrap(),
        HubParams::new(Connector::Hub75, 256, 64).unwrap(),
        HubParams::arranged(Connector::Hub75, wall).unwrap().with_fm6126a(true),
    ];
    for (sign, seed) in
        panels.map(SignParams::hub).into_iter().flat_map(|it| (0..4).map(move |n| (it, n)))
    {
        let mut rig = Rig::new(sign, seed);
        rig.set_line(1, 0.03);
        assert_eq!(connect(&mut rig).board(), Some(sign));
    }
}

#[test]
fn a_show_of_another_size_is_refused() {
    let mut link = connect(&mut Rig::new(SignParams::default(), 0));
    let picture = random_picture(SignParams::matrix(40, 7).unwrap(), 1);
    assert!(!link.show(&picture) && link.is_idle());
    let mut streamer = Streamer::new(link, Some(Show::still(picture)), Audio::silence());
    assert!(matches!(streamer.transmit(Duration::from_secs(1)), Err(StreamError::Size(40, 7))));
}

#[test]
fn a_second_program_takes_over_wherever_the_first_died() {
    let params = SignParams::default();
    let [first, second] = [1, 2].map(|seed| random_picture(params, seed));
    let mut died_in_a_frame = 0;
    for delay_ms in [0, 3] {
        for bytes_sent in (0..600).step_by(23) {
            let mut rig = Rig::new(params, 0);
            rig.set_line(delay_ms, 0.0);
            let mut dying = connect(&mut rig);
            dying.play(&[1000; 128], false);
            dying.show(&first);
            (0..bytes_sent).for_each(|_| rig.step(&mut dying).unwrap());
            died_in_a_frame += usize::from(rig.kill_program() > 0);

            let mut link = connect(&mut rig);
            show(&mut rig, &mut link, &second);
            assert_eq!(rig.picture(), &second, "after {bytes_sent} bytes");
            let whole = [&params.test_pattern(), &first, &second];
            assert!(rig.pictures.iter().all(|seen| whole.contains(&seen)), "{bytes_sent} bytes");
        }
    }
    assert!(died_in_a_frame > 40);
}

#[test]
fn statuses_left_over_from_another_program_do_not_connect() {
    let mut link = Link::default();
    link.receive(&[status(0, |_| {}), status(1, |_| {})].concat()).unwrap();
    assert_eq!(link.board(), None);
    let call = [frame(Kind::Describe, 0, &[]), frame(Kind::Restart, 1, &[])].concat();
    assert_eq!(link.transmit(Duration::ZERO), Ok(Some(call)));
}

#[test]
fn a_board_that_is_reset_gets_its_picture_and_sound_again() {
    let params = SignParams::default();
    let picture = random_picture(params, 1);
    for (delay_ms, reset_ms) in [(0, 10), (0, 31), (0, 80), (4, 30), (4, 77)] {
        let mut rig = Rig::new(params, 0);
        rig.set_line(delay_ms, 0.0);
        let sound = Audio::from_samples(vec![i16::MAX; 48_000]);
        let mut streamer =
            Streamer::new(Link::default(), Some(Show::still(picture.clone())), sound);
        rig.run(&mut streamer, reset_ms).unwrap();
        assert_eq!(rig.picture(), &picture);
        rig.reset_board();
        rig.run(&mut streamer, 40).unwrap();
        assert_eq!((streamer.link().connections(), rig.picture()), (2, &picture));

        rig.flashes.clear();
        rig.run(&mut streamer, 10).unwrap();
        assert!((1440..=1442).contains(&rig.flashes.len()), "{} flashes", rig.flashes.len());
    }
}

#[test]
fn a_status_that_acknowledges_unsent_frames_is_a_reset_and_loses_no_sound() {
    let mut link = connect(&mut Rig::new(SignParams::default(), 0));
    link.play(&[0; 5 * 128], true);
    link.receive(&status(1, |body| body[6] = 5)).unwrap();
    assert_eq!(link.board(), None);
    assert!(!link.is_idle());
}

/// The error that ends a link, and how long it took to come.
fn failure(rig: &mut Rig, link: &mut Link) -> (LinkError, f64) {
    let start = rig.now();
    let error = rig.run(link, 3000).unwrap_err();
    (error, (rig.now() - start).as_secs_f64())
}

#[test]
fn no_board_is_an_error_after_two_seconds() {
    let mut link = Link::default();
    let failure =
        (0..3000).find_map(|ms| Some(ms).zip(link.transmit(Duration::from_millis(ms)).err()));
    assert!(matches!(failure, Some((2000..2010, LinkError::Silent))), "{failure:?}");
}

#[test]
fn a_board_that_falls_silent_is_an_error() {
    let mut rig = Rig::new(SignParams::default(), 0);
    let mut link = connect(&mut rig);
    link.play(&[0; 1000], false);
    rig.run(&mut link, 4).unwrap();
    rig.to_pc.error_rate = 1.0;
    let (error, seconds) = failure(&mut rig, &mut link);
    assert!(error == LinkError::Silent && (1.99..2.01).contains(&seconds), "{error}, {seconds}");
}

#[test]
fn a_board_that_answers_but_cannot_hear_is_an_error() {
    let mut rig = Rig::new(SignParams::default(), 0);
    rig.to_board.error_rate = 0.5;
    assert_eq!(failure(&mut rig, &mut Link::default()).0, LinkError::Garbled);
}

#[test]
fn a_pause_of_the_program_is_not_held_against_the_board() {
    let mut link = connect(&mut Rig::new(SignParams::default(), 0));
    for ms in [10, 60_000, 60_002] {
        assert!(matches!(link.transmit(Duration::from_millis(ms)), Ok(Some(_))), "at {ms} ms");
    }
}

#[test]
fn a_board_of_another_version_or_kind_is_an_error() {
    let heard = |at: usize, byte| Link::default().receive(&status(0, |body| body[at] = byte));
    assert_eq!(heard(1, 3), Err(LinkError::Version(3)));
    assert_eq!(heard(2, 0x0F), Err(LinkError::Unknown));
    assert_eq!(heard(4, 0), Err(LinkError::Unknown));
}
