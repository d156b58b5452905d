//! Turns one message's text into units.

use glowcast_spec::messages::{CHARACTERS, Cell, Link, LiveDigits, Unit};

use crate::typography::{is_unseen, nearest_capitals, typewritten};

const MARKERS: [(&str, LiveDigits); 2] =
    [("=###", LiveDigits::Three), ("=######", LiveDigits::Six)];

/// A word, or a marker of live digits, and the spaces before it.
#[derive(Clone, Copy)]
struct Word<'a> {
    spaces: usize,
    text: &'a str,
    live: LiveDigits,
}

/// `text` in the display's characters, with `|` for each forced break. If any had to become others
/// that do not mean quite the same, `warn` hears of it.
///
/// # Errors
/// The first character that the display has nothing like.
pub(super) fn fold(text: &str, warn: impl FnOnce(String)) -> Result<String, char> {
    let has = |character| Cell::new(character).is_some();
    let (mut folded, mut changes) = (String::new(), Vec::new());
    for character in text.chars().filter(|&it| !is_unseen(it)) {
        match character {
            '|' | '\n' => folded.push('|'),
            _ if character.is_whitespace() => folded.push(' '),
            _ if character.to_uppercase().all(has) => folded.extend(character.to_uppercase()),
            _ => {
                let nearest = nearest_capitals(character, has).ok_or(character)?;
                let change = format!("{character:?} shows as {:?}", nearest.trim());
                if typewritten(character).is_none() && !changes.contains(&change) {
                    changes.push(change);
                }
                folded.push_str(&nearest);
            }
        }
    }
    if !changes.is_empty() {
        warn(format!(
            "the display has only A to Z, digits and a few marks, so {}",
            changes.join(", ")
        ));
    }
    Ok(folded)
}

/// The units that show text from [`fold`]. What may surprise its writer goes to `warn`.
pub(super) fn units(folded: &str, mut warn: impl FnMut(String)) -> Vec<Unit> {
    let parts = folded.trim_matches(['|', ' ']).split('|');
    let lines: Vec<_> = parts.flat_map(|part| wrap(words(part, &mut warn))).collect();
    let mut units = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let live = line.last().map_or(LiveDigits::None, |word| word.live);
        let text = join(&line[..line.len() - usize::from(live != LiveDigits::None)]);
        if text.contains("=#") || text.contains("##") {
            warn(format!(
                "\"{text}\" is shown as written; live digits are =### or =###### at the end of a unit"
            ));
        }
        let link = match lines.len() {
            1 => Link::None,
            count if index + 1 < count => Link::Continues,
            _ => Link::Ends,
        };
        units.push(Unit::new(&text, live, link).expect("the text is folded and wrapped to fit"));
    }
    units
}

/// The words of `part`, cut so that none is longer than a unit.
fn words<'a>(part: &'a str, warn: &mut impl FnMut(String)) -> Vec<Word<'a>> {
    let (mut words, mut spaces) = (Vec::new(), 0);
    for word in part.split(' ') {
        let marker = MARKERS.into_iter().find(|(marker, _)| word.ends_with(marker));
        let stem = &word[..word.len() - marker.map_or(0, |(marker, _)| marker.len())];
        if stem.len() > CHARACTERS {
            warn(format!("the word \"{stem}\" is longer than a unit, so it is split"));
        }
        let cuts = (0..stem.len()).step_by(CHARACTERS);
        let pieces = cuts.map(|at| (&stem[at..stem.len().min(at + CHARACTERS)], LiveDigits::None));
        for (text, live) in pieces.chain(marker) {
            words.push(Word { spaces: std::mem::take(&mut spaces), text, live });
        }
        spaces += 1;
    }
    words
}

fn wrap(words: Vec<Word>) -> Vec<Vec<Word>> {
    let (mut lines, mut line) = (Vec::new(), Vec::<Word>::new());
    for mut word in words {
        let room = CHARACTERS.saturating_sub(join(&line).len());
        let is_marker = word.live != LiveDigits::None;
        if is_marker && word.text.len() <= room {
            // Spaces before live digits are only padding.
            word.spaces = word.spaces.min(room - word.text.len());
        } else if !line.is_empty() && word.spaces + word.text.len() > room {
            // Live digits take the word that names them along, if it fits.
            let names_them = |last: &mut Word| {
                is_marker && last.live == LiveDigits::None && last.text.len() <= word.live.room()
            };
            let name = line.pop_if(names_them);
            lines.push(std::mem::replace(&mut line, Vec::from_iter(name)));
            word.spaces = word.spaces.min(CHARACTERS - join(&line).len() - word.text.len());
        }
        line.push(word);
    }
    lines.push(line);
    lines
}

fn join(line: &[Word]) -> String {
    let text: String = line.iter().map(|word| " ".repeat(word.spaces) + word.text).collect();
    text.trim_start().to_owned()
}
