//! Random expressions of many widths give what rust-hdl's own `Bits` and `Signed` give.

use glowcast_backend::inputs;
use glowcast_backend::simulation::{FromWires, Simulator};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use rust_hdl::core::ast::{
    VerilogExpression as Syntax, VerilogOp as Op, VerilogOpUnary as UnaryOp, VerilogStatement,
};
use rust_hdl::prelude::*;

const INPUTS: [&str; 3] = ["a", "b", "c"];

/// An expression of `N` bits. Its conversions have an operand of `M` bits, where the two swap.
#[derive(Clone, Debug)]
enum Term {
    Input(usize),
    Literal(u128),
    Unary(UnaryOp, Box<Self>),
    Binary(Box<Self>, Op, Box<Self>),
    /// The distance is cut to 8 bits.
    Shift(Box<Self>, Op, Box<Self>),
    Compare {
        left: Box<Self>,
        operator: Op,
        right: Box<Self>,
        is_signed: bool,
    },
    Cast(Box<Self>),
    /// From an offset that is taken modulo `M`.
    Slice(Box<Self>, usize),
    ReplaceBit(Box<Self>, usize, Box<Self>),
}

impl Term {
    fn syntax(&self, n: usize, m: usize) -> Syntax {
        let same = |term: &Self| Box::new(term.syntax(n, m));
        let cast = |syntax, bits| Syntax::Cast(Box::new(syntax), bits);
        let place = |index: usize| Box::new(Syntax::Literal(index.into()));
        let value = match self {
            Self::Input(index) => Syntax::Signal(INPUTS[*index].to_owned()),
            Self::Literal(value) => cast(Syntax::Literal((*value).into()), 64),
            Self::Unary(UnaryOp::Neg, inner) => {
                let signed = Box::new(Syntax::Signed(same(inner)));
                return Syntax::Unsigned(Box::new(Syntax::Unary(UnaryOp::Neg, signed)));
            }
            Self::Unary(UnaryOp::Not, inner) => return Syntax::Unary(UnaryOp::Not, same(inner)),
            Self::Unary(reduction, inner) => Syntax::Unary(reduction.clone(), same(inner)),
            Self::Binary(left, op, right) => {
                return Syntax::Binary(same(left), op.clone(), same(right));
            }
            Self::Shift(value, op, distance) => {
                let distance = Box::new(Syntax::Cast(same(distance), 8));
                return Syntax::Binary(same(value), op.clone(), distance);
            }
            Self::Compare { left, operator, right, is_signed } => {
                let side = |it| if *is_signed { Syntax::Signed(same(it)).into() } else { same(it) };
                Syntax::Binary(side(left), operator.clone(), side(right))
            }
            Self::Cast(inner) => inner.syntax(m, n),
            Self::Slice(of, offset) => {
                return Syntax::Slice(Box::new(of.syntax(m, n)), n, place(offset % m));
            }
            Self::ReplaceBit(of, index, bit) => {
                let bit = Box::new(Syntax::Index(same(bit), place(0)));
                return Syntax::IndexReplace(same(of), place(index % n), bit);
            }
        };
        cast(value, n)
    }

    fn value<const N: usize, const M: usize>(&self, inputs: &[u128; 3]) -> Bits<N> {
        let of = |term: &Self| term.value::<N, M>(inputs);
        let bit = |holds: bool| Bits::from_wires(holds.into());
        match self {
            Self::Input(index) => Bits::from_wires(inputs[*index]),
            Self::Literal(value) => Bits::from_wires(u128::from(*value as u64)),
            Self::Unary(UnaryOp::Not, inner) => !of(inner),
            Self::Unary(UnaryOp::Neg, inner) => unsigned_cast(-signed_cast(of(inner))),
            Self::Unary(UnaryOp::All, inner) => bit(of(inner).all()),
            Self::Unary(UnaryOp::Any, inner) => bit(of(inner).any()),
            Self::Unary(UnaryOp::Xor, inner) => bit(of(inner).xor()),
            Self::Binary(left, Op::Add, right) => of(left) + of(right),
            Self::Binary(left, Op::Sub, right) => of(left) - of(right),
            Self::Binary(left, Op::BitAnd, right) => of(left) & of(right),
            Self::Binary(left, Op::BitOr, right) => of(left) | of(right),
            Self::Binary(left, _, right) => of(left) ^ of(right),
            Self::Shift(value, Op::Shl, by) => of(value) << bit_cast::<8, N>(of(by)),
            Self::Shift(value, _, by) => of(value) >> bit_cast::<8, N>(of(by)),
            Self::Compare { left, operator, right, is_signed: true } => {
                bit(compare(signed_cast(of(left)), operator, signed_cast(of(right))))
            }
            Self::Compare { left, operator, right, .. } => {
                bit(compare(of(left), operator, of(right)))
            }
            Self::Cast(inner) => bit_cast(inner.value::<M, N>(inputs)),
            Self::Slice(inner, offset) => inner.value::<M, N>(inputs).get_bits(offset % M),
            Self::ReplaceBit(inner, index, bit) => {
                of(inner).replace_bit(index % N, of(bit).get_bit(0))
            }
        }
    }
}

