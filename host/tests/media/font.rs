//! The built-in fonts and the BDF reader.

use std::collections::HashSet;

use glowcast_host::font::{Font, MAX_FILE_BYTES};
use glowcast_host::sign::Show;
use glowcast_spec::sign::Color;
use proptest::prelude::*;

use crate::support::{assert_says, damaged, file, letters_at, seeded, stage};

/// A proportional font whose j hangs below the line and reaches back under the letter before it.
const BDF: &str = r#"STARTFONT 2.1
COMMENT café
FONTBOUNDINGBOX 3 4 -1 -1
CHARSET_REGISTRY "ISO10646"
CHARSET_ENCODING "1"
CHARS 99
STARTCHAR H
ENCODING 72
DWIDTH 4 0
BBX 3 3 0 0
BITMAP
A0
FF
a0
ENDCHAR
STARTCHAR j
ENCODING 106
DWIDTH 2 0
BBX 2 3 -1 -1
BITMAP
40
40
80
ENDCHAR
STARTCHAR degree
ENCODING 176
DWIDTH 2 0
BBX 1 1 0 2
BITMAP
8000
ENDCHAR
ENDFONT
"#;

fn set(bdf: impl AsRef<[u8]>, text: &str) -> Show {
    let stage = stage(11, 4).color(Color::Red).background(Color::Green);
    Show::text(&stage, &Font::open(&file(bdf)).unwrap(), text).unwrap()
}

#[test]
fn glyphs_follow_their_own_advance_and_offsets() {
    #[rustfmt::skip]
    assert_eq!(letters_at(&set(BDF, "Hj°H"), 0), [
        "RGRGGGRGRGR",
        "RRRGRGGGRRR",
        "RGRGRGGGRGR",
        "GGGRGGGGGGG",
    ]);
}

#[test]
fn a_missing_character_is_named_once_and_shown_as_a_box() {
    let show = set(BDF, "☃H☃");
    assert_eq!(letters_at(&show, 0), ["RRRGRGRGRRR", "RGRGRRRGRGR", "RRRGRGRGRRR", "GGGGGGGGGGG"]);
    assert_says(show.warnings().concat(), "lacks '☃' (U+2603); a box");
}

#[test]
fn encoding_and_line_ends_make_no_difference() {
    let windows = format!("\u{feff}{}", BDF.replace('\n', " \r\n"));
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let variants: [Vec<u8>; 6] = [
        BDF.replace('\n', "\r").into(),
        BDF.chars().map(|latin_1| latin_1 as u8).collect(),
        utf16(BDF, u16::to_le_bytes),
        utf16(&windows, u16::to_le_bytes),
        utf16(&windows, u16::to_be_bytes),
        windows.into(),
    ];
    for variant in variants {
        assert_eq!(letters_at(&set(variant, "Hj°"), 0), letters_at(&set(BDF, "Hj°"), 0));
    }
}

#[test]
fn a_legacy_code_page_is_not_mistaken_for_unicode() {
    assert_says(set(BDF.replace("ISO10646", "KOI8"), "H°").warnings().concat(), "lacks '°'");
    assert_eq!(set(BDF.replace("ISO10646", "ISO8859"), "H°").warnings(), [""; 0]);
}

#[test]
fn a_fault_is_reported_with_its_line() {
    for (bdf, cause) in [
        (BDF.replace("FF\n", "FG\n"), "line 13: expected a row of hexadecimal digits"),
        (BDF.replace("FF\n", ""), "line 14: the glyph has 2 rows, but its BBX says 3"),
        (BDF.replace("3 3 0 0", "3 3"), "line 10: BBX needs 4 integers"),
        (BDF.replace("3 3 0 0", "3 999 0 0"), "line 10: BBX has 999, past the limit of 128"),
        (BDF.replacen("ENDCHAR\n", "", 1), "line 15: the glyph before this one has no ENDCHAR"),
        (BDF[..BDF.find("FF").unwrap()].into(), "line 12: the font ends in the middle"),
        ("STARTFONT 2.1\nENDFONT".into(), "no glyphs"),
        (BDF.replace("FF\n", &"00\n".repeat(200)), "line 140: the glyph has more than the limit"),
        ("OTTO".into(), "not a BDF font"),
    ] {
        assert_says(Font::open(&file(bdf)).unwrap_err(), cause);
    }
}

#[test]
fn a_bitmap_font_takes_no_size() {
    assert_says(Font::open_sized(&file(BDF), 12).unwrap_err(), "a BDF font has one size");
}

#[test]
fn an_oversized_file_is_refused_unread() {
    let huge = tempfile::NamedTempFile::new().unwrap();
    huge.as_file().set_len(MAX_FILE_BYTES + 1).unwrap();
    assert_says(Font::open(huge.path()).unwrap_err(), "larger than the limit of 32 MiB");
}

#[test]
fn hello_fits_whole_on_any_panel_of_five_rows_or_more() {
    for rows in 5..=64 {
        let stage = stage(64, rows).background(Color::Green);
        let show = Show::text(&stage, &Font::built_in(rows), "HELLO").unwrap();
        assert_eq!((show.cycle(), show.warnings()), (None, &[][..]), "{rows} rows");
    }
}

#[test]
fn every_built_in_size_covers_the_alphabets_of_europe() {
    for rows in 6..=20 {
        let (font, stage) = (Font::built_in(rows), stage(64, rows).background(Color::Green));
        let text = "ÅÆØåäöþßñç ŁŐřž ğİ ąėū œș ΑΩαβγώ ЖЯжяёї €“”’?";
        assert_eq!(Show::text(&stage, &font, text).unwrap().warnings(), [""; 0], "{rows} rows");

        let draw = |text| letters_at(&Show::text(&stage, &font, text).unwrap(), 0);
        let shapes = HashSet::from(["Å", "Ł", "Ω", "Ж", "€", "?", "•", " "].map(draw));
        assert_eq!(shapes.len(), 8, "{rows} rows");
    }
}

proptest! {
    #![proptest_config(seeded(1_000))]

    #[test]
    fn a_damaged_font_is_refused_or_usable(bytes in damaged(BDF.into())) {
        if let Ok(font) = Font::open(&file(bytes)) {
            let show = Show::text(&stage(8, 4), &font, "Hj °?").unwrap();
            prop_assert_eq!(letters_at(&show, 100).concat().len(), 32);
        }
    }
}
