//! The PC's end of the sign's link against the sign's model, seen only through its pins.

mod adapter;
mod brightness;
mod connection;
mod frames;
mod latency;
mod rig;
mod streaming;
mod video;

use glowcast_host::sign::Link;
use glowcast_spec::sign::{Color, Connector, HubParams, Modulator, Picture, SignParams};
use glowcast_testbench::lockstep::Random;
use rand::{RngExt, SeedableRng};
use rig::Rig;

fn random_picture(params: SignParams, seed: u64) -> Picture {
    let mut random = Random::seed_from_u64(seed);
    let (width, height) = (params.columns() as usize, params.rows() as usize);
    Picture::from_fn(width, height, |_, _| Color::ALL[random.random_range(0..4)])
}

fn connect(rig: &mut Rig) -> Link {
    let mut link = Link::default();
    rig.run_until(&mut link, |link| link.board().is_some());
    link
}

/// Sends a picture, and waits until the panel has had time to show it.
fn show(rig: &mut Rig, link: &mut Link, picture: &Picture) {
    assert!(link.show(picture));
    rig.run_until(link, Link::is_idle);
    rig.run(link, 2).unwrap();
}

fn full_color() -> SignParams {
    let panel = HubParams::new(Connector::Hub75, 64, 32).unwrap();
    SignParams::hub(panel).with_modulator(Modulator::Fine).with_depth(8).unwrap()
}
