//! Encodings, in files and in streams.

use encoding_rs::{Encoding, KOI8_R, MACINTOSH, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253};
use glowcast_host::epaper::Document;
use glowcast_host::lines::Lines;
use glowcast_host::text;
use glowcast_spec::epaper::EpaperParams;
use proptest::prelude::*;
use unicode_normalization::UnicodeNormalization;

use crate::fuzz::{damaged, seeded};
use crate::saved;

const PAGE: &str = "Blåbær og smør\r\n\tΚαλημέρα κόσμε\r\n\r\nСъешь ещё этих булок\r\n";

fn read(bytes: &[u8]) -> Result<String, String> {
    text::read(saved(bytes).path(), 1 << 20).map_err(|error| error.to_string())
}

fn streamed(bytes: &[u8]) -> Result<String, String> {
    let lines: Result<Vec<_>, _> = Lines::new(bytes).collect();
    lines.map(|lines| lines.join("\n")).map_err(|error| error.to_string())
}

fn in_page(encoding: &'static Encoding, text: &str) -> Vec<u8> {
    encoding.encode(text).0.into()
}

fn in_unicode(text: &str) -> [Vec<u8>; 3] {
    let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    [text.into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]
}

#[test]
fn every_alphabet_reads_the_same_in_every_form_of_unicode() {
    for text in ["Blåbær\nÞórður", "Καλημέρα", "Достопримечательность\nЙод"]
    {
        let forms = [text.into(), text.nfd().collect(), format!("\u{FEFF}{text}")];
        for (form, ending) in forms.iter().flat_map(|it| ["\n", "\r\n", "\r"].map(|end| (it, end)))
        {
            for bytes in in_unicode(&form.replace('\n', ending)) {
                assert_eq!(read(&bytes).as_deref(), Ok(text), "{bytes:02X?}");
                assert_eq!(streamed(&bytes).as_deref(), Ok(text), "{bytes:02X?}");
            }
        }
    }
}

#[test]
fn western_text_in_windows_1252_is_never_doubted() {
    for text in
        ["æøå ÅÄÖåäö", "hääyöaie", "óþægð", "„Fuß“", "“CAFÉ”", "àâçéèêë", "Œuf, 2 €€€€", "Škoda"]
    {
        let bytes = in_page(WINDOWS_1252, text);
        assert_eq!((read(&bytes), streamed(&bytes)), (Ok(text.into()), Ok(text.into())));
    }
}

#[test]
fn another_code_page_is_refused_and_not_read_as_accents() {
    for (encoding, text) in
        [(WINDOWS_1251, "Молоко"), (KOI8_R, "Молоко"), (WINDOWS_1253, "Γάλα"), (MACINTOSH, "Café")]
    {
        let bytes = in_page(encoding, &format!("label,name\n1,{text}"));
        assert!(read(&bytes).unwrap_err().contains("line 2 seems to be in a code page"), "{text}");
        assert!(streamed(&bytes).unwrap_err().contains("save the text as UTF-8"), "{text}");
    }
}

#[test]
fn one_bad_byte_does_not_turn_utf_8_into_windows_1252() {
    let error = read(&["Smörgås\n".as_bytes(), b"Caf\xE9"].concat()).unwrap_err();
    assert!(error.contains("line 2 is not valid UTF-8"), "{error}");
}

#[test]
fn a_page_shows_typography_and_wraps_by_what_is_seen() {
    let panel = EpaperParams::new(64, 18, 2, Default::default()).unwrap();
    for (typed, plain) in [
        ("9–5 — go", "9-5 - go"),
        ("wait… for it", "wait... for it"),
        ("a\u{AD}b\u{200B}c\u{2060}de\u{200E} fghi", "abcde fghi"),
        ("abcdefgh\u{2009}ijk", "abcdefgh ijk"),
        ("abcdef 1\u{A0}kg!", "abcdef\n1 kg!"),
        ("a\u{2028}b", "a\nb"),
    ] {
        let document = Document::new(&panel, typed);
        assert_eq!(document.warning(), None, "{typed}");
        assert!(document.page(0) == Document::new(&panel, plain).page(0), "{typed}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_need_not_be_unicode() {
    use std::{ffi::OsStr, os::unix::ffi::OsStrExt};

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(OsStr::from_bytes(b"caf\xE9 menu"));
    std::fs::write(&path, "Tea").unwrap();
    assert_eq!(text::read(&path, 3).unwrap(), "Tea");
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn damaged_text_is_refused_or_has_plain_line_ends(
        bytes in prop::sample::select(in_unicode(PAGE).to_vec()).prop_flat_map(damaged),
    ) {
        for text in [read(&bytes), streamed(&bytes)].into_iter().flatten() {
            prop_assert!(!text.contains(['\r', '\0', '\u{FEFF}']), "{:?}", text);
        }
    }

    #[test]
    fn a_document_fits_its_panel_and_loses_only_white_space(
        text in "([a-zøЖ]{1,14}|e\u{301}| {1,12}|[\t\n\u{A0}]|\\PC){0,30}",
    ) {
        let panel = EpaperParams::new(64, 18, 2, Default::default()).unwrap();
        let document = Document::new(&panel, &text);
        let ink = |text: &str| String::from_iter(text.nfd().filter(|it| !it.is_whitespace()));
        let letters = |line: &String| line.chars().filter(|it| it.is_ascii() || "øЖé".contains(*it)).count();
        prop_assert!(document.lines().iter().all(|line| letters(line) <= 10));
        prop_assert_eq!(ink(&document.lines().join(" ")).len(), ink(&text).len());
        let page = document.page(0);
        let is_blank = (0..64 * 18).all(|at| page.level(at % 64, at / 64) == 0);
        prop_assert!(is_blank || !text.trim().is_empty());
    }
}
