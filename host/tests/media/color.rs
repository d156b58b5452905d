//! True color, and what a sign of one bit makes of it.

use std::io::Cursor;
use std::time::Duration;

use glowcast_host::font::Font;
use glowcast_host::sign::{Show, Srgb, Stage};
use glowcast_spec::sign::{Color, Connector, Frame, HubParams, Palette, SignParams};
use image::{ImageFormat, Rgba, RgbaImage};

use crate::support::{assert_says, file, letters_at, stage, true_color};

const ORANGE: Srgb = Srgb([0xff, 0xa5, 0]);

fn image(stage: Stage, (width, height): (u32, u32), pixel: impl Fn(u32, u32) -> [u8; 4]) -> Show {
    let mut bytes = Cursor::new(Vec::new());
    let image = RgbaImage::from_fn(width, height, |x, y| Rgba(pixel(x, y)));
    image.write_to(&mut bytes, ImageFormat::Png).unwrap();
    Show::image(&stage, &file(bytes.into_inner())).unwrap()
}

fn first(show: &Show) -> Vec<[u8; 3]> {
    show.frame_at(Duration::ZERO).pixels().to_vec()
}

fn gray(value: u8) -> [u8; 4] {
    [value, value, value, 255]
}

#[test]
fn a_color_is_a_code_or_a_css_name_and_the_leds_names_come_first() {
    for (text, code) in [
        ("#12aB9f", "#12ab9f"),
        ("#f80", "#ff8800"),
        ("RebeccaPurple", "#663399"),
        ("green", "#00ff00"),
        ("amber", "#ffff00"),
        ("none", "#000000"),
    ] {
        assert_eq!(text.parse::<Srgb>().unwrap().to_string(), code);
    }
    for (text, cause) in [("", "CSS name"), ("#12345", "#rrggbb"), ("#ff000080", "opaque")] {
        assert_says(text.parse::<Srgb>().unwrap_err(), cause);
    }
}

#[test]
fn text_keeps_its_colors() {
    let stage = true_color(3, 5).color_srgb(ORANGE).background_srgb(Srgb([1, 2, 3]));
    let show = Show::text(&stage, &Font::built_in(5), "T").unwrap();
    assert_eq!(first(&show)[3..6], [[1, 2, 3], ORANGE.0, [1, 2, 3]]);
    assert_eq!(letters_at(&show, 0)[1], ".A.");
}

#[test]
fn a_color_that_cannot_be_seen_is_refused() {
    let refusal = |stage: Stage| Show::text(&stage, &Font::built_in(5), "T").unwrap_err();
    let one_bit = Stage::new(8, 8, Palette::Rgb);
    assert_says(refusal(one_bit.color_srgb(ORANGE)), "cannot show #ffa500");
    assert_says(refusal(one_bit.background_srgb(ORANGE)), "--depth 8");
    assert_says(refusal(stage(8, 8).color_srgb(Srgb([0, 0, 255]))), "cannot show blue");
    let same = true_color(8, 8).color_srgb(ORANGE).background_srgb(ORANGE);
    assert_says(refusal(same), "both #ffa500");
}

#[test]
fn every_value_of_an_image_reaches_the_frame() {
    let show = image(true_color(512, 2), (256, 1), |x, _| [x as u8, !x as u8, 7, 255]);
    let expected = Frame::from_fn(512, 2, |x, _| [(x / 2) as u8, !(x / 2) as u8, 7]);
    assert_eq!(show.frame_at(Duration::ZERO), expected);
}

#[test]
fn true_color_averages_light_and_one_bit_averages_area() {
    let quarter = |x, y| gray(if (x, y) == (0, 0) { 255 } else { 0 });
    assert_eq!(first(&image(true_color(1, 1), (2, 2), quarter)), [[137; 3]]);
    assert_eq!(first(&image(Stage::new(1, 1, Palette::Rgb), (2, 2), quarter)), [[0; 3]]);
    let middle = |x, _| gray(if x == 1 { 255 } else { 0 });
    assert_eq!(first(&image(true_color(2, 1), (3, 1), middle)), [[156; 3]; 2]);
}

#[test]
fn transparency_blends_light() {
    let stage = true_color(3, 1).background(Color::Blue);
    let show = image(stage, (3, 1), |x, _| [255, 0, 0, [0, 128, 255][x as usize]]);
    assert_eq!(first(&show), [[0, 0, 255], [188, 0, 187], [255, 0, 0]]);
}

#[test]
fn a_frame_of_one_bit_has_only_the_panels_leds() {
    assert_eq!(first(&image(stage(1, 1), (1, 1), |_, _| [130, 120, 255, 255])), [[255, 0, 0]]);
}

#[test]
fn only_a_shaded_image_on_hub75_of_one_bit_gets_the_hint() {
    let warnings = |palette, pixel: fn(u32, u32) -> [u8; 4]| {
        image(Stage::new(7, 7, palette), (16, 16), pixel).warnings().concat()
    };
    let ramp = |x, y| gray((x * y) as u8);
    assert_says(warnings(Palette::Rgb, ramp), "--depth 8");
    assert_says(warnings(Palette::Rgb, |x, _| gray(if x < 2 { 40 } else { 0 })), "--depth 8");
    assert_eq!(warnings(Palette::Rgb, |x, y| gray(255 * ((x ^ y) & 1) as u8)), "");
    assert_eq!([Palette::TrueColor, Palette::RedGreen].map(|it| warnings(it, ramp)), ["", ""]);
}

#[test]
fn a_dark_picture_has_too_little_light_for_sound() {
    let sign = SignParams::hub(HubParams::new(Connector::Hub75, 32, 32).unwrap());
    let sign = sign.with_depth(8).unwrap();
    let stage = |sign| true_color(32, 32).carrying_sound(&sign);
    let flat = |sign, value| image(stage(sign), (32, 32), |_, _| gray(value)).warnings().concat();
    assert_eq!(flat(sign, 20), "");
    assert_says(flat(sign, 13), "average 21");
    assert_says(flat(sign, 0), "blank");
    assert_says(flat(sign.with_brightness(50).unwrap(), 20), "raise --brightness");

    // One bright column in the lower half is enough, for as long as it is in view.
    let post = |x, y| gray(if x == 5 && y >= 16 { 255 } else { 8 });
    assert_eq!(image(stage(sign), (32, 32), post).warnings().concat(), "");
    let scrolling = image(stage(sign).scroll(1.0), (64, 32), post);
    assert_says(scrolling.warnings().concat(), "too little light");
}

#[test]
fn a_still_has_ended_at_once_and_a_loop_never_does() {
    let frame = Frame::from_fn(2, 1, |x, _| [x as u8, 100, 200]);
    let still = Show::still_frame(frame.clone());
    assert_eq!(
        (still.ready_frame_at(Duration::MAX), still.has_ended(Duration::ZERO)),
        (frame, true)
    );
    let scrolling = Show::text(&stage(8, 5).scroll(1.0), &Font::built_in(5), "T").unwrap();
    assert!(!scrolling.has_ended(Duration::MAX));
}
