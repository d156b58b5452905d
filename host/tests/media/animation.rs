//! Animated PNG and WebP.

use std::time::Duration;

use glowcast_host::image::MAX_FRAMES;
use glowcast_host::sign::Show;
use image::ExtendedColorType;
use image::codecs::webp::WebPEncoder;
use png::{BitDepth, BlendOp, ColorType, DisposeOp};
use proptest::prelude::*;

use crate::support::{assert_says, damaged, file, letters_at, seeded, stage};

const RED: [u8; 4] = [255, 0, 0, 255];
const GREEN: [u8; 4] = [0, 255, 0, 255];
const CLEAR: [u8; 4] = [0; 4];

/// Four pixels in a row. The still for other viewers is green, and is no frame.
fn apng(depth: BitDepth) -> Vec<u8> {
    let frames = [
        (0, &[RED; 4][..], 5, DisposeOp::None, BlendOp::Source),
        (1, &[GREEN], 20, DisposeOp::Background, BlendOp::Source),
        (2, &[GREEN, CLEAR], 0, DisposeOp::Previous, BlendOp::Over),
        (3, &[CLEAR], 2, DisposeOp::None, BlendOp::Source),
    ];
    let samples = |pixels: &[[u8; 4]]| -> Vec<u8> {
        pixels.as_flattened().iter().flat_map(|&byte| vec![byte; depth as usize / 8]).collect()
    };
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 4, 1);
    encoder.set_color(ColorType::Rgba);
    encoder.set_depth(depth);
    encoder.set_animated(frames.len() as u32, 0).unwrap();
    encoder.set_sep_def_img(true).unwrap();
    let mut writer = encoder.write_header().unwrap();
    writer.write_image_data(&samples(&[GREEN; 4])).unwrap();
    for (left, pixels, hundredths, dispose, blend) in frames {
        writer.reset_frame_position().unwrap();
        writer.set_frame_dimension(pixels.len() as u32, 1).unwrap();
        writer.set_frame_position(left, 0).unwrap();
        writer.set_frame_delay(hundredths, 100).unwrap();
        writer.set_dispose_op(dispose).unwrap();
        writer.set_blend_op(blend).unwrap();
        writer.write_image_data(&samples(pixels)).unwrap();
    }
    writer.finish().unwrap();
    bytes
}

/// Each frame is two pixels in a row, and its milliseconds.
fn webp(frames: &[([[u8; 4]; 2], u8)]) -> Vec<u8> {
    let chunk =
        |name: &[u8], body: &[u8]| [name, &(body.len() as u32).to_le_bytes(), body].concat();
    let mut body = [
        b"WEBP".to_vec(),
        chunk(b"VP8X", &[0x12, 0, 0, 0, 1, 0, 0, 0, 0, 0]),
        chunk(b"ANIM", &[0; 6]),
    ]
    .concat();
    for (pixels, milliseconds) in frames {
        let mut still = Vec::new();
        let encoder = WebPEncoder::new_lossless(&mut still);
        encoder.encode(pixels.as_flattened(), 2, 1, ExtendedColorType::Rgba8).unwrap();
        let header = [0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, *milliseconds, 0, 0, 2];
        body.extend(chunk(b"ANMF", &[&header, &still[12..]].concat()));
    }
    chunk(b"RIFF", &body)
}

fn two_frames() -> Vec<u8> {
    webp(&[([RED, CLEAR], 50), ([GREEN, RED], 0)])
}

#[test]
fn a_png_keeps_its_delays_blending_and_disposal_at_either_depth() {
    for depth in [BitDepth::Eight, BitDepth::Sixteen] {
        let show = Show::image(&stage(4, 1), &file(apng(depth))).unwrap();
        assert_eq!(show.cycle(), Some(Duration::from_millis(370)));
        let rows = [49, 50, 250, 350, 370].map(|at| letters_at(&show, at).concat());
        assert_eq!(rows, ["RRRR", "RGRR", "R.GR", "R.R.", "RRRR"]);
    }
}

#[test]
fn a_webp_keeps_its_delays() {
    let show = Show::image(&stage(2, 1), &file(two_frames())).unwrap();
    assert_eq!(
        [49, 50, 149, 150].map(|at| letters_at(&show, at).concat()),
        ["R.", "GR", "GR", "R."]
    );
}

#[test]
fn one_that_is_too_long_or_cut_short_is_refused() {
    let png = apng(BitDepth::Eight);
    for (bytes, cause) in [
        (&webp(&[([RED; 2], 50); MAX_FRAMES + 1])[..], "the limit at its size is 2000 frames"),
        (&png[..png.len() - 30], "the PNG file is truncated"),
    ] {
        assert_says(Show::image(&stage(2, 1), &file(bytes)).unwrap_err(), cause);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_damaged_animation_is_refused_or_usable(
        bytes in prop_oneof![damaged(apng(BitDepth::Eight)), damaged(two_frames())],
    ) {
        if let Ok(show) = Show::image(&stage(8, 4), &file(bytes)) {
            prop_assert_eq!(letters_at(&show, 100).concat().len(), 32);
        }
    }
}
