//! Tells the code page of a text that is not in Unicode.
//!
//! Any bytes can be read as Windows-1252, and a few words are too little for `chardetng` to go by.
//! So its guess is taken only from many words, and else it must be backed by a misspelling before
//! it casts doubt on Windows-1252.

use std::collections::HashSet;
use std::fmt;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, GBK, ISO_8859_2, ISO_8859_8, MACINTOSH, SHIFT_JIS, WINDOWS_1250,
    WINDOWS_1251, WINDOWS_1252, WINDOWS_1253, WINDOWS_1254, WINDOWS_1255, WINDOWS_1256,
    WINDOWS_1257,
};

use super::spelling::{self, Western};
use super::{Encoding, Kind, dos};

/// A guess from this many different words beyond ASCII is trusted.
const ENOUGH_WORDS: usize = 12;
/// How many encodings an error offers.
const MOST_OFFERED: usize = 3;
/// How many bytes of the lines beyond ASCII are judged.
const SAMPLE_BYTES: usize = 1 << 16;

/// A text is not in Windows-1252, and does not tell for sure what it is in.
#[derive(Debug)]
pub(crate) struct Doubt {
    /// The first line that shows it, from 1.
    pub line: usize,
    /// The encodings that give words, likeliest first, each with one of them.
    pub readings: Vec<(Encoding, String)>,
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("seems to be in a code page other than Windows-1252")?;
        for (index, (encoding, word)) in self.readings.iter().enumerate() {
            write!(f, "{} {encoding} ({word:?})", if index == 0 { ", such as" } else { " or" })?;
        }
        f.write_str("; name it with --encoding, or save the text as UTF-8")
    }
}

pub(super) fn detect(bytes: &[u8]) -> Result<Encoding, Doubt> {
    let sample = sample(bytes);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, true);
    let guess = Encoding::web(detector.guess(None, Utf8Detection::Deny));
    let usual = Encoding::web(WINDOWS_1252);
    let (western, guessed) = (usual.decode(&sample).0, guess.decode(&sample).0);

    let words = Vec::from_iter(spelling::words(&western));
    let rated = |rating| words.iter().filter(move |it| spelling::western(it) >= rating);
    let known: HashSet<_> = words.iter().copied().collect();
    let changed: HashSet<_> = spelling::words(&guessed).filter(|it| !known.contains(it)).collect();
    let is_disputed = !changed.is_empty() && reads_well(guess, &sample);
    let is_uniform = changed.len() > 1 && spelling::is_more_uniform(&guessed, &western);
    let differing = || words.iter().find(|it| !guessed.contains(**it));
    let backing = rated(Western::Rare).next().or_else(|| differing().filter(|_| is_uniform));
    let backing = backing.filter(|_| is_disputed && !spelling::is_icelandic(&words));
    if backing.is_some() && changed.len() >= ENOUGH_WORDS {
        return Ok(guess);
    }
    // One odd word among many sound ones is a brand or a typing error.
    let wrong =
        rated(Western::Wrong).next().filter(|_| rated(Western::Wrong).count() * 8 >= words.len());
    let unassigned = words.iter().find(|it| it.contains(char::is_control));
    let telling = unassigned.or(wrong).or(backing).copied().or_else(|| spelling::misfit(&words));
    let Some(word) = telling else { return Ok(usual) };

    let (number, line) = lines(bytes)
        .find(|(_, line)| !line.is_ascii() && usual.decode(line).0.contains(word))
        .unwrap_or((1, bytes));
    let mut readings: Vec<(Encoding, String)> = Vec::new();
    for encoding in candidates(guess).filter(|&it| it != usual && reads_well(it, &sample)) {
        let text = encoding.decode(line).0 + "\n" + encoding.decode(&sample).0;
        let Some(word) = spelling::words(&text).find(|it| !known.contains(it)) else { continue };
        let word = word.chars().take(20).collect();
        if readings.len() < MOST_OFFERED && readings.iter().all(|(_, other)| *other != word) {
            readings.push((encoding, word));
        }
    }
    Err(Doubt { line: number, readings })
}

/// The guess, and then what spreadsheets most often save. `chardetng` knows neither the Macintosh
/// nor DOS.
fn candidates(guess: Encoding) -> impl Iterator<Item = Encoding> {
    let latin = [WINDOWS_1250, WINDOWS_1254, WINDOWS_1257, MACINTOSH].map(Encoding::web);
    let others =
        [GBK, WINDOWS_1251, SHIFT_JIS, BIG5, EUC_KR, WINDOWS_1253, WINDOWS_1255, WINDOWS_1256]
            .map(Encoding::web);
    let dos = [&dos::CP850, &dos::CP852].map(|it| Encoding(Kind::Dos(it)));
    // A word or two cannot tell these from their far more common kin.
    let kin = [(ISO_8859_2, WINDOWS_1250), (ISO_8859_8, WINDOWS_1255), (EUC_JP, GBK)]
        .into_iter()
        .find(|&(rare, _)| guess == Encoding::web(rare));
    kin.map(|(_, it)| Encoding::web(it))
        .into_iter()
        .chain([guess])
        .chain(latin)
        .chain(dos)
        .chain(others)
}

/// Whether nine words in ten could be of some language.
fn reads_well(encoding: Encoding, bytes: &[u8]) -> bool {
    let (text, damaged) = encoding.decode(bytes);
    let misspelled = spelling::words(&text).filter(|it| !spelling::is_possible(it)).count();
    !damaged && misspelled * 10 <= spelling::words(&text).count()
}

/// The first lines that go beyond ASCII.
fn sample(bytes: &[u8]) -> Vec<u8> {
    let mut sample = Vec::new();
    for (_, line) in lines(bytes).filter(|(_, line)| !line.is_ascii()) {
        sample.extend(line.iter().chain(b"\n"));
        if sample.len() >= SAMPLE_BYTES {
            break;
        }
    }
    sample
}

/// Each line and its number, whatever ends it.
fn lines(bytes: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let fed = bytes.split(|&it| it == b'\n').map(|it| it.strip_suffix(b"\r").unwrap_or(it));
    (1..).zip(fed.flat_map(|it| it.split(|&it| it == b'\r')))
}
