//! Tells a text's encoding from its bytes.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// What to say of a line that [`other_code_page`] finds.
pub(crate) const OTHER_CODE_PAGE: &str =
    "seems to be in a code page other than Windows-1252; save the text as UTF-8";

/// The letters beyond ASCII of the Nordic languages with German, Icelandic, French and Iberia.
const ALPHABETS: [&str; 4] = ["åäöæøüßéþð", "áðéíóúýþæö", "àâæçéèêëîïôùûüÿ", "áàâãçéêíñóôõúü"];

/// The text without its byte-order mark, its encoding, and whether any bytes became U+FFFD.
pub(crate) fn decode(bytes: &[u8]) -> (Cow<'_, str>, &'static Encoding, bool) {
    guess(bytes).decode(bytes)
}

/// The encoding of a text that starts with `bytes`.
pub(crate) fn guess(bytes: &[u8]) -> &'static Encoding {
    if let Some((marked, _)) = Encoding::for_bom(bytes) {
        return marked;
    }
    // In UTF-16 the high halves of Latin, Greek and Cyrillic are 0 to 4, which other text lacks.
    let highs = |half: usize| bytes.iter().skip(half).step_by(2).filter(|&&byte| byte <= 4).count();
    match (highs(0), highs(1)) {
        // A stray one is damage, which must not pass for a page of ideographs.
        (even, odd) if even.max(odd) * 16 < bytes.len().max(1) => guess_narrow(bytes),
        (even, odd) if even > odd => UTF_16BE,
        _ => UTF_16LE,
    }
}

/// UTF-8 or Windows-1252. UTF-8 with a few bad bytes is still UTF-8, or every `é` would be `Ã©`.
pub(crate) fn guess_narrow(bytes: &[u8]) -> &'static Encoding {
    // Windows-1252's `É”` and `ß“` are valid UTF-8 by chance, but for rare characters.
    let is_common =
        |it: &char| matches!(it, '\u{A0}'..='\u{17F}' | '\u{300}'..='\u{4FF}' | '\u{2000}'..);
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().chars().filter(is_common).count();
        bad += usize::from(!chunk.invalid().is_empty());
    }
    if good >= bad { UTF_8 } else { WINDOWS_1252 }
}

/// Where `text`, read as Windows-1252, shows that it was written in another code page.
///
/// Any bytes can be read so, but Cyrillic and Greek come out as whole words of accented letters,
/// `Ìîëîêî`, and the accents of a Macintosh as unassigned codes or stray capitals, `CafŽ`.
pub(crate) fn other_code_page(text: &str) -> Option<usize> {
    let mut previous = ' ';
    let stray = text.find(|it| {
        let follows_lower_case = std::mem::replace(&mut previous, it).is_ascii_lowercase();
        ('\u{80}'..='\u{9F}').contains(&it) || follows_lower_case && "ŠŒŽŸ".contains(it)
    });
    let is_foreign = |word: &&str| {
        let is_in = |alphabet: &&str| word.to_lowercase().chars().all(|it| alphabet.contains(it));
        word.chars().count() >= 4
            && !word.contains(|it: char| it.is_ascii())
            && !ALPHABETS.iter().any(is_in)
    };
    let words = text.split(|it: char| !it.is_alphabetic());
    let accented = words.filter(|word| !word.is_ascii() && word.chars().count() >= 4);
    let (foreign, western): (Vec<_>, Vec<_>) = accented.partition(is_foreign);
    stray.or_else(|| text.find(foreign.first().filter(|_| foreign.len() > western.len())?))
}
