//! Prints an expression at an exact width.
//!
//! Verilog widens every operand to the widest in sight before it computes, and Rust wraps at the
//! width of the type. They agree when all operands have one width, so that is how they are printed:
//! cuts are pushed down to the names, and extensions are concatenations.

use super::scope::{Id, Role, Scope};
use super::syntax::{Expression, Operator, ones};

pub(super) struct Printer<'a> {
    scope: &'a Scope,
    /// The bits of each symbol that something has read.
    pub read: Vec<u128>,
    /// The widest use of each constant so far, which is the width that it gets declared with.
    pub constant_bits: Vec<u32>,
}

/// Text, and the operator at its top if it has one.
struct Printed(String, Option<&'static str>);

impl Printed {
    fn atom(text: String) -> Self {
        Self(text, None)
    }

    fn enclosed(self) -> String {
        if self.1.is_some() { format!("({})", self.0) } else { self.0 }
    }

    fn padded(self, zeros: u32) -> Self {
        if zeros == 0 { self } else { Self::atom(format!("{{{zeros}'d0, {}}}", self.0)) }
    }
}

pub(super) fn literal(value: u128, bits: u32) -> String {
    match value & ones(bits) {
        value if bits == 1 => format!("1'b{value}"),
        value if value > 9999 => format!("{bits}'h{value:X}"),
        value => format!("{bits}'d{value}"),
    }
}

/// `width` bits from `offset` of a signal that has `declared` bits.
pub(super) fn select(name: &str, declared: u32, offset: u32, width: u32) -> String {
    match width {
        _ if width == declared => name.to_owned(),
        1 => format!("{name}[{offset}]"),
        _ => format!("{name}[{}:{offset}]", offset + width - 1),
    }
}

impl<'a> Printer<'a> {
    pub fn new(scope: &'a Scope) -> Self {
        let symbols = scope.symbols.len();
        Self { scope, read: vec![0; symbols], constant_bits: vec![0; symbols] }
    }

    /// The low `bits` bits of the expression's value, as Verilog exactly that wide.
    pub fn print(&mut self, expression: &Expression, bits: u32) -> String {
        self.at(expression, bits).0
    }

    fn at(&mut self, expression: &Expression, bits: u32) -> Printed {
        let scope = self.scope;
        match (expression, expression.value(scope)) {
            (Expression::Name(id), Some(_)) => return self.constant(*id, bits),
            (_, Some(value)) => return Printed::atom(literal(value, bits)),
            _ => {}
        }
        let width = expression.significant_bits(scope).min(bits);
        if width == 0 {
            return Printed::atom(literal(0, bits));
        }
        let printed = match expression {
            Expression::Number(_) => unreachable!("a number has a value"),
            Expression::Name(id) => self.bits_of(*id, 0, width),
            Expression::Resize(inner, _) => self.at(inner, width),
            Expression::Not(inner) => {
                let operator = if width == 1 { '!' } else { '~' };
                let inner = self.at(inner, width);
                let doubled = inner.0.starts_with(['!', '~']);
                let operand = if doubled { format!("({})", inner.0) } else { inner.enclosed() };
                Printed::atom(format!("{operator}{operand}"))
            }
            Expression::Reduce(operator, inner) => {
                let all = *operator == "&";
                let bits = if all { inner.type_bits(scope) } else { inner.significant_bits(scope) };
                let operand = self.at(inner, bits.max(1)).enclosed();
                Printed(format!("{operator}{operand}"), Some("reduction"))
            }
            Expression::Binary(left, operator, right) => self.binary(left, *operator, right, width),
            Expression::Slice { of, offset, .. } => self.slice(*of, offset, width),
        };
        printed.padded(bits - width)
    }

    fn binary(
        &mut self,
        left: &Expression,
        operator: Operator,
        right: &Expression,
        bits: u32,
    ) -> Printed {
        let scope = self.scope;
        let (symbol, operand_bits) = match operator {
            Operator::Wrapping(symbol) | Operator::Logical(symbol) => (symbol, bits),
            Operator::Comparison(symbol) => {
                (symbol, left.significant_bits(scope).max(right.significant_bits(scope)).max(1))
            }
            Operator::ShiftLeft => {
                let distance = match right.value(scope) {
                    Some(distance) => distance.to_string(),
                    None => self.at(right, right.significant_bits(scope)).enclosed(),
                };
                let shifted = self.at(left, bits).enclosed();
                return Printed(format!("{shifted} << {distance}"), Some("<<"));
            }
        };
        let left = self.at(left, operand_bits);
        let chains = left.1 == Some(symbol) && !matches!(operator, Operator::Comparison(_));
        let left = if chains { left.0 } else { left.enclosed() };
        let right = self.at(right, operand_bits).enclosed();
        Printed(format!("{left} {symbol} {right}"), Some(symbol))
    }

    fn slice(&mut self, of: Id, offset: &Expression, width: u32) -> Printed {
        let symbol = &self.scope.symbols[of];
        match (offset.value(self.scope), symbol.role) {
            (Some(offset), Role::Constant(value)) => Printed::atom(literal(value >> offset, width)),
            (Some(offset), _) => self.bits_of(of, offset as u32, width),
            (None, _) => {
                let whole = self.print(&Expression::Name(of), symbol.bits);
                let index = self.print(offset, (symbol.bits - 1).max(1).ilog2() + 1);
                let span = if width == 1 { String::new() } else { format!(" +: {width}") };
                Printed::atom(format!("{whole}[{index}{span}]"))
            }
        }
    }

    fn constant(&mut self, id: Id, bits: u32) -> Printed {
        self.constant_bits[id] = self.constant_bits[id].max(bits);
        Printed::atom(select(&self.scope.symbols[id].name, self.constant_bits[id], 0, bits))
    }

    fn bits_of(&mut self, id: Id, offset: u32, width: u32) -> Printed {
        self.read[id] |= ones(width) << offset;
        let symbol = &self.scope.symbols[id];
        Printed::atom(select(&symbol.name, symbol.bits, offset, width))
    }
}
