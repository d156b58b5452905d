//! Placing and scrolling text, and what every show has in common.

use std::time::Duration;

use glowcast_host::audio::Audio;
use glowcast_host::font::Font;
use glowcast_host::sign::{MAX_TEXT_CHARS, Show, Stage};
use glowcast_spec::sign::{Color, Picture};
use proptest::prelude::*;

use crate::support::{assert_says, letters_at, seeded, stage};

fn show(stage: Stage, text: &str) -> Show {
    Show::text(&stage, &Font::built_in(5), text).unwrap()
}

fn top_row(show: &Show, milliseconds: u64) -> String {
    letters_at(show, milliseconds).remove(0)
}

fn warns_of_dark_rows(show: &Show) -> bool {
    show.warnings().iter().any(|warning| warning.contains("wholly dark"))
}

#[test]
fn text_that_fits_is_centered_and_still() {
    let show = show(stage(7, 7).color(Color::Red).background(Color::Green), "T");
    let picture = ["GGGGGGG", "GGRRRGG", "GGGRGGG", "GGGRGGG", "GGGRGGG", "GGGRGGG", "GGGGGGG"];
    assert_eq!(letters_at(&show, 5_000), picture);
    assert_eq!((show.cycle(), show.warnings()), (None, &[][..]));
}

#[test]
fn a_full_stop_stays_on_the_baseline() {
    assert_eq!(letters_at(&show(stage(1, 5), "."), 0), [".", ".", ".", ".", "A"]);
}

#[test]
fn wide_text_scrolls_by_itself_and_loops_after_a_gap() {
    let show = show(stage(8, 5), "THT");
    assert_eq!(show.cycle(), Some(Duration::from_millis(500)));
    assert_eq!(top_row(&show, 0), "AAA.A.A.");
    assert_eq!(top_row(&show, 100), ".A.A.AAA");
    assert_eq!(top_row(&show, 300), "AA....AA");
    assert_eq!(top_row(&show, 500), top_row(&show, 0));
}

#[test]
fn a_negative_speed_scrolls_rightwards() {
    let show = show(stage(8, 5).scroll(-10.0), "T");
    let rows = [0, 99, 100, 700].map(|at| top_row(&show, at));
    assert_eq!(rows, ["AAA.....", "AAA.....", ".AAA....", "AA.....A"]);
}

#[test]
fn text_that_cannot_be_shown_whole_is_cut_with_a_warning() {
    let show = show(stage(6, 4).scroll(0.0), "THT");
    assert_eq!((top_row(&show, 1_000).as_str(), show.cycle()), ("AAA.A.", None));
    assert_says(&show.warnings()[0], "11 pixels wide and the panel only 6");
    assert_says(&show.warnings()[1], "5 pixels tall and the panel only 4");
}

#[test]
fn equivalent_spellings_look_alike() {
    let draw = |text| letters_at(&show(stage(40, 6), text), 0);
    assert_eq!(draw("A\u{30a}e\u{301}и\u{306}"), draw("Åéй"));
    assert_eq!(draw("\u{feff}a\tb\r\nc\nd\u{a0}e"), draw("a b c d e"));
}

#[test]
fn impossible_settings_are_refused_with_the_reason() {
    let refusal = |stage, text: &str| Show::text(&stage, &Font::built_in(8), text).unwrap_err();
    for (stage, cause) in [
        (stage(0, 8), "the panel is 0 x 8"),
        (stage(8, 8).color(Color::Blue), "cannot show blue; its colors are off, red, green, amber"),
        (stage(8, 8).background(Color::White), "cannot show white"),
        (stage(8, 8).background(Color::Amber), "both amber"),
        (stage(8, 8).scroll(f64::NAN), "cannot scroll at NaN"),
        (stage(8, 8).scroll(-1e300), "cannot scroll at -1e300"),
    ] {
        assert_says(refusal(stage, "A"), cause);
    }
    assert_says(refusal(stage(8, 8), &"é".repeat(MAX_TEXT_CHARS + 1)), "4097 characters");
}

#[test]
fn a_still_picture_is_kept_and_checked_for_dark_rows() {
    let picture = Picture::from_fn(2, 3, |column, row| Color::ALL[column * row]);
    let show = Show::still(picture.clone());
    assert_eq!((show.picture_at(Duration::MAX), show.cycle()), (picture, None));
    assert_says(&show.warnings()[0], "1 of 3 rows wholly dark");
}

#[test]
fn media_can_move_to_another_thread() {
    fn assert_send<T: Send>() {}
    assert_send::<(Audio, Font, Show)>();
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_dark_row_warning_is_given_just_when_a_row_goes_dark(
        text in "[HLT. ]{0,6}",
        width in 1_usize..16,
    ) {
        let show = show(stage(width, 5).scroll(1_000.0), &text);
        let mut rows = (0..64).flat_map(|step| letters_at(&show, step));
        prop_assert_eq!(warns_of_dark_rows(&show), rows.any(|row| !row.contains('A')));
    }

    #[test]
    fn any_text_fills_the_panel_at_any_time(text: String, rows in 1_usize..24, seconds: u64) {
        let show = Show::text(&stage(9, rows), &Font::built_in(rows), &text).unwrap();
        let picture = show.picture_at(Duration::from_secs(seconds));
        prop_assert_eq!((picture.width(), picture.height()), (9, rows));
    }
}
