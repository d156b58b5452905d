//! Evaluates the expressions of `#[hdl_gen]` code as Rust does.
//!
//! Their syntax tree has no types. Most follow from the signals in an expression. A literal, and
//! the result of `signed_bit_cast`, take the width of their surroundings.

use rust_hdl::core::ast::{VerilogExpression as Expression, VerilogOp, VerilogOpUnary};
use rust_hdl::prelude::AtomKind;

use super::scope::{Meaning, Scope};
use super::{Assigned, settled};
use crate::simulation::compiled::graph::{Graph, Operator};
use crate::simulation::compiled::vector::Vector;
use crate::simulation::hierarchy::{Type, literal_words};

/// The width of `usize`, and of a literal that nothing else gives one.
const INTEGER_BITS: u32 = 64;

/// As much of a type as an expression shows by itself.
#[derive(Clone, Copy, Default)]
struct Shape {
    bits: Option<u32>,
    is_signed: bool,
}

impl Shape {
    fn unsigned(bits: usize) -> Self {
        Self { bits: Some(bits as u32), is_signed: false }
    }

    fn with(self, other: Self) -> Self {
        Self { bits: self.bits.max(other.bits), is_signed: self.is_signed || other.is_signed }
    }

    /// Its width where the surroundings give none.
    fn own_bits(self) -> Result<u32, String> {
        let integer = (!self.is_signed).then_some(INTEGER_BITS);
        self.bits.or(integer).ok_or_else(|| {
            "the width of a `signed_bit_cast` is unknown; assign it to a local signal".to_owned()
        })
    }
}

pub(super) struct Evaluator<'a> {
    pub graph: &'a mut Graph,
    pub scope: Scope<'a>,
    /// What the statements so far have assigned.
    pub assigned: Assigned,
}

