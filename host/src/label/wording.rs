//! Fits words to an LCD.

use glowcast_spec::label::glyphs::glyph;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::Register;

/// `text` in the font's characters, and the first one that had to become a question mark.
pub(super) fn fold(text: &str) -> (String, Option<char>) {
    let (mut folded, mut lacking) = (String::new(), None);
    for original in text.chars() {
        // Taken apart, the 1 of 1½ would run into that of the half.
        if "¼½¾".contains(original) {
            folded.push(' ');
        }
        let plain =
            original.nfkd().filter(|&it| !is_combining_mark(it) && !"®™©".contains(original));
        for it in plain.flat_map(char::to_uppercase) {
            match it {
                'Æ' => folded.push_str("AE"),
                'Œ' => folded.push_str("OE"),
                'Þ' => folded.push_str("TH"),
                'Ø' => folded.push('O'),
                'Ł' => folded.push('L'),
                'Đ' | 'Ð' => folded.push('D'),
                '×' => folded.push('X'),
                '⁄' => folded.push('/'),
                '‘' | '’' | '`' => folded.push('\''),
                '“' | '”' | '„' => folded.push('"'),
                '‐'..='―' | '−' => folded.push('-'),
                _ if it.is_whitespace() => folded.push(' '),
                _ if glyph(it).is_some() => folded.push(it),
                _ => {
                    folded.push('?');
                    lacking = lacking.or(Some(original));
                }
            }
        }
    }
    (folded, lacking)
}

/// The first letter in `text` that [`fold`] spells with others, and those.
pub(super) fn respelled(text: &str) -> Option<(char, String)> {
    let letters = text.chars().filter(|it| !it.is_ascii() && it.is_alphabetic());
    letters
        .map(|it| (it, fold(&it.to_string())))
        .find_map(|(it, (shown, lacking))| lacking.is_none().then_some((it, shown)))
}

/// Folded text, an LCD at a time. A word is broken only if it is too wide by itself.
pub(super) fn pages(text: &str) -> impl Iterator<Item = Register> {
    let mut rest = Vec::from_iter(text.split_whitespace()).join(" ");
    std::iter::from_fn(move || {
        let ends = rest.char_indices().map(|(at, it)| at + it.len_utf8());
        let fits =
            Vec::from_iter(ends.take_while(|&end| Register::from_text(&rest[..end]).is_some()));
        let is_break = |&&end: &&usize| {
            end == rest.len() || rest[end..].starts_with(' ') || rest[..end].ends_with('-')
        };
        let end = *fits.iter().rfind(is_break).or(fits.last())?;
        let page = Register::from_text(&rest[..end]);
        rest = rest[end..].trim_start().to_owned();
        page
    })
}
