//! What one label is to show, and the commands that make it.

use glowcast_spec::label::lcd::{CHARACTERS, LED};
use glowcast_spec::label::wire::{BANK_REGISTERS, HOLD};
use glowcast_spec::label::{glyphs, oled};

use super::extras::Extras;
use super::{Command, Register, Step};

const ONE_SECOND: u8 = 1;
const TWO_SECONDS: u8 = 3;
/// The first of the four registers that each button's sequence has in its bank.
const BUTTON_REGISTERS: u8 = 9;

/// What one label is to show.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Item {
    /// The label's address.
    pub address: u16,
    /// The name and then the promo, which the main LCD shows in turn before the price.
    pub words: Vec<Register>,
    /// The price.
    pub price: Register,
    /// What the second LCD shows. It may be blank.
    pub unit_price: Register,
    /// The name and the promo again, in the font's characters, for a label that shows them at once.
    pub(super) texts: [String; 2],
    pub(super) extras: Extras,
}

fn write(bank: u8, number: u8, register: Register) -> Command {
    Command::WriteRegister { bank, number, register }
}

/// Writes `pages` from register `first` on, and a sequence of them that ends with any `last`.
fn sequence(
    number: u8,
    first: u8,
    pages: &[Register],
    dwell: u8,
    last: Option<Step>,
) -> (Vec<Command>, Command) {
    let pages = (first..).zip(pages);
    let steps = pages.clone().map(|(register, _)| Step { register, dwell }).chain(last).collect();
    (
        pages.map(|(at, &page)| write((number - 1) % 2, at, page)).collect(),
        Command::WriteSequence { number, steps },
    )
}

impl Item {
    /// The commands that make any label with LCDs show it. The sequence takes the price from the
    /// static register, so a new price is one record.
    pub fn commands(&self) -> Vec<Command> {
        self.commands_for(false)
    }

    /// The same for a label that may have a pixel display.
    pub(super) fn commands_for(&self, has_pixels: bool) -> Vec<Command> {
        let Extras { buttons, second, holds, flags } = &self.extras;
        let then_static = Some(Step { register: BANK_REGISTERS, dwell: TWO_SECONDS });
        let button_dwell = if *holds { HOLD } else { TWO_SECONDS };
        // The LED is lit while either LCD's register says so.
        let lit = |register: Register| Register { flags: register.flags | flags & LED, ..register };
        let words = Vec::from_iter(self.words.iter().copied().map(lit));
        let sequences = [
            (!has_pixels).then(|| sequence(1, 1, &words, ONE_SECOND, then_static)),
            (!second.is_empty()).then(|| sequence(2, 1, second, ONE_SECOND, then_static)),
            (!buttons[0].is_empty())
                .then(|| sequence(3, BUTTON_REGISTERS, &buttons[0], button_dwell, None)),
            (!buttons[1].is_empty())
                .then(|| sequence(4, BUTTON_REGISTERS, &buttons[1], button_dwell, None)),
        ];
        let selection =
            std::array::from_fn(|at| (at as u8 + 1) * u8::from(sequences[at].is_some()));
        let (pages, sequences): (Vec<_>, Vec<_>) = sequences.into_iter().flatten().unzip();
        let lines =
            (1..).zip(self.lines()).filter(|_| has_pixels).map(|(number, it)| write(0, number, it));
        let prices = [
            write(0, BANK_REGISTERS, Register { flags: self.price.flags | flags, ..self.price }),
            write(1, BANK_REGISTERS, self.unit_price),
        ];
        lines
            .chain(pages.concat())
            .chain(prices)
            .chain(sequences)
            .chain([Command::Select(selection)])
            .collect()
    }

    /// The name and the promo wrapped to an OLED's lines, a register at a time. A promo starts a
    /// line, and has at least the last.
    fn lines(&self) -> Vec<Register> {
        let [name, promo] = &self.texts;
        let mut lines =
            wrap(name, &oled::LINES[..oled::LINES.len() - usize::from(!promo.is_empty())]);
        lines.extend(wrap(promo, &oled::LINES[lines.len()..]));
        let padded = oled::LINES.iter().enumerate().flat_map(|(at, &width)| {
            let line = lines.get(at).map_or("", String::as_str);
            line.chars().chain(std::iter::repeat(' ')).take(width)
        });
        let segments =
            Vec::from_iter(padded.map(|it| glyphs::glyph(it).expect("the text is folded")));
        segments
            .as_chunks::<CHARACTERS>()
            .0
            .iter()
            .map(|&characters| Register { flags: 0, characters })
            .collect()
    }
}

/// A word is broken only if it is too wide by itself, or is on the last line.
fn wrap(text: &str, widths: &[usize]) -> Vec<String> {
    let (mut rest, mut lines) =
        (Vec::from_iter(Vec::from_iter(text.split_whitespace()).join(" ").chars()), Vec::new());
    for (nth, &width) in (1..).zip(widths) {
        if rest.is_empty() {
            break;
        }
        let gap = rest
            .get(..=width)
            .filter(|_| nth < widths.len())
            .and_then(|it| it.iter().rposition(|&it| it == ' '));
        lines.push(rest.drain(..gap.unwrap_or(width).min(rest.len())).collect());
        rest.drain(..usize::from(rest.first() == Some(&' ')));
    }
    lines
}
