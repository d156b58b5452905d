//! TrueType fonts, in one that the tests write.

use std::time::Duration;

use glowcast_host::font::Font;
use glowcast_host::sign::{Show, Srgb};
use glowcast_spec::sign::Color;
use proptest::prelude::*;

use crate::support::{assert_says, damaged, file, letters_at, seeded, stage, true_color};
use crate::truetype;

/// At this size a pixel is a tenth of the em.
fn font() -> Font {
    Font::open_sized(&file(truetype::font()), 10).unwrap()
}

fn drawn(text: &str, width: usize, height: usize) -> Vec<String> {
    let show = Show::text(&stage(width, height), &font(), text).unwrap();
    assert_eq!(show.warnings(), [""; 0]);
    letters_at(&show, 0)
}

#[test]
fn pairs_are_kerned_and_ligatures_joined() {
    assert_eq!(drawn("IH", 6, 5)[2], "A..AAA");
    assert_eq!(drawn("HI", 6, 5), ["A.A..A", "A.A..A", "AAA..A", "A.A..A", "A.A..A"]);
    assert_eq!(drawn("II", 3, 5), ["...", "...", "...", "...", "AAA"]);
    assert_eq!(drawn("I\u{200C}I", 4, 5), ["A..A"; 5]);
}

#[test]
fn an_accent_that_the_font_has_apart_goes_over_its_letter() {
    assert_eq!(drawn("Í", 2, 7), [".A", "..", "A.", "A.", "A.", "A.", "A."]);
}

#[test]
fn hebrew_runs_from_the_right_with_its_brackets_mirrored() {
    assert_eq!(drawn("אב(", 5, 5), ["A....", "..A..", "..A..", "..A.A", "..A.A"]);
    assert_eq!(drawn("Iאב", 6, 5), ["A.....", "A..A..", "A..A..", "A..A.A", "A..A.A"]);
}

#[test]
fn a_font_fills_the_panel_unless_it_is_given_a_size() {
    let font = Font::open(&file(truetype::font())).unwrap();
    for (rows, bar) in [(5, ".A.."), (10, ".AA."), (20, "AAAA")] {
        let show = Show::text(&stage(4, rows), &font, "I").unwrap();
        assert_eq!(letters_at(&show, 0), vec![bar; rows]);
    }
    assert_eq!(Show::text(&stage(4, 14), &font, "Í").unwrap().warnings(), [""; 0]);
    assert_eq!(drawn("I", 1, 20).concat().matches('A').count(), 5);
}

#[test]
fn edges_blend_in_linear_light_in_true_color_and_are_crisp_otherwise() {
    let stage = true_color(2, 5).color(Color::Red).background_srgb(Srgb([0, 0, 255]));
    let frame = Show::text(&stage, &font(), "W").unwrap().frame_at(Duration::ZERO);
    let [whole, [red, 0, blue]] = *frame.row(2) else { panic!("{frame:?}") };
    assert!(whole == [255, 0, 0] && red.abs_diff(188) <= 1 && blue.abs_diff(188) <= 1, "{frame:?}");
    assert_eq!(drawn("W", 2, 5), ["AA"; 5]);
}

#[test]
fn a_hairline_is_not_lost() {
    assert_eq!(drawn("l", 1, 5), ["A"; 5]);
}

#[test]
fn a_given_font_borrows_nothing() {
    let show = Show::text(&stage(3, 5), &font(), "x").unwrap();
    assert_eq!(letters_at(&show, 0), ["AAA", "A.A", "A.A", "A.A", "AAA"]);
    assert_says(show.warnings().concat(), "lacks 'x' (U+0078)");
}

#[test]
fn a_font_that_cannot_be_used_is_refused_with_the_reason() {
    for (bytes, cause) in [
        (&truetype::font()[..40], "cut short"),
        (&truetype::font()[..300], "cut short"),
        (b"wOF2\0\x01\0\0", "this is a WOFF font"),
        (b"\x01fcp\0\0\0\0", "pcf2bdf"),
    ] {
        assert_says(Font::open(&file(bytes)).unwrap_err(), cause);
    }
    assert_says(Font::open_sized(&file(truetype::font()), 0).unwrap_err(), "1 to 128 pixels");
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_damaged_font_is_refused_or_usable(bytes in damaged(truetype::font())) {
        if let Ok(font) = Font::open(&file(bytes)) {
            let show = Show::text(&stage(8, 8), &font, "HII Í אב(x").unwrap();
            prop_assert_eq!(letters_at(&show, 100).concat().len(), 64);
        }
    }
}
