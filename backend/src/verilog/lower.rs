//! From the syntax tree that `#[hdl_gen]` builds to [`Statement`]s.

use std::collections::BTreeSet;

use rust_hdl::core::ast::{
    VerilogBlockOrConditional, VerilogConditional, VerilogExpression, VerilogMatch, VerilogOp,
    VerilogOpUnary, VerilogStatement,
};

use super::netlist::number;
use super::scope::{Id, Role, Scope};
use super::syntax::{Expression, Operator, Statement, ones, without_overridden};

pub(super) fn lower(code: &[VerilogStatement], scope: &Scope) -> Result<Vec<Statement>, String> {
    let mut lowering = Lowering { scope, loops: Vec::new(), read: BTreeSet::new() };
    Ok(without_overridden(lowering.block(code)?))
}

struct Lowering<'a> {
    scope: &'a Scope,
    /// The variable and its value, for each loop being unrolled.
    loops: Vec<(String, usize)>,
    read: BTreeSet<Id>,
}

impl Lowering<'_> {
    fn block(&mut self, code: &[VerilogStatement]) -> Result<Vec<Statement>, String> {
        let mut block = Vec::new();
        for statement in code {
            block.extend(self.statement(statement)?);
        }
        Ok(block)
    }

    fn statement(&mut self, statement: &VerilogStatement) -> Result<Vec<Statement>, String> {
        match statement {
            VerilogStatement::Assignment(VerilogExpression::Signal(target), value) => {
                let value = self.expression(value)?;
                let id = self.resolve(target)?;
                let symbol = &self.scope.symbols[id];
                // Printing splits a block by target, so a read must see a signal's final value.
                if matches!(symbol.role, Role::Local | Role::Output) && self.read.contains(&id) {
                    return Err(format!("`{}` is assigned after it has been read", symbol.name));
                }
                Ok(if symbol.bits == 0 { vec![] } else { vec![Statement::Assign(id, value)] })
            }
            VerilogStatement::If(conditional) => self.conditional(conditional),
            VerilogStatement::Match(selection) => self.selection(selection),
            VerilogStatement::Macro(code) => self.block(code),
            VerilogStatement::Loop(repeat) => {
                let mut unrolled = Vec::new();
                for index in repeat.from.as_usize()..repeat.to.as_usize() {
                    self.loops.push((repeat.index.clone(), index));
                    unrolled.extend(self.block(&repeat.block)?);
                    self.loops.pop();
                }
                Ok(unrolled)
            }
            VerilogStatement::Comment(_) => Ok(vec![]),
            _ => Err("links and assignments to part of a signal are not supported".into()),
        }
    }

    fn conditional(&mut self, conditional: &VerilogConditional) -> Result<Vec<Statement>, String> {
        let test = self.expression(&conditional.test)?;
        let then = self.block(&conditional.then)?;
        let otherwise = match &conditional.otherwise {
            VerilogBlockOrConditional::Block(code) => self.block(code)?,
            VerilogBlockOrConditional::Conditional(next) => self.statement(next)?,
            VerilogBlockOrConditional::None => vec![],
        };
        Ok(match test.value(self.scope) {
            Some(0) => otherwise,
            Some(_) => then,
            None => vec![Statement::If(test, then, otherwise)],
        })
    }

    fn selection(&mut self, selection: &VerilogMatch) -> Result<Vec<Statement>, String> {
        let subject = self.expression(&selection.test)?;
        let (mut arms, mut default) = (Vec::new(), Vec::new());
        for case in &selection.cases {
            let arm = self.block(&case.block)?;
            match case.condition.parse() {
                Ok(value) => arms.push((Expression::Number(value), arm)),
                Err(_) if case.condition == "default" => default = arm,
                Err(_) => arms.push((Expression::Name(self.resolve(&case.condition)?), arm)),
            }
        }
        Ok(vec![Statement::Case(subject, arms, default)])
    }

    fn loop_value(&self, name: &str) -> Option<usize> {
        self.loops.iter().rev().find(|(variable, _)| variable == name).map(|(_, value)| *value)
    }

    /// Finds a name such as `parts[i]$data$next`.
    fn resolve(&self, spelled: &str) -> Result<Id, String> {
        let path = spelled.trim_end_matches("$next");
        let indexed = path.split_once('[').and_then(|(array, rest)| {
            let (index, field) = rest.split_once(']')?;
            let index = self.loop_value(index).or_else(|| index.parse().ok())?;
            // An `Optional` block is indexed like an array, but named like a field.
            (self.scope.find(&format!("{array}${index}{field}")))
                .or_else(|| self.scope.find(&format!("{array}{field}")))
        });
        indexed.or_else(|| self.scope.find(path)).ok_or_else(|| {
            format!("`{path}` is no signal of this block; make a Rust constant a `Constant` field")
        })
    }

    fn expression(&mut self, expression: &VerilogExpression) -> Result<Expression, String> {
        use VerilogExpression as Source;
        Ok(match expression {
            Source::Literal(literal) => Expression::Number(number(literal)),
            Source::Signal(name) => self.signal(name)?,
            Source::Paren(inner) => self.expression(inner)?,
            Source::Cast(inner, bits) => {
                Expression::Resize(self.expression(inner)?.into(), *bits as u32)
            }
            Source::Unary(operator, inner) => self.unary(operator, inner)?,
            Source::Binary(left, operator, right) => {
                let (left, right) = (self.expression(left)?, self.expression(right)?);
                self.binary(left, operator, right)?
            }
            Source::Index(of, index) => slice(self.expression(of)?, self.expression(index)?, 1)?,
            Source::Slice(of, width, offset) => {
                slice(self.expression(of)?, self.expression(offset)?, *width as u32)?
            }
            _ => return Err("signed values and `replace_bit` are not supported".into()),
        })
    }

    fn signal(&mut self, name: &str) -> Result<Expression, String> {
        if let Some(value) = self.loop_value(name) {
            return Ok(Expression::Number(value as u128));
        }
        let id = self.resolve(name)?;
        let symbol = &self.scope.symbols[id];
        match symbol.role {
            Role::ChildInput | Role::ClockOf(_) => Err(format!("it reads back the input `{name}`")),
            Role::Register(_) if name.ends_with("$d") => Err(format!("it reads back `{name}`")),
            _ if symbol.bits == 0 => Ok(sized(0, symbol.type_bits)),
            _ => {
                self.read.insert(id);
                Ok(Expression::Name(id))
            }
        }
    }

    fn unary(
        &mut self,
        operator: &VerilogOpUnary,
        inner: &VerilogExpression,
    ) -> Result<Expression, String> {
        let inner = self.expression(inner)?;
        let bits = inner.type_bits(self.scope).max(1);
        Ok(match (operator, inner.value(self.scope)) {
            (VerilogOpUnary::Not, Some(value)) => sized(!value, bits),
            (VerilogOpUnary::Not, None) => Expression::Not(inner.into()),
            (VerilogOpUnary::All, _) => Expression::Reduce("&", inner.into()),
            (VerilogOpUnary::Any, _) => Expression::Reduce("|", inner.into()),
            (VerilogOpUnary::Xor, _) => Expression::Reduce("^", inner.into()),
            (VerilogOpUnary::Neg, _) => return Err("negation is not supported".into()),
        })
    }

    fn binary(
        &self,
        left: Expression,
        operator: &VerilogOp,
        right: Expression,
    ) -> Result<Expression, String> {
        let operator = match operator {
            VerilogOp::Add => Operator::Wrapping("+"),
            VerilogOp::Sub => Operator::Wrapping("-"),
            VerilogOp::BitAnd => Operator::Wrapping("&"),
            VerilogOp::BitOr => Operator::Wrapping("|"),
            VerilogOp::BitXor => Operator::Wrapping("^"),
            VerilogOp::LogicalAnd => Operator::Logical("&&"),
            VerilogOp::LogicalOr => Operator::Logical("||"),
            VerilogOp::Eq => Operator::Comparison("=="),
            VerilogOp::Ne => Operator::Comparison("!="),
            VerilogOp::Lt => Operator::Comparison("<"),
            VerilogOp::Le => Operator::Comparison("<="),
            VerilogOp::Gt => Operator::Comparison(">"),
            VerilogOp::Ge => Operator::Comparison(">="),
            VerilogOp::Shl if left.type_bits(self.scope) > 0 => Operator::ShiftLeft,
            VerilogOp::Shr if right.value(self.scope).is_some() => {
                let bits = left.type_bits(self.scope);
                return slice(left, right, bits);
            }
            VerilogOp::Shl => return Err("it shifts a bare literal; use `bits::<N>()`".into()),
            VerilogOp::Shr => return Err("it shifts right by a variable; use `get_bits`".into()),
            VerilogOp::Mul => return Err("multiplication is not supported".into()),
        };
        let largest_left = ones(left.significant_bits(self.scope));
        // Parameters often decide a test, and lint objects to one that cannot fail.
        Ok(match (left.value(self.scope), operator, right.value(self.scope)) {
            (Some(1), Operator::Logical("&&"), _) | (Some(0), Operator::Logical("||"), _) => right,
            (_, Operator::Logical("&&"), Some(1)) | (_, Operator::Logical("||"), Some(0)) => left,
            (Some(_), Operator::Logical(_), _) => left,
            (_, Operator::Logical(_), Some(_)) => right,
            (_, Operator::Comparison("<="), Some(limit)) if limit >= largest_left => sized(1, 1),
            (_, Operator::Comparison(">"), Some(limit)) if limit >= largest_left => sized(0, 1),
            (_, Operator::Comparison(">="), Some(0)) => sized(1, 1),
            (_, Operator::Comparison("<"), Some(0)) => sized(0, 1),
            _ => Expression::Binary(left.into(), operator, right.into()),
        })
    }
}

fn sized(value: u128, bits: u32) -> Expression {
    Expression::Resize(Expression::Number(value & ones(bits)).into(), bits)
}

fn slice(of: Expression, offset: Expression, width: u32) -> Result<Expression, String> {
    match of {
        Expression::Name(of) => Ok(Expression::Slice { of, offset: offset.into(), width }),
        // A port that this variant lacks.
        Expression::Resize(inner, _) if matches!(*inner, Expression::Number(0)) => {
            Ok(sized(0, width))
        }
        _ => Err("it takes bits from an expression; assign that to a local signal first".into()),
    }
}
