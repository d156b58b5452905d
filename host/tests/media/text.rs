//! Placing and scrolling text, and what every show has in common.

use std::time::Duration;

use glowcast_host::audio::Audio;
use glowcast_host::font::Font;
use glowcast_host::sign::{MAX_TEXT_CHARS, Show, Stage};
use glowcast_spec::sign::{Color, Connector, HubParams, Picture, SignParams};
use proptest::prelude::*;

use crate::support::{assert_says, letters_at, seeded, stage};

fn show(stage: Stage, text: &str) -> Show {
    Show::text(&stage, &Font::built_in(5), text).unwrap()
}

fn top_row(show: &Show, milliseconds: u64) -> String {
    letters_at(show, milliseconds).remove(0)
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
fn typography_is_shown_and_invisible_marks_take_no_room() {
    let draw = |text| {
        let show = show(stage(90, 6), text);
        assert_eq!(show.warnings(), [""; 0], "{text}");
        letters_at(&show, 0)
    };
    assert_eq!(draw("9–5 — a‑b… −1 ﬁ 2′"), draw("9-5 - a-b... -1 fi 2'"));
    assert_eq!(draw("a\u{202F}b\u{2009}c\u{3000}d"), draw("a b c d"));
    assert_eq!(draw("\u{202A}a\u{AD}b\u{2060}c\u{200D}d\u{FE0F}\u{202C}\u{FFFC}"), draw("abcd"));
    assert_eq!(draw("\u{F0B7}◦"), draw("••"));
    assert_ne!(draw("•"), draw(" "));
    assert_ne!(draw("‚„‹«™→≤"), draw(" "));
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
fn a_still_picture_is_kept() {
    let picture = Picture::from_fn(2, 3, |column, row| Color::ALL[column * row]);
    let show = Show::still(picture.clone());
    assert_eq!((show.picture_at(Duration::MAX), show.cycle()), (picture, None));
}

#[test]
fn a_long_run_of_spaces_scrolls_by_as_half_a_panel() {
    let text = format!("{0}T{0}HT{0}", " ".repeat(30));
    let scrolling = show(stage(8, 5).scroll(10.0), &text);
    assert_eq!(
        [0, 800, 1_600].map(|at| top_row(&scrolling, at)),
        ["AAA....A", ".A.AAA..", "..AAA..."]
    );
    assert_eq!(top_row(&show(stage(12, 5).scroll(0.0), "T  T"), 0), "AAA.........");
}

#[test]
fn too_little_light_is_a_warning_only_if_there_is_sound_to_carry() {
    let hub = |rows| SignParams::hub(HubParams::new(Connector::Hub75, 32, rows).unwrap());
    let warnings = |sign: SignParams, text: &str| {
        let stage = stage(32, sign.rows() as usize).carrying_sound(&sign);
        show(stage, text).warnings().concat()
    };
    assert_eq!([warnings(hub(32), "-"), warnings(hub(64), "T")], ["", ""]);
    assert_says(warnings(hub(64), "-"), "only 1 of the scan's 32 rows, in flashes of 108 ns");
    assert_says(warnings(hub(64), &format!("T{}", "-".repeat(9))), "only 1 of");
    assert_says(warnings(hub(32).with_brightness(10).unwrap(), "T"), "raise --brightness");
    assert_says(warnings(hub(32), " "), "blank");
    assert_eq!(show(stage(32, 32), " ").warnings(), [""; 0]);
}

#[test]
fn media_can_move_to_another_thread() {
    fn assert_send<T: Send>() {}
    assert_send::<(Audio, Font, Show)>();
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn scrolling_text_never_leaves_the_panel_blank(
        text in " {0,9}[HT.]( {0,9}[HT.]){0,3} {0,9}",
        width in 1_usize..40,
    ) {
        let show = show(stage(width, 5).scroll(1_000.0), &text);
        prop_assert!((0..200).all(|step| letters_at(&show, step).concat().contains('A')));
    }

    #[test]
    fn any_text_fills_the_panel_at_any_time(text: String, rows in 1_usize..24, seconds: u64) {
        let show = Show::text(&stage(9, rows), &Font::built_in(rows), &text).unwrap();
        let picture = show.picture_at(Duration::from_secs(seconds));
        prop_assert_eq!((picture.width(), picture.height()), (9, rows));
    }
}
