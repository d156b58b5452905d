//! Whether words look as if they were read in the right code page.

use harfrust::Script;
use harfrust::unicode::script;
use unicode_normalization::char::is_combining_mark;

/// The letters beyond ASCII of the Nordic languages with German, of Icelandic with Faroese, of
/// French with Dutch, of Iberia, of Italian, and of Finnish with Estonian.
const WESTERN: [&str; 6] =
    ["åäöæøüßéèê", "áðéíóúýþæöø", "àâæçéèêëîïôœùûüÿ", "áàâãçéèêíïñóòôõúü", "àèéìòù", "äöõüšž"];
/// Those of Polish, Czech with Slovak, Hungarian, Croatian, Romanian, Turkish, Lithuanian and Latvian.
const EASTERN: [&str; 8] = [
    "ąćęłńóśźż",
    "áäčďéěíĺľňóôŕřšťúůýž",
    "áéíóöőúüű",
    "čćđšž",
    "ăâîşţșț",
    "âçğıİîöşûü",
    "ąčęėįšųūž",
    "āčēģīķļņšūž",
];
/// What may stand between two letters.
const JOINERS: &str = "’‘´·–—…\u{AD}®™©×°•“”„«»";
/// What may also stand at an end of a word.
const EDGES: &str = "€£¥¢§±²½¼¾¡¿‹›†‰";

/// How well a word does as one of Western Europe.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Western {
    Sound,
    /// It may be right, but another code page often reads so.
    Rare,
    Wrong,
}

/// The runs of letters and symbols that go beyond ASCII.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    let parts = |it: char| it.is_ascii() && !it.is_ascii_alphabetic() || it == '\u{A0}';
    text.split(parts).filter(|word| !word.is_ascii())
}

pub(super) fn western(word: &str) -> Western {
    let letters = Vec::from_iter(word.chars().flat_map(char::to_lowercase));
    let any = |test: fn(char, char) -> bool| letters.windows(2).any(|it| test(it[0], it[1]));
    let is_bare = !word.contains(|it: char| it.is_ascii());
    let is_known = is_in(&WESTERN, word);
    // Cyrillic and Greek come out as whole words of accented letters.
    let is_foreign = is_bare && !is_known && word.chars().filter(|&it| is_letter(it)).count() >= 3;
    // Polish `ą` and `ł`. A footnote or a cubic measure ends its word.
    let has_digit = any(|a, b| "¹³".contains(a) && is_letter(b))
        || word.strip_suffix('³').is_some_and(|it| it.ends_with(['z', 'ó', 'a']));
    if word.contains(char::is_control) || has_digit || is_foreign || has_stray(word, "ŠŒŽŸ") {
        return Western::Wrong;
    }
    if has_symbol_inside(word) {
        return Western::Wrong;
    }
    let is_vowel = |it: char| "aeiouy".contains(it);
    let is_rare = !is_known
        || !is_well_formed(word)
        || is_bare && letters.iter().filter(|&&it| is_letter(it)).count() >= 2
        // Turkish `ğ`, `ş` and `ı`, Polish `ś`, and Baltic `š` and `ž`.
        || word.contains(['ð', 'þ', 'ý', 'Ð', 'Þ', 'Ý', 'Œ'])
        // Czech `č`, `ě`, `ů` and `ř`, and Polish `ę`, `ć` and `Ł`.
        || any(|a, b| a == 'è' && "aeiouk".contains(b) || "ìù£".contains(a) && is_letter(b))
        || any(|a, b| a == 'i' && "êæ".contains(b) || a == 'œ' && !"iu".contains(b))
        || letters.windows(3).any(|it| is_vowel(it[0]) && "øæ".contains(it[1]) && is_vowel(it[2]))
        // Romanian `ă`, and Latvian `ē`.
        || any(|a, b| a == 'ç' && is_letter(b) && !"aouãõàâôûé".contains(b));
    if is_rare { Western::Rare } else { Western::Sound }
}

/// Whether some language could have the word.
pub(super) fn is_possible(word: &str) -> bool {
    let letters = || word.chars().filter(|&it| is_letter(it));
    let mut scripts = letters().map(|it| script(it.into())).filter(|&it| it != Script::COMMON);
    let Some(first) = scripts.next() else { return !word.contains(char::is_control) };
    // These are written without spaces, and mix with each other and with Latin.
    let is_wide = |it: char| matches!(it, '\u{3000}'..='\u{9FFF}' | '\u{AC00}'..='\u{D7A3}');
    if word.contains(is_wide) {
        // But a lone one after Latin letters is an accent that swallowed the next letter.
        return !word.starts_with(|it: char| it.is_ascii()) || word.matches(is_wide).count() > 1;
    }
    scripts.all(|it| it == first)
        && is_well_formed(word)
        && (first != Script::LATIN || is_in(&WESTERN, word) || is_in(&EASTERN, word))
}

/// Windows-1252's ordinals and its micro sign go with numbers, so they count as symbols.
fn is_letter(character: char) -> bool {
    (character.is_alphabetic() || is_combining_mark(character)) && !"ªºµˆƒ".contains(character)
}

fn is_in(alphabets: &[&str], word: &str) -> bool {
    let holds = |alphabet: &str, it: char| {
        alphabet.contains(it) || it.to_lowercase().all(|it| alphabet.contains(it))
    };
    // The parts of `Crème–Müsli` may be of two languages.
    word.split(|it| !is_letter(it)).all(|part| {
        alphabets.iter().any(|all| part.chars().all(|it| it.is_ascii() || holds(all, it)))
    })
}

/// Whether its symbols and capitals are where they belong.
fn is_well_formed(word: &str) -> bool {
    let is_fitting = |it: char| is_letter(it) || JOINERS.contains(it);
    let core =
        word.trim_matches(|it| EDGES.contains(it) || JOINERS.contains(it) || "ªºµ³".contains(it));
    let mut pairs = core.chars().zip(core.chars().skip(1));
    core.chars().all(is_fitting)
        && !pairs.any(|(a, b)| a.is_lowercase() && b.is_uppercase() && !b.is_ascii())
}

/// Whether one of `capitals` follows a small letter, as the accents of a Macintosh do: `CafŽ`.
fn has_stray(word: &str, capitals: &str) -> bool {
    let mut pairs = word.chars().zip(word.chars().skip(1));
    pairs.any(|(a, b)| a.is_ascii_lowercase() && capitals.contains(b))
}

/// Whether a symbol that belongs in no word has a small letter after it and a letter before.
fn has_symbol_inside(word: &str) -> bool {
    let all = Vec::from_iter(word.chars());
    let is_symbol = |it: char| !is_letter(it) && !JOINERS.contains(it) && !"€²µº½¼¾".contains(it);
    all.windows(3).any(|it| is_letter(it[0]) && is_symbol(it[1]) && it[2].is_lowercase())
        // The low quote only opens, but is the `é` of DOS.
        || all.windows(2).any(|it| is_letter(it[0]) && it[1] == '‚')
}
