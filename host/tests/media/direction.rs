//! Right-to-left text in a bitmap font.

use glowcast_host::font::Font;
use glowcast_host::sign::Show;

use crate::support::{file, letters_at, stage};

/// The characters that are drawn for `text`, from the left. Each glyph is a column that holds its
/// number in binary.
fn seen(text: &str) -> String {
    let all = Vec::from_iter("ab12() אבג\u{627}\u{628}\u{644}\u{FE8D}\u{FE8E}\u{FE8F}\u{FE90}\u{FE91}\u{FE92}\u{FEFB}\u{FEFC}".chars());
    let glyph = |(index, &character): (usize, &char)| {
        let rows = String::from_iter((0..6).map(|bit| ["00\n", "80\n"][(index + 32) >> bit & 1]));
        format!(
            "STARTCHAR x\nENCODING {}\nBBX 1 6 0 0\nBITMAP\n{rows}ENDCHAR\n",
            u32::from(character)
        )
    };
    // The H makes every line six rows tall.
    let tall =
        format!("STARTCHAR H\nENCODING 72\nBBX 1 6 0 0\nBITMAP\n{}ENDCHAR\n", "80\n".repeat(6));
    let bdf =
        format!("STARTFONT 2.1\n{tall}{}", String::from_iter(all.iter().enumerate().map(glyph)));
    let show = Show::text(&stage(32, 6), &Font::open(&file(bdf)).unwrap(), text).unwrap();
    let rows = letters_at(&show, 0);
    let number =
        |x: usize| (0..6).map(|y| usize::from(rows[y].as_bytes()[x] == b'A') << y).sum::<usize>();
    (0..32).filter_map(|x| Some(all[number(x).checked_sub(32)?])).collect()
}

#[test]
fn hebrew_runs_from_the_right_and_numbers_and_latin_within_it_do_not() {
    let (alef, bet, gimel) = ('א', 'ב', 'ג');
    assert_eq!(seen("אבג"), format!("{gimel}{bet}{alef}"));
    assert_eq!(seen(&format!("{alef} 12 {bet} ab")), format!("ab {bet} 12 {alef}"));
    assert_eq!(seen(&format!("ab {alef}{bet}")), format!("ab {bet}{alef}"));
    assert_eq!(seen(&format!("{alef}({bet})")), format!("({bet}){alef}"));
    assert_eq!(seen("\u{200F}a b \u{202E}12"), "21 a b");
}

#[test]
fn arabic_letters_take_the_forms_that_join() {
    assert_eq!(seen("\u{628}\u{628}\u{628}"), "\u{FE90}\u{FE92}\u{FE91}");
    assert_eq!(seen("\u{628}\u{627}\u{628}"), "\u{FE8F}\u{FE8E}\u{FE91}");
    assert_eq!(seen("\u{628}\u{644}\u{627}"), "\u{FEFC}\u{FE91}");
    assert_eq!(seen("\u{628}\u{200C}\u{628}"), "\u{FE8F}\u{FE8F}");
}
