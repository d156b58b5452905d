//! The scene that the program draws itself.

use std::collections::HashSet;
use std::time::Duration;

use glowcast_host::audio::Audio;
use glowcast_host::font::Font;
use glowcast_host::sign::Show;
use glowcast_spec::sign::{Connector, Frame, HubParams, SignParams};

use crate::support::{assert_says, true_color};

const TEXT: &str = "glowcast: this sign talks!";

fn frame(show: &Show, index: u64) -> Frame {
    show.frame_at(Duration::from_secs(index) / 30)
}

fn change(a: &Frame, b: &Frame) -> u32 {
    let values = a.pixels().as_flattened().iter().zip(b.pixels().as_flattened());
    values.map(|(a, &b)| u32::from(a.abs_diff(b))).sum()
}

#[test]
fn it_is_in_full_color_and_loops_with_the_tune_in_enough_light() {
    for (width, height) in [(64, 32), (64, 64), (128, 32), (32, 16)] {
        let sign = SignParams::hub(HubParams::new(Connector::Hub75, width, height).unwrap());
        let stage = true_color(width as usize, height as usize).carrying_sound(&sign);
        let show = Show::scene(&stage, &Font::built_in(height as usize / 3), TEXT).unwrap();
        assert_eq!((show.cycle(), show.warnings()), (Audio::tune().duration(), &[][..]));
        assert!(frame(&show, 0).pixels().iter().collect::<HashSet<_>>().len() > 200);
    }
}

#[test]
fn it_moves_thirty_times_a_second_with_no_seam() {
    for text in ["", TEXT] {
        let show = Show::scene(&true_color(64, 32), &Font::built_in(10), text).unwrap();
        let steps: Vec<_> =
            (0..180).map(|at| change(&frame(&show, at), &frame(&show, at + 1))).collect();
        assert!(steps.iter().all(|&step| step > 0));
        assert!(steps[179] < steps[178].max(steps[0]) * 5 / 4, "{steps:?}");
        assert_eq!(show.frame_at(Duration::from_millis(33)), frame(&show, 0));
    }
}

#[test]
fn the_text_stands_out_from_the_sky() {
    let show = |text| Show::scene(&true_color(64, 32), &Font::built_in(10), text).unwrap();
    let (with, without) = (frame(&show("HHHHHHHHHH"), 0), frame(&show(""), 0));
    let light = |pixel: &[u8; 3]| pixel.map(Frame::to_linear).iter().sum::<f32>();
    let pairs = with.pixels().iter().zip(without.pixels());
    assert_eq!(pairs.filter(|(ink, sky)| light(ink) > 2.5 * light(sky)).count(), 10 * 17);
}

#[test]
fn a_long_text_takes_whole_loops_up_to_a_limit() {
    let scene =
        |side, count| Show::scene(&true_color(side, side), &Font::built_in(6), &"H".repeat(count));
    assert_eq!(scene(1, 60).unwrap().cycle(), Some(Duration::from_secs(12)));
    assert_says(scene(1_000, 1).unwrap_err(), "limit of 64000000 pixels");
}
