//! Loading, fitting and animating images.

use std::collections::BTreeSet;
use std::io::Cursor;
use std::time::Duration;

use gif::DisposalMethod;
use glowcast_host::image::MAX_FRAMES;
use glowcast_host::sign::{Show, Stage};
use glowcast_spec::sign::Color;
use image::codecs::jpeg::JpegEncoder;
use image::{ImageEncoder, ImageFormat, Rgb, RgbImage, Rgba, RgbaImage};
use proptest::prelude::*;

use crate::support::{assert_says, damaged, file, letters_at, seeded, stage, without_ffmpeg};

/// Draws letters as colors. Lower case is just under half, and a space is transparent red.
fn png(rows: &[&str]) -> Vec<u8> {
    let image = RgbaImage::from_fn(rows[0].len() as u32, rows.len() as u32, |x, y| {
        Rgba(match rows[y as usize].as_bytes()[x as usize] {
            b'R' => [255, 0, 0, 255],
            b'G' => [0, 255, 0, 255],
            b'B' => [0, 0, 255, 255],
            b'W' => [128, 128, 128, 255],
            b'w' => [127, 127, 127, 255],
            b' ' => [255, 0, 0, 0],
            _ => [0, 0, 0, 255],
        })
    });
    let mut bytes = Cursor::new(Vec::new());
    image.write_to(&mut bytes, ImageFormat::Png).unwrap();
    bytes.into_inner()
}

