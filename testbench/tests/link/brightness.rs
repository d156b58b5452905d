//! Dimming a sign that is running.

use glowcast_host::sign::Link;
use glowcast_spec::sign::link::{Kind, frame};
use glowcast_spec::sign::{Modulator, SignParams};

use crate::{Rig, connect, random_picture, show};

#[test]
fn a_brightness_gets_through_a_bad_line_and_is_set_again_after_a_reset() {
    let mut rig = Rig::new(SignParams::default(), 1);
    let mut link = connect(&mut rig);
    // A reset is sure to be noticed only once a sequence number has left 0.
    show(&mut rig, &mut link, &random_picture(SignParams::default(), 1));
    rig.set_line(3, 0.02);
    link.set_brightness(0);
    for _ in 0..2 {
        rig.run(&mut link, 150).unwrap();
        rig.flashes.clear();
        rig.run(&mut link, 5).unwrap();
        assert_eq!((link.took_brightness(), rig.flashes.len()), (Some(true), 0));
        rig.reset_board();
    }
    assert_eq!(link.connections(), 2);
}

#[test]
fn a_line_that_spoils_nearly_every_frame_is_not_taken_for_a_sign_that_cannot_dim() {
    for seed in 0..8 {
        let mut rig = Rig::new(SignParams::default(), seed);
        let mut link = connect(&mut rig);
        rig.set_line(0, 0.07);
        link.set_brightness(50);
        rig.run_until(&mut link, Link::is_idle);
        assert_eq!(link.took_brightness(), Some(true), "seed {seed}");
    }
}

/// It drops the frame as one of an unknown kind, which is what a bitstream without dimming does.
#[test]
fn a_sign_that_cannot_dim_is_found_out() {
    let mut rig = Rig::new(SignParams::default().with_modulator(Modulator::External), 0);
    let mut link = connect(&mut rig);
    link.set_brightness(50);
    assert!(!link.is_idle());
    rig.run_until(&mut link, Link::is_idle);
    assert_eq!((link.took_brightness(), link.figures().damaged), (Some(false), 0));
}

#[test]
fn more_than_full_brightness_is_dropped() {
    let mut rig = Rig::new(SignParams::default(), 0);
    let tags = [(1, 100), (2, 101), (3, 128), (4, 1)].map(|(tag, percent)| {
        rig.exchange(&frame(Kind::Brightness, tag, &[0, percent])).unwrap().tag
    });
    assert_eq!(tags, [1, 1, 1, 4]);
}
