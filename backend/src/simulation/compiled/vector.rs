//! Values of any width, as words of a [`Graph`].

use super::graph::Operator::{self, *};
use super::graph::{Graph, Node, ones};
use crate::simulation::hierarchy::words_for;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Vector {
    pub bits: u32,
    /// Low word first. Nothing is set above `bits`.
    pub words: Vec<Node>,
}

impl Vector {
    pub fn bit(condition: Node) -> Self {
        Self { bits: 1, words: vec![condition] }
    }
}

/// The mask of each word of a value that has `bits` bits.
pub(super) fn word_masks(bits: u32) -> impl Iterator<Item = u64> {
    (0..words_for(bits) as u32).map(move |word| ones(bits - 64 * word))
}

impl Graph {
    /// The low `bits` bits of the words that `word` makes from their indices, low word first.
    pub fn vector(&mut self, bits: u32, mut word: impl FnMut(&mut Self, usize) -> Node) -> Vector {
        let words = word_masks(bits).enumerate().map(|(index, mask)| {
            let word = word(self, index);
            self.with_constant(And, word, mask)
        });
        Vector { bits, words: words.collect() }
    }

    pub fn literal(&mut self, words: &[u64], bits: u32) -> Vector {
        self.vector(bits, |graph, index| graph.constant(words.get(index).copied().unwrap_or(0)))
    }

    /// A word of a value that goes on with zeros in both directions.
    fn word(&mut self, of: &Vector, index: Option<usize>) -> Node {
        index.and_then(|index| of.words.get(index).copied()).unwrap_or_else(|| self.constant(0))
    }

    /// Cut, or extended with zeros.
    pub fn resize(&mut self, value: &Vector, bits: u32) -> Vector {
        self.vector(bits, |graph, index| graph.word(value, Some(index)))
    }

    /// Cut, or extended with its sign.
    pub fn resize_signed(&mut self, value: &Vector, bits: u32) -> Vector {
        let sign = self.sign(value.bits, bits);
        let value = self.resize(value, bits);
        let biased = self.bitwise(Xor, &value, &sign);
        self.subtract(&biased, &sign)
    }

    /// The top bit of a value of `signed_bits`, as a constant of `bits`.
    fn sign(&mut self, signed_bits: u32, bits: u32) -> Vector {
        let one = self.literal(&[1], bits);
        self.shift_by(ShiftLeft, &one, signed_bits.saturating_sub(1))
    }

    pub fn choose(&mut self, condition: Node, then: &Vector, otherwise: &Vector) -> Vector {
        let word = |graph: &mut Self, i| graph.select(condition, then.words[i], otherwise.words[i]);
        self.vector(then.bits, word)
    }

    /// Here and below, two operands have the same width.
    pub fn bitwise(&mut self, operator: Operator, left: &Vector, right: &Vector) -> Vector {
        self.vector(left.bits, |graph, i| graph.binary(operator, left.words[i], right.words[i]))
    }

    pub fn invert(&mut self, value: &Vector) -> Vector {
        let all = self.literal(&vec![u64::MAX; value.words.len()], value.bits);
        self.bitwise(Xor, value, &all)
    }

    pub fn sum(&mut self, left: &Vector, right: &Vector) -> Vector {
        let mut carry = self.constant(0);
        self.vector(left.bits, |graph, index| {
            let partial = graph.binary(Add, left.words[index], right.words[index]);
            let sum = graph.binary(Add, partial, carry);
            let first = graph.binary(Less, partial, left.words[index]);
            let second = graph.binary(Less, sum, partial);
            carry = graph.binary(Or, first, second);
            sum
        })
    }

    pub fn subtract(&mut self, left: &Vector, right: &Vector) -> Vector {
        let mut borrow = self.constant(0);
        self.vector(left.bits, |graph, index| {
            let partial = graph.binary(Subtract, left.words[index], right.words[index]);
            let difference = graph.binary(Subtract, partial, borrow);
            let first = graph.binary(Less, left.words[index], right.words[index]);
            let second = graph.binary(Less, partial, borrow);
            borrow = graph.binary(Or, first, second);
            difference
        })
    }

