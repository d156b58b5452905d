//! The encodings of text, and how Unicode's are told from their bytes.

mod code_page;
mod dos;
mod spelling;

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use encoding_rs::{ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub(crate) use code_page::Doubt;

/// How a text's characters are stored as bytes.
///
/// It parses from the names that browsers know, such as `windows-1250`, `gbk` and `shift_jis`, and
/// from the numbers of code pages, such as `cp850`.
///
/// ```
/// use glowcast_host::text::Encoding;
///
/// assert_eq!("cp1250".parse::<Encoding>()?.to_string(), "windows-1250");
/// # Ok::<(), String>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Web(&'static encoding_rs::Encoding),
    Dos(&'static dos::Page),
}

impl Encoding {
    const fn web(encoding: &'static encoding_rs::Encoding) -> Self {
        Self(Kind::Web(encoding))
    }

    pub(crate) fn name(self) -> &'static str {
        match self.0 {
            Kind::Web(encoding) => encoding.name(),
            Kind::Dos(page) => page.name,
        }
    }

    /// The text, and whether any bytes became U+FFFD. A byte-order mark stays in it.
    pub(crate) fn decode(self, bytes: &[u8]) -> (Cow<'_, str>, bool) {
        match self.0 {
            Kind::Web(encoding) => encoding.decode_without_bom_handling(bytes),
            Kind::Dos(page) => (page.decode(bytes).into(), false),
        }
    }

    /// For UTF-16, which byte of a pair is the low one.
    pub(crate) fn low_half(self) -> Option<usize> {
        [UTF_16LE, UTF_16BE].into_iter().position(|it| self == Self::web(it))
    }

    /// What the start of a text settles: the encoding of its byte-order mark, or else the `given`
    /// one, or else UTF-16 if it looks so.
    pub(crate) fn at_start(bytes: &[u8], given: Option<Self>) -> Option<Self> {
        let marked = encoding_rs::Encoding::for_bom(bytes).map(|(it, _)| Self::web(it));
        // In UTF-16 the high halves of Latin, Greek and Cyrillic are 0 to 4, which other text lacks.
        let highs = |half| bytes.iter().skip(half).step_by(2).filter(|&&byte| byte <= 4).count();
        marked.or(given).or_else(|| match (highs(0), highs(1)) {
            // A stray one is damage, which must not pass for a page of ideographs.
            (even, odd) if even.max(odd) * 16 < bytes.len().max(1) => None,
            (even, odd) if even > odd => Some(Self::web(UTF_16BE)),
            _ => Some(Self::web(UTF_16LE)),
        })
    }

    /// The encoding of a whole text that is not UTF-16.
    pub(crate) fn detect(bytes: &[u8]) -> Result<Self, Doubt> {
        if bytes.is_ascii() && bytes.windows(3).any(|it| it == b"\x1B$B") {
            return Ok(Self::web(ISO_2022_JP));
        }
        // Windows-1252's `É”` and `ß“` are valid UTF-8 by chance, but for rare characters.
        let is_common =
            |it: &char| matches!(it, '\u{A0}'..='\u{17F}' | '\u{300}'..='\u{4FF}' | '\u{2000}'..);
        let (mut good, mut bad) = (0, 0);
        for chunk in bytes.utf8_chunks() {
            good += chunk.valid().chars().filter(is_common).count();
            bad += usize::from(!chunk.invalid().is_empty());
        }
        // UTF-8 with a few bad bytes is still UTF-8, or every `é` would be `Ã©`.
        if good >= bad { Ok(Self::web(UTF_8)) } else { code_page::detect(bytes) }
    }
}

/// The ASCII of a text in any encoding. Its other characters may be wrong.
pub(crate) fn skim(bytes: &[u8]) -> String {
    let encoding = Encoding::at_start(bytes, None).unwrap_or(Encoding::web(WINDOWS_1252));
    encoding.decode(bytes).0.trim_start_matches('\u{FEFF}').to_owned()
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Encoding {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let bare = name.trim().to_lowercase().replace(['-', '_', ' '], "");
        let number =
            ["cp", "windows", "win", "ibm", "ms"].iter().find_map(|it| bare.strip_prefix(it));
        let label = match number.unwrap_or(&bare) {
            "437" => return Ok(Self(Kind::Dos(&dos::CP437))),
            "850" => return Ok(Self(Kind::Dos(&dos::CP850))),
            "852" => return Ok(Self(Kind::Dos(&dos::CP852))),
            "932" | "shiftjis" => "shift_jis",
            "936" => "gbk",
            "949" | "euckr" => "euc-kr",
            "950" => "big5",
            "eucjp" => "euc-jp",
            "koi8r" => "koi8-r",
            "macroman" => "macintosh",
            "maccyrillic" => "x-mac-cyrillic",
            "65001" | "utf8sig" => "utf-8",
            "utf16" | "utf16le" => "utf-16le",
            "utf16be" => "utf-16be",
            other => &format!("windows-{other}"),
        };
        let known = [name, label, &bare]
            .into_iter()
            .find_map(|it| encoding_rs::Encoding::for_label_no_replacement(it.as_bytes()));
        known.map(Self::web).ok_or_else(|| {
            "give the name of an encoding, such as utf-8, windows-1250, cp850, gbk or shift_jis"
                .into()
        })
    }
}
