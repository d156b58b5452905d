//! Joins Arabic letters in a bitmap font, which has their shapes as Unicode's presentation forms.

use std::collections::HashMap;
use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

const LAM: char = '\u{644}';
/// The stroke that lengthens a joint, and the zero-width joiner.
const JOINERS: [char; 2] = ['\u{640}', '\u{200D}'];

/// The forms of each letter, and of lam with each alef: alone and final, and then initial and medial
/// if it joins onwards. Unicode lists them in that order.
static FORMS: LazyLock<HashMap<String, Vec<char>>> = LazyLock::new(|| {
    let mut forms = HashMap::<String, Vec<char>>::new();
    for form in
        ('\u{FE80}'..='\u{FEFC}').chain('\u{FB50}'..='\u{FBB1}').chain('\u{FBFC}'..='\u{FBFF}')
    {
        forms.entry(form.nfkc().collect()).or_default().push(form);
    }
    forms
});

/// `text` with each letter in the form that its neighbors call for, if the font `has` that.
pub(super) fn join(text: &str, has: impl Fn(char) -> bool) -> String {
    let forms = |letters: &[char]| FORMS.get(&String::from_iter(letters)).map_or(&[][..], |it| it);
    let characters = Vec::from_iter(text.chars());
    let (mut joined, mut rest, mut is_joined) = (String::new(), &characters[..], false);
    while let [first, ..] = *rest {
        let is_ligature = |pair: &[char]| first == LAM && forms(pair).iter().any(|&it| has(it));
        let letters;
        (letters, rest) = rest.split_at(1 + usize::from(rest.get(..2).is_some_and(is_ligature)));
        if is_combining_mark(first) {
            joined.push(first);
            continue;
        }
        let next = rest.iter().find(|&&it| !is_combining_mark(it));
        let joins_on = (forms(letters).len() == 4 || JOINERS.contains(&first))
            && next.is_some_and(|&it| forms(&[it]).len() > 1 || JOINERS.contains(&it));
        match forms(letters).get(usize::from(is_joined) + 2 * usize::from(joins_on)) {
            Some(&form) if has(form) => joined.push(form),
            _ => joined.extend(letters),
        }
        is_joined = joins_on;
    }
    joined
}