    fn fold(&mut self, operator: Operator, words: &[Node]) -> Node {
        words[1..].iter().fold(words[0], |all, &word| self.binary(operator, all, word))
    }

    pub fn equal(&mut self, left: &Vector, right: &Vector) -> Node {
        let pairs = left.words.iter().zip(&right.words);
        let each: Vec<_> = pairs.map(|(&left, &right)| self.binary(Equal, left, right)).collect();
        self.fold(And, &each)
    }

    pub fn less(&mut self, left: &Vector, right: &Vector) -> Node {
        let mut so_far = self.binary(Less, left.words[0], right.words[0]);
        for (&left, &right) in left.words.iter().zip(&right.words).skip(1) {
            let (equal, less) = (self.binary(Equal, left, right), self.binary(Less, left, right));
            so_far = self.select(equal, so_far, less);
        }
        so_far
    }

    pub fn less_signed(&mut self, left: &Vector, right: &Vector) -> Node {
        let sign = self.sign(left.bits, left.bits);
        let (left, right) = (self.bitwise(Xor, left, &sign), self.bitwise(Xor, right, &sign));
        self.less(&left, &right)
    }

    pub fn any(&mut self, value: &Vector) -> Node {
        let merged = self.fold(Or, &value.words);
        let none = self.with_constant(Equal, merged, 0);
        self.not(none)
    }

    pub fn all(&mut self, value: &Vector) -> Node {
        let all = self.literal(&vec![u64::MAX; value.words.len()], value.bits);
        self.equal(value, &all)
    }

    pub fn parity(&mut self, value: &Vector) -> Node {
        let merged = self.fold(Xor, &value.words);
        let count = self.count_ones(merged);
        self.with_constant(And, count, 1)
    }

    /// Shifts in zeros. `direction` is `ShiftLeft` or `ShiftRight`.
    pub fn shift(&mut self, direction: Operator, value: &Vector, distance: &Vector) -> Vector {
        let near = distance.words[0];
        let shifted = match (self.value(near), &value.words[..]) {
            (Some(known), _) => {
                self.shift_by(direction, value, known.min(value.bits.into()) as u32)
            }
            (None, &[word]) => {
                self.vector(value.bits, |graph, _| graph.binary(direction, word, near))
            }
            (None, _) => (0..=value.bits.ilog2() + 1).fold(value.clone(), |so_far, stage| {
                let bit = self.with_constant(ShiftRight, near, stage.into());
                let bit = self.with_constant(And, bit, 1);
                let moved = self.shift_by(direction, &so_far, 1 << stage);
                self.choose(bit, &moved, &so_far)
            }),
        };
        let distance = self.resize(distance, distance.bits.max(64));
        let limit = self.literal(&[64 * value.words.len() as u64], distance.bits);
        let (is_near, zero) = (self.less(&distance, &limit), self.literal(&[], value.bits));
        self.choose(is_near, &shifted, &zero)
    }

    fn shift_by(&mut self, direction: Operator, value: &Vector, distance: u32) -> Vector {
        let (words, bits) = (distance as usize / 64, u64::from(distance % 64));
        let (step, opposite) =
            if direction == ShiftLeft { (-1, ShiftRight) } else { (1, ShiftLeft) };
        self.vector(value.bits, |graph, index| {
            let mut from =
                |words| graph.word(value, index.checked_add_signed(step * words as isize));
            let (main, neighbor) = (from(words), from(words + 1));
            if bits == 0 {
                return main;
            }
            let kept = graph.with_constant(direction, main, bits);
            let spilled = graph.with_constant(opposite, neighbor, 64 - bits);
            graph.binary(Or, kept, spilled)
        })
    }

    /// `whole` with `part` in place of its bits from `offset` up.
    pub fn replace(&mut self, whole: &Vector, offset: &Vector, part: &Vector) -> Vector {
        let field = self.literal(&vec![u64::MAX; part.words.len()], part.bits);
        let [field, part] = [&field, part].map(|low| {
            let low = self.resize(low, whole.bits);
            self.shift(ShiftLeft, &low, offset)
        });
        let others = self.invert(&field);
        let kept = self.bitwise(And, whole, &others);
        self.bitwise(Or, &kept, &part)
    }
}
