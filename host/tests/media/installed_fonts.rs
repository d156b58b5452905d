//! Real fonts. These need DejaVu Sans to be installed.

use std::collections::HashSet;
use std::time::Duration;

use fontdb::{Database, Source};
use glowcast_host::epaper::Document;
use glowcast_host::font::Font;
use glowcast_host::sign::{Show, Stage};
use glowcast_spec::epaper::EpaperParams;
use glowcast_spec::sign::Frame;

use crate::support::{stage, true_color};

fn dejavu() -> Font {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    let face = fonts.faces().find(|face| face.post_script_name == "DejaVuSans");
    let Some(Source::File(path)) = face.map(|face| &face.source) else {
        panic!("DejaVu Sans is missing: install fonts-dejavu-core")
    };
    Font::open(path).unwrap()
}

fn drawn(stage: Stage, font: &Font, text: &str) -> Frame {
    let show = Show::text(&stage, font, text).unwrap();
    assert_eq!(show.warnings(), [""; 0], "{text} on {stage:?}");
    show.frame_at(Duration::ZERO)
}

#[test]
fn arabic_letters_join_and_run_from_the_right() {
    for font in [dejavu(), Font::built_in(16)] {
        let draw = |text| drawn(stage(64, 16), &font, text);
        // The override sets the joined forms as they are listed, from the left.
        assert_eq!(draw("بيت"), draw("\u{202D}\u{FE96}\u{FEF4}\u{FE91}"));
        assert_ne!(draw("بيت"), draw("ب\u{200C}ي\u{200C}ت"));
    }
}

#[test]
fn text_fits_any_panel_and_is_smooth_only_in_true_color() {
    let font = dejavu();
    for rows in [8, 16, 32, 64] {
        let colors = |stage| {
            HashSet::<_>::from_iter(drawn(stage, &font, "Ågy שלום").pixels().to_vec()).len()
        };
        assert_eq!(colors(stage(400, rows)), 2);
        assert!(colors(true_color(400, rows)) > 20);
    }
}

#[test]
fn what_the_built_in_font_lacks_comes_from_an_installed_one() {
    for rows in [8, 16, 32] {
        let font = Font::built_in(rows);
        let shapes = ["☃", "→", "א", "ب", "ệ", " "].map(|text| drawn(stage(32, rows), &font, text));
        assert_eq!(HashSet::<_>::from_iter(shapes.iter().map(Frame::pixels)).len(), 6);
    }
}

#[test]
fn a_page_of_hebrew_starts_at_the_right() {
    let document =
        Document::new(&EpaperParams::new(64, 18, 2, Default::default()).unwrap(), "שלום");
    let page = document.page(0);
    let inked = Vec::from_iter((0..64).filter(|&x| (0..9).any(|y| page.level(x, y) > 0)));
    assert_eq!(document.warning(), None);
    assert!(inked[0] > 32 && inked[inked.len() - 1] > 60, "{inked:?}");
}
