//! Combinational logic as operations on 64-bit words.
//!
//! Making a node simplifies it, and finds its twin if it has one. So parameters fold away as the
//! logic is built, and a node always comes after its operands.

use std::collections::HashMap;

use crate::simulation::engine::Slot;
use crate::simulation::hierarchy::NetId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Node(pub usize);

/// One word of each entry of a RAM or ROM, in consecutive slots.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Memory {
    pub first: Slot,
    /// A power of two. Addresses wrap at it.
    pub depth: usize,
}

/// Arithmetic wraps at 64 bits, comparisons are unsigned, and distances are taken modulo 64.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    Equal,
    Less,
}

impl Operator {
    fn apply(self, left: u64, right: u64) -> u64 {
        match self {
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Multiply => left.wrapping_mul(right),
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
            Self::ShiftLeft => left.wrapping_shl(right as u32),
            Self::ShiftRight => left.wrapping_shr(right as u32),
            Self::Equal => (left == right).into(),
            Self::Less => (left < right).into(),
        }
    }

    fn commutes(self) -> bool {
        !matches!(self, Self::Subtract | Self::ShiftLeft | Self::ShiftRight | Self::Less)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Op {
    Constant(u64),
    /// An input or a register.
    Load(Slot),
    /// Stands for a word of a net until the logic that drives it is known.
    Net(NetId, usize),
    /// What a net is on a path that does not assign it.
    Unassigned(NetId),
    Binary(Operator, Node, Node),
    CountOnes(Node),
    /// A condition, which is 0 or 1, then the values for 1 and for 0.
    Select(Node, Node, Node),
    Read(Memory, Node),
}

impl Op {
    pub fn operands(self) -> impl Iterator<Item = Node> {
        let operands = match self {
            Self::Constant(_) | Self::Load(_) | Self::Net(..) | Self::Unassigned(_) => [None; 3],
            Self::CountOnes(only) | Self::Read(_, only) => [Some(only), None, None],
            Self::Binary(_, left, right) => [Some(left), Some(right), None],
            Self::Select(condition, then, otherwise) => [condition, then, otherwise].map(Some),
        };
        operands.into_iter().flatten()
    }
}

/// The mask of the low `bits` bits.
pub(super) fn ones(bits: u32) -> u64 {
    !u64::MAX.unbounded_shl(bits)
}

#[derive(Default)]
pub(super) struct Graph {
    /// Each operation, and the bits that can ever be set in its result.
    nodes: Vec<(Op, u64)>,
    twins: HashMap<Op, Node>,
}

impl Graph {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn op(&self, node: Node) -> Op {
        self.nodes[node.0].0
    }

    /// The bits that can ever be set.
    pub fn mask(&self, node: Node) -> u64 {
        self.nodes[node.0].1
    }

    pub fn value(&self, node: Node) -> Option<u64> {
        if let Op::Constant(value) = self.op(node) { Some(value) } else { None }
    }

    /// The condition that `node` is the opposite of, if it is made so.
    pub fn negated(&self, node: Node) -> Option<Node> {
        match self.op(node) {
            Op::Binary(Operator::Xor, inner, one) if self.value(one) == Some(1) => {
                Some(inner).filter(|&inner| self.mask(inner) == 1)
            }
            _ => None,
        }
    }

    /// `op` as it stands, whose result lies within `mask`.
    pub fn add(&mut self, op: Op, mask: u64) -> Node {
        let op = if mask == 0 { Op::Constant(0) } else { op };
        *self.twins.entry(op).or_insert_with(|| {
            self.nodes.push((op, mask));
            Node(self.nodes.len() - 1)
        })
    }

    pub fn constant(&mut self, value: u64) -> Node {
        self.add(Op::Constant(value), value)
    }

    pub fn not(&mut self, condition: Node) -> Node {
        self.with_constant(Operator::Xor, condition, 1)
    }

    pub fn with_constant(&mut self, operator: Operator, left: Node, right: u64) -> Node {
        let right = self.constant(right);
        self.binary(operator, left, right)
    }

    pub fn binary(&mut self, operator: Operator, left: Node, right: Node) -> Node {
        use Operator::*;
        let rank = |node| (self.value(node).is_some(), node);
        if operator.commutes() && rank(left) > rank(right) {
            return self.binary(operator, right, left);
        }
        let mask = self.mask(left);
        match (operator, self.value(left), self.value(right)) {
            (_, Some(left), Some(right)) => return self.constant(operator.apply(left, right)),
            (And | Or, ..) if left == right => return left,
            (Subtract | Xor | Equal | Less, ..) if left == right => {
                return self.constant((operator == Equal).into());
            }
            (Add | Subtract | Or | Xor | ShiftLeft | ShiftRight, _, Some(0)) => return left,
            (And, _, Some(kept)) if mask & !kept == 0 => return left,
            (Or, _, Some(set)) if mask & !set == 0 => return right,
            (Equal, _, Some(value)) if value & !mask != 0 => return self.constant(0),
            (Equal, _, Some(value)) if mask == 1 => {
                return self.with_constant(Xor, left, value ^ 1);
            }
            (Less, _, Some(0)) => return self.constant(0),
            (Less, _, Some(limit)) if mask < limit => return self.constant(1),
            (Less, Some(limit), _) if self.mask(right) <= limit => return self.constant(0),
            (And | Or | Xor, _, Some(outer)) => {
                if let Op::Binary(same, operand, inner) = self.op(left)
                    && let Some(inner) = self.value(inner).filter(|_| same == operator)
                {
                    return self.with_constant(operator, operand, operator.apply(inner, outer));
                }
            }
            _ => {}
        }
        self.add(Op::Binary(operator, left, right), self.result_mask(operator, left, right))
    }

    fn result_mask(&self, operator: Operator, left: Node, right: Node) -> u64 {
        let (distance, left, right) = (self.value(right), self.mask(left), self.mask(right));
        let up_to =
            |largest: Option<u64>| u64::MAX.unbounded_shr(largest.map_or(0, u64::leading_zeros));
        match (operator, distance) {
            (Operator::Add, _) => up_to(left.checked_add(right)),
            (Operator::Multiply, _) => up_to(left.checked_mul(right)),
            (Operator::And, _) => left & right,
            (Operator::Or | Operator::Xor, _) => left | right,
            (Operator::ShiftLeft | Operator::ShiftRight, Some(distance)) => {
                operator.apply(left, distance)
            }
            (Operator::ShiftRight, None) => up_to(Some(left)),
            (Operator::Subtract | Operator::ShiftLeft, _) => u64::MAX,
            (Operator::Equal | Operator::Less, _) => 1,
        }
    }

    pub fn count_ones(&mut self, operand: Node) -> Node {
        match self.value(operand) {
            Some(value) => self.constant(value.count_ones().into()),
            None => self.add(Op::CountOnes(operand), 127),
        }
    }

    pub fn select(&mut self, condition: Node, then: Node, otherwise: Node) -> Node {
        if let Some(opposite) = self.negated(condition) {
            return self.select(opposite, otherwise, then);
        }
        match (self.op(condition), self.op(then), self.op(otherwise)) {
            (Op::Constant(0), ..) => otherwise,
            (Op::Constant(_), ..) => then,
            _ if then == otherwise => then,
            (_, Op::Constant(1), Op::Constant(0)) => condition,
            (_, Op::Constant(0), Op::Constant(1)) => self.not(condition),
            _ => {
                let mask = self.mask(then) | self.mask(otherwise);
                self.add(Op::Select(condition, then, otherwise), mask)
            }
        }
    }
}
