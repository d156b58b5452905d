//! Plainer forms of what word processors and phones type.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Whether it only steers the direction of text, or the joining of letters.
pub(crate) fn steers_layout(character: char) -> bool {
    matches!(
        character,
        '\u{61C}' | '\u{200C}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}'
    )
}

/// Whether it takes no room: Unicode's default ignorables, the place of an attachment, and the
/// skin tones of emoji.
pub(crate) fn is_unseen(character: char) -> bool {
    steers_layout(character)
        || matches!(
            character,
            '\u{AD}' | '\u{34F}' | '\u{115F}' | '\u{1160}' | '\u{17B4}' | '\u{17B5}'
                | '\u{180B}'..='\u{180F}' | '\u{200B}' | '\u{2060}'..='\u{206F}' | '\u{3164}'
                | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}' | '\u{FFA0}' | '\u{FFF9}'..='\u{FFFC}'
                | '\u{1F3FB}'..='\u{1F3FF}' | '\u{E0000}'..='\u{E0FFF}'
        )
}

/// Word saves the bullets of its lists as these private characters of the Symbol and Wingdings fonts.
const WORD_BULLETS: [char; 2] = ['\u{F0B7}', '\u{F0A7}'];

pub(crate) fn is_bullet(character: char) -> bool {
    "•‣⁃∙●◦▪".contains(character) || WORD_BULLETS.contains(&character)
}

/// The ASCII that means the same as a mark of punctuation or a ligature.
pub(crate) fn typewritten(character: char) -> Option<&'static str> {
    Some(match character {
        '‘' | '’' | '‚' | '‛' | '′' | 'ʼ' | 'ʻ' | '´' | '‹' | '›' => "'",
        '“' | '”' | '„' | '‟' | '″' | '«' | '»' => "\"",
        '\u{2010}'..='\u{2015}' | '−' | '⸺' | '⸻' | '﹘' | '﹣' => "-",
        '…' | '⋯' => "...",
        '‥' => "..",
        '․' => ".",
        '⁄' | '∕' => "/",
        '™' => "TM",
        '‼' => "!!",
        '⁉' => "!?",
        'ﬀ' => "ff",
        'ﬁ' => "fi",
        'ﬂ' => "fl",
        'ﬃ' => "ffi",
        'ﬄ' => "ffl",
        _ if is_bullet(character) => "*",
        _ => return None,
    })
}

/// A symbol as it is spelled where there is no glyph for it.
pub(crate) fn spelled(character: char) -> Option<&'static str> {
    Some(match character {
        '←' => "<-",
        '→' | '➔' => "->",
        '↔' => "<->",
        '⇐' | '≤' => "<=",
        '⇒' => "=>",
        '≥' => ">=",
        '≠' => "<>",
        '≈' => "~",
        '±' => "+/-",
        '×' => "x",
        '÷' => "/",
        '†' | '°' => "*",
        '·' => ".",
        '‰' => "o/oo",
        '©' => "(C)",
        '®' => "(R)",

        '№' => "No",
        '€' => "EUR",
        '£' => "GBP",
        '¢' => "c",
        '¥' => "Y",
        '¡' => "!",
        '¿' => "?",
        _ => return None,
    })
}

/// The nearest to `character` on a display of capitals, which `has` those that it can show.
pub(crate) fn nearest_capitals(character: char, has: impl Fn(char) -> bool) -> Option<String> {
    let parts = match character {
        // Taken apart, the 1 of 1½ would run into that of the half.
        '¼'..='¾' | '⅐'..='⅞' => format!(" {}", character.nfkd()),
        'µ' => "u".to_owned(),
        _ => typewritten(character).map_or_else(|| character.nfkd().collect(), str::to_owned),
    };
    let mut nearest = String::new();
    let seen = parts.chars().filter(|&it| !is_combining_mark(it) && !is_unseen(it));
    for part in seen.flat_map(char::to_uppercase) {
        match part {
            _ if has(part) => nearest.push(part),
            _ if part.is_whitespace() => nearest.push(' '),
            'Æ' => nearest.push_str("AE"),
            'Œ' => nearest.push_str("OE"),
            'ẞ' => nearest.push_str("SS"),
            'Þ' => nearest.push_str("TH"),
            'Ø' => nearest.push('O'),
            'Ł' => nearest.push('L'),
            'Đ' | 'Ð' => nearest.push('D'),
            'Ħ' => nearest.push('H'),
            'Ŋ' => nearest.push('N'),
            'Ŧ' => nearest.push('T'),
            'Ə' => nearest.push('E'),
            '`' => nearest.push('\''),
            '{' | '[' => nearest.push('('),
            '}' | ']' => nearest.push(')'),
            '~' => nearest.push('-'),
            _ => nearest.push_str(&typewritten(part).or(spelled(part))?.to_uppercase()),
        }
    }
    nearest.chars().all(has).then_some(nearest)
}
