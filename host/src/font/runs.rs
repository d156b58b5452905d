//! Cuts a line into runs of one face, script and direction, in the order in which they are seen.

use harfrust::Script;
use harfrust::unicode::script;
use unicode_bidi::{Level, ParagraphBidiInfo};
use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use super::outline::Outline;
use super::{Font, Source, system};
use crate::typography::{is_bullet, is_unseen, spelled, steers_layout, typewritten};

/// Where a run's glyphs come from.
#[derive(Clone, Copy)]
pub(super) enum Face {
    Own,
    System(&'static Outline),
    /// Nowhere: they are boxes.
    Missing,
}

impl PartialEq for Face {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::System(a), Self::System(b)) => std::ptr::eq(*a, *b),
            (Self::Own, Self::Own) | (Self::Missing, Self::Missing) => true,
            _ => false,
        }
    }
}

pub(super) struct Run {
    pub face: Face,
    /// In the order in which it is read.
    pub text: String,
    pub is_rtl: bool,
    script: Option<Script>,
}

/// Whether a paragraph runs from right to left, as its first letter tells.
pub(crate) fn is_rtl(paragraph: &str) -> bool {
    unicode_bidi::get_base_direction(paragraph) == unicode_bidi::Direction::Rtl
}

/// The runs of one line of a paragraph, from the left.
pub(super) fn runs(font: &Font, text: &str, is_rtl: bool) -> Vec<Run> {
    let text = printable(text);
    if text.is_empty() {
        return Vec::new();
    }
    let base = if is_rtl { Level::rtl() } else { Level::ltr() };
    let (levels, spans) = ParagraphBidiInfo::new(&text, Some(base)).visual_runs(0..text.len());
    let mut all = Vec::new();
    for span in spans {
        let (is_rtl, mut runs) = (levels[span.start].is_rtl(), Vec::<Run>::new());
        for (face, piece) in text[span].graphemes(true).flat_map(|it| pieces(font, it)) {
            let mut scripts = piece.chars().map(|it| script(it.into()));
            let script = scripts.find(|it| ![Script::COMMON, Script::INHERITED].contains(it));
            match runs.last_mut() {
                Some(run)
                    if run.face == face && run.script.zip(script).is_none_or(|(a, b)| a == b) =>
                {
                    run.text.push_str(&piece);
                    run.script = run.script.or(script);
                }
                _ => runs.push(Run { face, text: piece, is_rtl, script }),
            }
        }
        if is_rtl {
            runs.reverse();
        }
        all.extend(runs);
    }
    all
}

/// Composes accents, makes all white space plain, and drops the unseen marks that steer nothing.
fn printable(text: &str) -> String {
    let text = text.replace("\r\n", "\n");
    let kept = text.chars().filter(|&it| !is_unseen(it) || steers_layout(it));
    kept.nfc().map(|it| if it.is_whitespace() { ' ' } else { it }).collect()
}

/// The face for a letter and its marks, and what to set in it. If no face has them all, each
/// is looked for alone.
fn pieces(font: &Font, cluster: &str) -> Vec<(Face, String)> {
    let seen = Vec::from_iter(cluster.chars().filter(|&it| !is_unseen(it)));
    let has = |text: &str| text.chars().all(|it| it == ' ' || is_unseen(it) || font.has(it));
    let own = |text: &str| has(text).then(|| (Face::Own, text.to_owned()));
    let only = seen.first().copied().filter(|_| seen.len() == 1);
    let installed = || {
        let outline = font.borrows.then(|| system::find(&seen))??;
        Some((Face::System(outline), cluster.to_owned()))
    };
    let is_shaped = matches!(font.source, Source::Outline(..));
    let found = own(cluster)
        // The shaper places an accent itself.
        .or_else(|| own(&String::from_iter(cluster.nfd())).filter(|_| is_shaped))
        .or_else(|| own(only.filter(|&it| is_bullet(it)).map(|_| "•")?))
        .or_else(|| own(typewritten(only?)?))
        .or_else(installed)
        .or_else(|| own(spelled(only?)?))
        .or_else(|| own(&String::from_iter(cluster.nfkc())));
    match found {
        Some(piece) => vec![piece],
        None if seen.len() == 1 => vec![(Face::Missing, String::from_iter(seen))],
        None => seen.iter().flat_map(|it| pieces(font, &it.to_string())).collect(),
    }
}