impl Evaluator<'_> {
    /// The value of an expression in a place that is `bits` wide.
    pub fn at(&mut self, expression: &Expression, bits: u32) -> Result<Vector, String> {
        let own_bits = self.shape(expression)?.bits.unwrap_or(bits);
        let value = self.evaluate(expression, own_bits)?;
        Ok(self.graph.resize(&value, bits))
    }

    /// The value of an expression in a place that takes any width.
    pub fn natural(&mut self, expression: &Expression) -> Result<Vector, String> {
        self.evaluate(expression, self.shape(expression)?.own_bits()?)
    }

    /// The value of a `usize`. The tree does not show `.index()`, so `at.index() + 1` looks as if
    /// it wrapped at the width of `at`; but `(at + 1).index()`, which does, has parentheses.
    pub fn index(&mut self, expression: &Expression) -> Result<Vector, String> {
        let Expression::Binary(left, operator, right) = expression else {
            let value = self.natural(expression)?;
            return Ok(self.graph.resize(&value, INTEGER_BITS));
        };
        for operand in [left, right] {
            if matches!(**operand, Expression::Paren(_)) && self.shape(operand)?.bits.is_some() {
                return Err(
                    "the width of part of an index is unknown; assign it to a local signal"
                        .to_owned(),
                );
            }
        }
        let (left, right) = (self.index(left)?, self.index(right)?);
        Ok(self.operate(&left, operator, &right, false))
    }

    fn shape(&self, expression: &Expression) -> Result<Shape, String> {
        use VerilogOp::*;
        Ok(match expression {
            Expression::Literal(_) => Shape::default(),
            Expression::Signal(name) => match self.scope.find(name)? {
                Meaning::Number(_) => Shape::default(),
                Meaning::Net(id) => {
                    let Type { bits, is_signed } = self.scope.net(id).ty;
                    Shape { bits: Some(bits), is_signed }
                }
            },
            Expression::Cast(_, bits) => Shape::unsigned(*bits),
            Expression::Slice(of, bits, _) => Shape { bits: Some(*bits as u32), ..self.shape(of)? },
            Expression::Signed(inner) => {
                // Of a signed value it is `signed_bit_cast`, whose width the tree leaves out.
                let inner = self.shape(inner)?;
                Shape { bits: inner.bits.filter(|_| !inner.is_signed), is_signed: true }
            }
            Expression::Unsigned(inner) => {
                let inner = self.shape(inner)?;
                Shape { is_signed: inner.bits.is_none(), ..inner }
            }
            Expression::Paren(inner)
            | Expression::IndexReplace(inner, ..)
            | Expression::Unary(VerilogOpUnary::Not | VerilogOpUnary::Neg, inner)
            | Expression::Binary(inner, Shl | Shr, _) => self.shape(inner)?,
            Expression::Binary(left, Add | Sub | BitAnd | BitOr | BitXor, right) => {
                self.shape(left)?.with(self.shape(right)?)
            }
            Expression::Binary(left, Mul, right) => self.product_shape(left, right)?,
            Expression::Binary(..) | Expression::Unary(..) | Expression::Index(..) => {
                Shape::unsigned(1)
            }
        })
    }

    /// rust-hdl multiplies only 16 bits by 16, to 32. Any other product is of integers.
    fn product_shape(&self, left: &Expression, right: &Expression) -> Result<Shape, String> {
        let (left, right) = (self.shape(left)?, self.shape(right)?);
        let is_signed = left.is_signed || right.is_signed;
        let is_of_signals = is_signed || left.bits.max(right.bits) == Some(16);
        Ok(Shape { bits: is_of_signals.then_some(32), is_signed })
    }

    /// `bits` is the expression's own width, if it has one.
    fn evaluate(&mut self, expression: &Expression, bits: u32) -> Result<Vector, String> {
        let value = match expression {
            Expression::Literal(literal) => {
                self.graph.literal(&literal_words(literal).ok_or("a literal is negative")?, bits)
            }
            Expression::Signal(name) => self.signal(name, bits)?,
            Expression::Paren(inner) | Expression::Unsigned(inner) => self.at(inner, bits)?,
            Expression::Cast(inner, _) => self.natural(inner)?,
            Expression::Signed(inner) if self.shape(inner)?.is_signed => {
                let value = self.natural(inner)?;
                self.graph.resize_signed(&value, bits)
            }
            Expression::Signed(inner) => self.at(inner, bits)?,
            Expression::Unary(operator, inner) => self.unary(operator, inner, bits)?,
            Expression::Binary(left, operator, right) => {
                self.binary(left, operator, right, bits)?
            }
            Expression::Index(of, offset) | Expression::Slice(of, _, offset) => {
                let (of, offset) = (self.natural(of)?, self.index(offset)?);
                self.graph.shift(Operator::ShiftRight, &of, &offset)
            }
            Expression::IndexReplace(of, offset, bit) => {
                let (of, offset, bit) = (self.at(of, bits)?, self.index(offset)?, self.at(bit, 1)?);
                self.graph.replace(&of, &offset, &bit)
            }
        };
        Ok(self.graph.resize(&value, bits))
    }

    fn signal(&mut self, name: &str, bits: u32) -> Result<Vector, String> {
        Ok(match self.scope.find(name)? {
            Meaning::Number(value) => self.graph.literal(&[value], bits),
            Meaning::Net(id) => {
                // An input shows what it settles at, even to the block that drives it.
                let is_input = self.scope.net(id).kind == AtomKind::InputParameter;
                let so_far = self.assigned.get(&id).filter(|_| !is_input).cloned();
                so_far.unwrap_or_else(|| settled(self.graph, self.scope.hierarchy, id))
            }
        })
    }

    fn unary(
        &mut self,
        operator: &VerilogOpUnary,
        inner: &Expression,
        bits: u32,
    ) -> Result<Vector, String> {
        let keeps_width = matches!(operator, VerilogOpUnary::Not | VerilogOpUnary::Neg);
        let value = if keeps_width { self.at(inner, bits)? } else { self.natural(inner)? };
        Ok(match operator {
            VerilogOpUnary::Not => self.graph.invert(&value),
            VerilogOpUnary::Neg => {
                let zero = self.graph.literal(&[], bits);
                self.graph.subtract(&zero, &value)
            }
            VerilogOpUnary::All => Vector::bit(self.graph.all(&value)),
            VerilogOpUnary::Any => Vector::bit(self.graph.any(&value)),
            VerilogOpUnary::Xor => Vector::bit(self.graph.parity(&value)),
        })
    }

    fn binary(
        &mut self,
        left: &Expression,
        operator: &VerilogOp,
        right: &Expression,
        bits: u32,
    ) -> Result<Vector, String> {
        use VerilogOp::*;
        let operands = self.shape(left)?.with(self.shape(right)?);
        let (left, right) = match operator {
            Shl => (self.at(left, bits)?, self.natural(right)?),
            Shr => (self.natural(left)?, self.natural(right)?),
            Mul if operands.is_signed => {
                let (left, right) = (self.at(left, 16)?, self.at(right, 16)?);
                (self.graph.resize_signed(&left, bits), self.graph.resize_signed(&right, bits))
            }
            Mul => (self.at(left, INTEGER_BITS)?, self.at(right, INTEGER_BITS)?),
            Eq | Ne | Lt | Le | Gt | Ge => {
                let bits = operands.own_bits()?;
                (self.at(left, bits)?, self.at(right, bits)?)
            }
            _ => (self.at(left, bits)?, self.at(right, bits)?),
        };
        Ok(self.operate(&left, operator, &right, operands.is_signed))
    }

    fn operate(
        &mut self,
        left: &Vector,
        operator: &VerilogOp,
        right: &Vector,
        is_signed: bool,
    ) -> Vector {
        use VerilogOp::*;
        let graph = &mut *self.graph;
        let less = if is_signed { Graph::less_signed } else { Graph::less };
        let holds = match operator {
            Add => return graph.sum(left, right),
            Sub => return graph.subtract(left, right),
            Mul => return graph.bitwise(Operator::Multiply, left, right),
            BitAnd | LogicalAnd => return graph.bitwise(Operator::And, left, right),
            BitOr | LogicalOr => return graph.bitwise(Operator::Or, left, right),
            BitXor => return graph.bitwise(Operator::Xor, left, right),
            Shl => return graph.shift(Operator::ShiftLeft, left, right),
            Shr => return graph.shift(Operator::ShiftRight, left, right),
            Eq | Ne => graph.equal(left, right),
            Lt | Ge => less(graph, left, right),
            Gt | Le => less(graph, right, left),
        };
        Vector::bit(if matches!(operator, Ne | Ge | Le) { graph.not(holds) } else { holds })
    }
}
