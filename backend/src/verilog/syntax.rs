//! A module's logic once loops are unrolled, names resolved and constants folded.

use super::scope::{Id, Role, Scope};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    /// The low bits of the result depend only on the low bits of the operands: `+ - & | ^`.
    Wrapping(&'static str),
    /// `== != < <= > >=`.
    Comparison(&'static str),
    /// `&& ||`.
    Logical(&'static str),
    ShiftLeft,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Expression {
    /// A literal, which takes its width from its surroundings.
    Number(u128),
    Name(Id),
    /// Zero-extended or cut to a width.
    Resize(Box<Self>, u32),
    Not(Box<Self>),
    Reduce(&'static str, Box<Self>),
    Binary(Box<Self>, Operator, Box<Self>),
    Slice {
        of: Id,
        offset: Box<Self>,
        width: u32,
    },
}

pub(super) const fn ones(bits: u32) -> u128 {
    if bits == 0 { 0 } else { u128::MAX >> (u128::BITS - bits) }
}

impl Expression {
    /// Its value, if it is a literal or a constant.
    pub fn value(&self, scope: &Scope) -> Option<u128> {
        match self {
            Self::Number(value) => Some(*value),
            Self::Name(id) => match scope.symbols[*id].role {
                Role::Constant(value) => Some(value),
                _ => None,
            },
            Self::Resize(inner, bits) => Some(inner.value(scope)? & ones(*bits)),
            _ => None,
        }
    }

    /// The width of its Rust type; 0 for a literal.
    pub fn type_bits(&self, scope: &Scope) -> u32 {
        match self {
            Self::Number(_) => 0,
            Self::Name(id) => scope.symbols[*id].type_bits,
            Self::Resize(_, width) | Self::Slice { width, .. } => *width,
            Self::Not(inner) | Self::Binary(inner, Operator::ShiftLeft, _) => {
                inner.type_bits(scope)
            }
            Self::Binary(left, Operator::Wrapping(_), right) => {
                left.type_bits(scope).max(right.type_bits(scope))
            }
            Self::Reduce(..) | Self::Binary(..) => 1,
        }
    }

    /// How many of its low bits can ever be set.
    pub fn significant_bits(&self, scope: &Scope) -> u32 {
        if let Some(value) = self.value(scope) {
            return u128::BITS - value.leading_zeros();
        }
        let of = |operand: &Self| operand.significant_bits(scope);
        match self {
            Self::Name(id) => scope.symbols[*id].bits,
            Self::Resize(inner, bits) => of(inner).min(*bits),
            Self::Binary(left, Operator::Wrapping("&"), right) => of(left).min(of(right)),
            Self::Binary(left, Operator::Wrapping("|" | "^"), right) => of(left).max(of(right)),
            Self::Slice { of, offset, width } => {
                let skipped = offset.value(scope).unwrap_or(0) as u32;
                scope.symbols[*of].bits.saturating_sub(skipped).min(*width)
            }
            _ => self.type_bits(scope),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Statement {
    Assign(Id, Expression),
    If(Expression, Vec<Self>, Vec<Self>),
    /// The subject, the labelled arms, and the default.
    Case(Expression, Vec<(Expression, Vec<Self>)>, Vec<Self>),
}

/// The part of `block` that assigns the targets that `wanted` picks.
pub(super) fn only(block: &[Statement], wanted: &dyn Fn(Id) -> bool) -> Vec<Statement> {
    let part = |statement: &Statement| match statement {
        Statement::Assign(target, _) => wanted(*target).then(|| statement.clone()),
        Statement::If(test, then, otherwise) => {
            let (then, otherwise) = (only(then, wanted), only(otherwise, wanted));
            (then.len() + otherwise.len() > 0).then(|| Statement::If(test.clone(), then, otherwise))
        }
        Statement::Case(subject, arms, default) => {
            let default = only(default, wanted);
            let arms: Vec<_> = (arms.iter().map(|(label, arm)| (label.clone(), only(arm, wanted))))
                .filter(|(_, arm)| arm.len() + default.len() > 0)
                .collect();
            (arms.len() + default.len() > 0)
                .then(|| Statement::Case(subject.clone(), arms, default))
        }
    };
    block.iter().filter_map(part).collect()
}

/// `block` without the assignments that a later unconditional one overrides.
pub(super) fn without_overridden(block: Vec<Statement>) -> Vec<Statement> {
    let mut kept = Vec::new();
    for statement in block {
        if let Statement::Assign(target, _) = statement {
            kept = only(&kept, &|earlier| earlier != target);
        }
        kept.push(statement);
    }
    kept
}
