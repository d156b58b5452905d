//! Whether words look as if they were read in the right code page.

use std::collections::HashSet;

use harfrust::Script;
use harfrust::unicode::script;
use unicode_normalization::char::is_combining_mark;

use crate::typography::is_unseen;

/// The letters beyond ASCII of the Nordic languages with German, of Icelandic with Faroese, of
/// French with Dutch, of Iberia, of Italian, and of Finnish with Estonian.
const WESTERN: [&str; 6] =
    ["åäöæøüßéèê", "áðéíóúýþæöø", "àâæçéèêëîïôœùûüÿ", "áàâãçéèêíïñóòôõúü", "àèéìòù", "äöõüšž"];
const ICELANDIC: &str = "áðéíóúýþæö";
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
const JOINERS: &str = "’‘´·–—…\u{AD}®™©×°•“”„«»،؛؟־׳״";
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
    let count = word.chars().filter(|&it| is_letter(it)).count();
    let (is_bare, is_known) = (!word.contains(|it: char| it.is_ascii()), is_in(&WESTERN, word));
    // Other scripts come out as whole words of accented letters and symbols.
    let is_foreign = is_bare
        && (!is_known && count >= 3 || !is_well_formed(word) && count >= 1 && letters.len() >= 4);
    // Polish `ą` and `ł`. A footnote or a cubic measure ends its word.
    let has_digit = letters.windows(2).any(|it| "¹³".contains(it[0]) && is_letter(it[1]))
        || word.strip_suffix('³').is_some_and(|it| it.ends_with(['z', 'ó', 'a']));
    if word.contains(char::is_control)
        || has_digit
        || is_foreign
        || has_stray(word, "ŠŒŽŸ")
        || has_symbol_inside(word)
    {
        return Western::Wrong;
    }
    // A sample of an alphabet, such as `àâçéèêë`.
    if is_bare && is_known && count >= 5 && HashSet::<_>::from_iter(&letters).len() == count {
        return Western::Sound;
    }
    let padded = [&[' '], &letters[..], &[' ']].concat();
    let is_rare = !is_known
        || !is_well_formed(word)
        || is_bare && count >= 2
        || padded.windows(3).any(|it| is_out_of_place(it[0], it[1], it[2]));
    if is_rare { Western::Rare } else { Western::Sound }
}

/// Whether a letter stands where Western languages seldom have it, but where the letter that has
/// its byte in another code page often does.
fn is_out_of_place(before: char, letter: char, after: char) -> bool {
    let is_vowel = |it: char| "aeiouyáéíóú".contains(it);
    let goes_on_but_for = |usual: &str| is_letter(after) && !usual.contains(after);
    match letter {
        // Turkish `ğ`, `ş` and `ı`, and Baltic `š` and `ž`.
        'ð' | 'þ' | 'ý' => true,
        // Czech `č`, `ě`, `ů` and `ř`.
        'è' => is_vowel(after) || after == 'k' || "aeo".contains(before) && !"mt".contains(after),
        'ì' | 'ù' | '£' => is_letter(after),
        'ø' => is_vowel(after) && (is_vowel(before) || "pt".contains(before)),
        // Polish `ę`, `ć`, `ń` and `ś`.
        'ê' => before == 'i' || goes_on_but_for("tmnclsvpqi"),
        'æ' => is_vowel(before) || after == 'e',
        'ñ' => !is_vowel(after),
        'œ' => !"iu".contains(after),
        // Romanian `ă` and `ş`.
        'ã' => goes_on_but_for("oesiz"),
        'º' => goes_on_but_for("cfs"),
        // Lithuanian `ė`, and Latvian `ē`, `ā`, `ī`, `ļ` and `ū`.
        'ë' | 'ï' => !is_vowel(before),
        'ç' => goes_on_but_for("aouãõàâôûé"),
        'â' => !"tcgmnlpbr".contains(after),
        'î' => !"tnclm".contains(after),
        'û' => goes_on_but_for("trlcmn"),
        _ => false,
    }
}

/// Whether the words are all Icelandic, whose `ð`, `þ` and `ý` are no cause for doubt.
pub(super) fn is_icelandic(words: &[&str]) -> bool {
    let is_sound = |word: &&str| is_in(&[ICELANDIC], word) && western(word) < Western::Wrong;
    let has_ascii = |word: &&str| word.contains(|it: char| it.is_ascii());
    words.iter().all(is_sound)
        && words.iter().any(has_ascii)
        && having(words, "ðþý").count() > 0
        && having(words, "áéíóú").count() > 0
}

/// The first of some words that are each Western, but not of one language together.
pub(super) fn misfit<'a>(words: &[&'a str]) -> Option<&'a str> {
    let any = |letters| having(words, letters).count() > 0;
    // Turkish and the Baltic languages read as Icelandic, but without its accents.
    let thorns = having(words, "ðþ").count();
    let is_turkish = (thorns > 3 || thorns > 1 && any("çâîûüëèà")) && !any("áéíóúæø");
    // Hungarian `ő` reads as `õ`. Portuguese has that only in `õe`, and Estonian has no acute.
    let hungarian = having(words, "õ").find(|it| !it.to_lowercase().contains("õe"));
    let hungarian = hungarian.filter(|_| any("áéíóú") && !any("äãç"));
    // Romanian `ă` reads as `ã`, but Portuguese has other accents too.
    let is_romanian =
        having(words, "ã").filter(|it| it.ends_with('ã')).count() > 3 && !any("áéíóúêôõç");
    let turkish = having(words, "ðþ").next().filter(|_| is_turkish);
    turkish.or(hungarian).or(having(words, "ã").next().filter(|_| is_romanian))
}

/// Whether one language has the letters of all of `eastern`, and none those of all of `western`.
pub(super) fn is_more_uniform(eastern: &str, western: &str) -> bool {
    let fits = |alphabets: &[&str], text| alphabets.iter().any(|&it| is_in(&[it], text));
    fits(&EASTERN, eastern) && !fits(&WESTERN, western)
}

/// The words that hold any of `letters`, in either case.
fn having<'a>(words: &[&'a str], letters: &str) -> impl Iterator<Item = &'a str> {
    words.iter().copied().filter(|word| word.to_lowercase().contains(|it| letters.contains(it)))
}

/// Whether some language could have the word.
pub(super) fn is_possible(word: &str) -> bool {
    let is_symbol = |it: char| matches!(it, '\u{2000}'..='\u{24FF}' | '\u{25A0}'..='\u{303F}' | '\u{FF01}'..='\u{FF5E}' | '￥');
    let letters = || word.chars().filter(|&it| is_letter(it));
    let mut scripts = letters()
        .map(|it| script(it.into()))
        .filter(|it| ![Script::COMMON, Script::INHERITED].contains(it));
    let Some(first) = scripts.next() else {
        return is_well_formed(word) || word.chars().all(is_symbol);
    };
    if word.contains(|it: char| script(it.into()) == Script::UNKNOWN) {
        return false;
    }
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
    let is_fitting = |it: char| is_letter(it) || JOINERS.contains(it) || is_unseen(it);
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