/// Red on the left and green on the right, stored with this EXIF orientation.
fn jpeg(orientation: u8) -> Vec<u8> {
    let image =
        RgbImage::from_fn(32, 16, |x, _| Rgb(if x < 16 { [255, 0, 0] } else { [0, 255, 0] }));
    let exif = [&b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0"[..], &[orientation], &[0; 7]];
    let mut bytes = Vec::new();
    let mut encoder = JpegEncoder::new(&mut bytes);
    encoder.set_exif_metadata(exif.concat()).unwrap();
    encoder.encode_image(&image).unwrap();
    bytes
}

/// Each frame is one red pixel: its column, its delay in hundredths of a second, and its disposal.
fn gif(width: u16, height: u16, frames: &[(u16, u16, DisposalMethod)]) -> Vec<u8> {
    let mut encoder = gif::Encoder::new(Vec::new(), width, height, &[255, 0, 0]).unwrap();
    for &(left, delay, dispose) in frames {
        let pixel = gif::Frame::from_indexed_pixels(1, 1, [0], None);
        encoder.write_frame(&gif::Frame { left, delay, dispose, ..pixel }).unwrap();
    }
    encoder.into_inner().unwrap()
}

fn animation() -> Vec<u8> {
    use DisposalMethod::{Background, Keep, Previous};
    gif(4, 1, &[(0, 5, Keep), (1, 20, Background), (2, 0, Previous), (3, 2, Keep)])
}

fn show(stage: Stage, bytes: &[u8]) -> Show {
    Show::image(&stage, &file(bytes)).unwrap()
}

fn first(stage: Stage, bytes: &[u8]) -> Vec<String> {
    letters_at(&show(stage, bytes), 0)
}

#[test]
fn an_image_of_the_panels_size_maps_pixel_for_pixel() {
    let show = show(stage(4, 2).background(Color::Green), &png(&["RGB.", "Ww R"]));
    assert_eq!(letters_at(&show, 0), ["RG..", "A.GR"]);
    assert_eq!((show.cycle(), show.warnings()), (None, &[][..]));
}

#[test]
fn a_small_image_grows_by_a_whole_factor_and_is_centered() {
    assert_eq!(first(stage(7, 2), &png(&["RG"])), [".RRGG..", ".RRGG.."]);
    assert_eq!(first(stage(3, 3), &png(&["RG"])), ["...", "RG.", "..."]);
}

#[test]
fn a_large_image_shrinks_by_area_and_keeps_its_shape() {
    let image = png(&["RRRGGG", "RR..GG", "R.....", "GGWWWW", "GGWWWW", "GGWWWW"]);
    assert_eq!(first(stage(4, 2), &image), [".RG.", ".GA."]);
}

#[test]
fn the_color_of_transparent_pixels_does_not_bleed() {
    assert_eq!(first(stage(1, 1), &png(&["G ", " G"])), ["G"]);
}

#[test]
fn a_scrolling_image_is_fitted_to_the_height_alone() {
    let show = show(stage(4, 2).scroll(10.0), &png(&["RGWG"]));
    assert_eq!(letters_at(&show, 0), ["RRGG"; 2]);
    assert_eq!(letters_at(&show, 700), ["G..R"; 2]);
    assert_eq!(show.cycle(), Some(Duration::from_secs(1)));
}

#[test]
fn the_dark_margins_of_a_scrolling_image_shrink_to_half_a_panel() {
    let show = show(stage(4, 1).scroll(10.0), &png(&[".....RG.R......"]));
    assert_eq!([0, 300].map(|at| letters_at(&show, at).concat()), ["RG.R", "R..R"]);
}

/// One small picture in each lossless format that is built in.
fn lossless() -> [Vec<u8>; 8] {
    use ImageFormat::{Bmp, Ico, Png, Pnm, Qoi, Tga, Tiff, WebP};
    let image = image::load_from_memory(&png(&["RG", "GG"])).unwrap();
    [Png, WebP, Bmp, Tiff, Ico, Pnm, Qoi, Tga].map(|format| {
        let mut bytes = Cursor::new(Vec::new());
        image.write_to(&mut bytes, format).unwrap();
        bytes.into_inner()
    })
}

#[test]
fn common_formats_need_no_ffmpeg_and_a_rare_one_says_how_to_install_it() {
    without_ffmpeg("common_formats_need_no_ffmpeg", || {
        for bytes in lossless() {
            assert_eq!(first(stage(2, 2), &bytes), ["RG", "GG"]);
        }
        assert_eq!(first(stage(2, 1), b"P1 2 1 0 1"), ["A."]);
        let refusal = Show::image(&stage(2, 2), &file(b"\0\0\0\x1cftypavif")).unwrap_err();
        assert_says(&refusal, "AVIF needs ffmpeg");
        assert_says(&refusal, "apt install ffmpeg");
    });
}

#[test]
fn a_corrupt_png_is_described_in_plain_words() {
    let whole = png(&["RG", "GG"]);
    let faults = (8..whole.len()).filter_map(|at| {
        let mut bytes = whole.clone();
        bytes[at] ^= 0x21;
        let refusal = Show::image(&stage(2, 2), &file(bytes)).err()?.to_string();
        Some(refusal.split_once("cannot decode the image: the PNG file ").unwrap().1.to_owned())
    });
    let faults: BTreeSet<_> = faults.collect();
    assert_eq!(Vec::from_iter(faults), ["fails its checksum", "is damaged", "is truncated"]);
}

#[test]
fn a_jpeg_is_turned_upright() {
    for (orientation, colors) in (1..).zip(["RG", "GR", "GR", "RG", "RG", "RG", "GR", "GR"]) {
        let stage = if orientation <= 4 { stage(2, 1) } else { stage(1, 2) };
        assert_eq!(first(stage, &jpeg(orientation)).concat(), colors, "{orientation}");
    }
}

#[test]
fn a_gif_keeps_its_delays_and_disposal() {
    let show = show(stage(4, 1), &animation());
    assert_eq!(show.cycle(), Some(Duration::from_millis(370)));
    let rows = [49, 50, 249, 250, 349, 350, 370].map(|at| letters_at(&show, at).concat());
    assert_eq!(rows, ["R...", "RR..", "RR..", "R.R.", "R.R.", "R..R", "R..."]);
}

#[test]
fn a_gif_needs_no_trailer() {
    let show = show(stage(4, 1), animation().strip_suffix(b";").unwrap());
    assert_eq!(show.cycle(), Some(Duration::from_millis(370)));
}

#[test]
fn each_unusable_image_is_refused_with_its_cause() {
    let frames = |count| vec![(0, 5, DisposalMethod::Keep); count];
    for (bytes, cause) in [
        (Vec::new(), "the file is empty"),
        (b"Dear diary,".into(), "not a PNG, JPEG, GIF"),
        (b"<?xml version='1.0'?>\n<svg/>".into(), "this is an SVG drawing"),
        (b"<!DOCTYPE html><body><svg/>".into(), "this is a web page"),
        (b"%PDF-1.7".into(), "this is a PDF document"),
        (b"\0\0\0\x18ftypheic".into(), "a HEIC photo, which cannot be shown as an image; export"),
        (b"\0\0\0\x18ftypisom".into(), "--video"),
        (png(&["RG"])[..45].into(), "the PNG file is truncated"),
        (jpeg(1)[..jpeg(1).len() - 9].into(), "truncated"),
        (gif(60_000, 60_000, &frames(1)), "60000 x 60000, past the limit"),
        (gif(1, 1, &frames(MAX_FRAMES + 1)), "the limit at its size is 2000 frames"),
        (gif(5_000, 5_000, &frames(21)), "the limit at its size is 20 frames"),
        (gif(60_000, 1, &frames(1)), "fitted to the panel"),
    ] {
        assert_says(Show::image(&stage(64, 64).scroll(1.0), &file(bytes)).unwrap_err(), cause);
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_damaged_image_is_refused_or_usable(
        bytes in prop::sample::select([&lossless()[..], &[jpeg(6), animation()]].concat())
            .prop_flat_map(damaged),
    ) {
        if let Ok(show) = Show::image(&stage(8, 4), &file(bytes)) {
            prop_assert_eq!(letters_at(&show, 100).concat().len(), 32);
        }
    }
}
