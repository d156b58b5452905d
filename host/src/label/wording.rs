//! Fits words to an LCD.

use glowcast_spec::label::glyphs::glyph;

use super::Register;
use crate::typography::nearest_capitals;

/// `text` in the font's characters, and the first one that had to become a question mark.
pub(super) fn fold(text: &str) -> (String, Option<char>) {
    let (mut folded, mut lacking) = (String::new(), None);
    for character in text.chars().filter(|&it| !"®™©".contains(it)) {
        match nearest_capitals(character, |it| glyph(it).is_some()) {
            Some(nearest) => folded.push_str(&nearest),
            None => {
                folded.push('?');
                lacking = lacking.or(Some(character));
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

/// Folds a cell, and warns of what the font lacks.
pub(super) fn fold_cell(column: &str, cell: &str, warn: &mut impl FnMut(String)) -> String {
    let (folded, lacking) = fold(cell);
    if let Some(it) = lacking {
        warn(format!("the {column} has {it:?} (U+{:04X}), which shows as ?", u32::from(it)));
    }
    folded
}

/// Keeps as many pages as there is room for, and warns if that is not all.
pub(super) fn cut(
    column: &str,
    mut pages: Vec<Register>,
    room: usize,
    warn: &mut impl FnMut(String),
) -> Vec<Register> {
    if pages.len() > room {
        pages.truncate(room);
        let kept = Vec::from_iter(pages.iter().map(Register::text)).join(" ");
        warn(format!("the {column} is too long, and is cut to {kept:?}"));
    }
    pages
}
