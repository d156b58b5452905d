//! Images that leave a display blank, and the background that shows them.

use std::io::Cursor;

use glowcast_host::epaper::Picture;
use glowcast_host::sign::{Show, Srgb, Stage};
use glowcast_spec::epaper::EpaperParams;
use glowcast_spec::sign::Color;
use image::{ImageFormat, Rgba, RgbaImage};
use tempfile::TempPath;

use crate::support::{assert_says, file, letters_at, stage, true_color};

const BLACK: [u8; 4] = [0, 0, 0, 255];
const WHITE: [u8; 4] = [255; 4];
const CLEAR: [u8; 4] = [255, 255, 255, 0];

/// An image of 16 x 8, whose first `columns` are of `ink`.
fn logo(ink: [u8; 4], columns: u32, ground: [u8; 4]) -> TempPath {
    let image = RgbaImage::from_fn(16, 8, |x, _| Rgba(if x < columns { ink } else { ground }));
    let mut bytes = Cursor::new(Vec::new());
    image.write_to(&mut bytes, ImageFormat::Png).unwrap();
    file(bytes.into_inner())
}

fn warning(stage: Stage, image: &TempPath) -> String {
    Show::image(&stage, image).unwrap().warnings().concat()
}

#[test]
fn a_sign_says_why_it_is_blank() {
    let amber = stage(2, 1).background(Color::Amber);
    for (stage, image, cause) in [
        (stage(2, 1), logo(BLACK, 8, CLEAR), "such as --background amber"),
        (true_color(2, 1), logo([3, 3, 3, 255], 8, CLEAR), "such as --background white"),
        (amber, logo(WHITE, 8, CLEAR), "such as --background off"),
        (stage(2, 1), logo(CLEAR, 8, CLEAR), "wholly transparent"),
        (stage(2, 1), logo([0, 0, 255, 255], 8, BLACK), "every color of the image"),
        (stage(2, 1), logo(WHITE, 1, BLACK), "too fine or too faint"),
    ] {
        assert_says(warning(stage, &image), "the display is blank");
        assert_says(warning(stage, &image), cause);
    }
}

#[test]
fn a_background_shows_a_black_logo_on_a_sign() {
    let show = Show::image(&stage(2, 1).background(Color::Amber), &logo(BLACK, 8, CLEAR)).unwrap();
    assert_eq!((letters_at(&show, 0).concat(), show.warnings()), (".A".into(), &[][..]));
}

#[test]
fn a_plain_black_image_is_meant_to_be_blank() {
    assert_eq!(warning(stage(2, 1), &logo(BLACK, 8, BLACK)), "");
}

#[test]
fn e_paper_says_why_it_is_blank_and_takes_a_background() {
    let (panel, image) = (EpaperParams::default(), logo(BLACK, 8, CLEAR));
    assert_says(Picture::open(&panel, &image).unwrap().warning().unwrap(), "--background white");

    let picture = Picture::open_over(&panel, &image, Srgb([255; 3])).unwrap();
    let (columns, middle) = (panel.columns(), panel.rows() / 2);
    let at = |column, row| picture.brightness()[(row * columns + column) as usize].round();
    assert_eq!([at(0, middle), at(columns - 1, middle), at(0, 0)], [0.0, 1.0, 1.0]);
    assert_eq!(picture.warning(), None);
}