fn compare<T: PartialOrd>(left: T, operator: &Op, right: T) -> bool {
    match operator {
        Op::Eq => left == right,
        Op::Ne => left != right,
        Op::Lt => left < right,
        Op::Le => left <= right,
        Op::Gt => left > right,
        _ => left >= right,
    }
}

/// Often a small number or a run of ones, which is what makes carries and equal operands.
fn numbers() -> impl Strategy<Value = u128> {
    let ones = || (0..128u32).prop_map(|zeros| u128::MAX >> zeros);
    prop_oneof![any::<u128>(), 0..3u128, 0..140u128, ones(), ones().prop_map(|ones| !ones)]
}

fn terms() -> impl Strategy<Value = Term> {
    use prop::sample::select;
    let leaf = prop_oneof![
        2 => (0..INPUTS.len()).prop_map(Term::Input),
        1 => numbers().prop_map(Term::Literal),
    ];
    leaf.prop_recursive(4, 24, 2, |term| {
        let term = || term.clone().prop_map(Box::new);
        let unary = vec![UnaryOp::Not, UnaryOp::Neg, UnaryOp::All, UnaryOp::Any, UnaryOp::Xor];
        let binary = vec![Op::Add, Op::Sub, Op::BitAnd, Op::BitOr, Op::BitXor];
        let comparisons = vec![Op::Eq, Op::Ne, Op::Lt, Op::Le, Op::Gt, Op::Ge];
        prop_oneof![
            2 => (select(unary), term()).prop_map(|(op, inner)| Term::Unary(op, inner)),
            5 => (term(), select(binary), term()).prop_map(|(l, op, r)| Term::Binary(l, op, r)),
            2 => (term(), select(vec![Op::Shl, Op::Shr]), term())
                .prop_map(|(value, op, by)| Term::Shift(value, op, by)),
            2 => (term(), select(comparisons), term(), any::<bool>()).prop_map(
                |(left, operator, right, is_signed)| Term::Compare { left, operator, right, is_signed }
            ),
            1 => term().prop_map(Term::Cast),
            1 => (term(), 0..256usize).prop_map(|(of, offset)| Term::Slice(of, offset)),
            1 => (term(), 0..256usize, term()).prop_map(|(of, at, bit)| Term::ReplaceBit(of, at, bit)),
        ]
    })
}

#[derive(LogicBlock, Default)]
struct Formula {
    a: Signal<In, Bits<128>>,
    b: Signal<In, Bits<128>>,
    c: Signal<In, Bits<128>>,
    low: Signal<Out, Bits<128>>,
    high: Signal<Out, Bits<128>>,
    _code: Vec<VerilogStatement>,
}

impl Formula {
    fn new(value: &Syntax) -> Self {
        let assign = |(name, offset): (&str, usize)| {
            let wide = Box::new(Syntax::Cast(Box::new(value.clone()), 256));
            let half = Syntax::Slice(wide, 128, Box::new(Syntax::Literal(offset.into())));
            VerilogStatement::Assignment(Syntax::Signal(name.to_owned()), half)
        };
        Self { _code: [("low", 0), ("high", 128)].map(assign).into(), ..Self::default() }
    }
}

impl Logic for Formula {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        Verilog::Combinatorial(self._code.clone())
    }
}

fn agree<const N: usize, const M: usize>() {
    let rng_seed = RngSeed::Fixed((N * 1000 + M) as u64);
    let config = Config { cases: 30, rng_seed, failure_persistence: None, ..Config::default() };
    let vectors = prop::collection::vec([numbers(), numbers(), numbers()], 12);
    let outcome = TestRunner::new(config).run(&(terms(), vectors), |(term, vectors)| {
        let mut simulator = Simulator::new(Formula::new(&term.syntax(N, M)), inputs![a, b, c])?;
        prop_assert_eq!(simulator.why_stepped(), None);
        for inputs in vectors {
            INPUTS.iter().zip(inputs).try_for_each(|(name, value)| simulator.set(name, value))?;
            let expected = bit_cast::<256, N>(term.value::<N, M>(&inputs));
            let expected = [0, 128].map(|offset| expected.get_bits::<128>(offset).to_u128());
            prop_assert_eq!([simulator.get("low")?, simulator.get("high")?], expected);
        }
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("at {N} and {M} bits: {failure}"));
}

#[test]
fn values_within_a_word_agree() {
    agree::<1, 7>();
    agree::<7, 32>();
    agree::<32, 63>();
    agree::<63, 64>();
}

#[test]
fn values_of_several_words_agree() {
    agree::<64, 65>();
    agree::<65, 128>();
    agree::<128, 7>();
    agree::<200, 129>();
}
