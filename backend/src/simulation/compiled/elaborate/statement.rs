//! Runs the statements of `#[hdl_gen]` code on symbols, taking both sides of every branch.

use rust_hdl::core::ast::{
    VerilogBlockOrConditional, VerilogCase, VerilogConditional, VerilogExpression, VerilogLink,
    VerilogMatch, VerilogStatement,
};

use super::Assigned;
use super::expression::Evaluator;
use super::scope::{Meaning, Scope};
use crate::simulation::compiled::graph::{Graph, Node, Op};
use crate::simulation::compiled::vector::Vector;
use crate::simulation::hierarchy::{NetId, parse_words};

pub(super) fn run(
    code: &[VerilogStatement],
    scope: Scope,
    graph: &mut Graph,
) -> Result<Assigned, String> {
    let mut evaluator = Evaluator { graph, scope, assigned: Assigned::new() };
    evaluator.block(code)?;
    Ok(evaluator.assigned)
}

impl Evaluator<'_> {
    fn block(&mut self, code: &[VerilogStatement]) -> Result<(), String> {
        code.iter().try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, statement: &VerilogStatement) -> Result<(), String> {
        match statement {
            VerilogStatement::Assignment(VerilogExpression::Signal(target), value) => {
                self.assign(target, value)
            }
            VerilogStatement::SliceAssignment {
                base: VerilogExpression::Signal(target),
                width,
                offset,
                replacement,
            } => {
                let id = self.scope.target(target)?;
                let whole = self.assigned.remove(&id).unwrap_or_else(|| self.unassigned(id));
                let (offset, part) = (self.index(offset)?, self.at(replacement, *width as u32)?);
                self.assigned.insert(id, self.graph.replace(&whole, &offset, &part));
                Ok(())
            }
            VerilogStatement::If(conditional) => self.conditional(conditional),
            VerilogStatement::Match(selection) => self.selection(selection),
            VerilogStatement::Loop(repeat) => {
                for index in repeat.from.as_usize()..repeat.to.as_usize() {
                    self.scope.loops.push((repeat.index.clone(), index as u64));
                    self.block(&repeat.block)?;
                    self.scope.loops.pop();
                }
                Ok(())
            }
            VerilogStatement::Link(links) => links.iter().try_for_each(|link| self.link(link)),
            VerilogStatement::Macro(code) => self.block(code),
            VerilogStatement::Comment(_) => Ok(()),
            _ => Err("something other than a signal is assigned".to_owned()),
        }
    }

    fn assign(&mut self, target: &str, value: &VerilogExpression) -> Result<(), String> {
        let id = self.scope.target(target)?;
        let value = self.at(value, self.scope.net(id).ty.bits)?;
        self.assigned.insert(id, value);
        Ok(())
    }

    fn link(&mut self, link: &VerilogLink) -> Result<(), String> {
        let (from, to, signal) = match link {
            VerilogLink::Forward(ends) => (&ends.owner_name, &ends.other_name, &ends.my_name),
            VerilogLink::Backward(ends) => (&ends.other_name, &ends.owner_name, &ends.my_name),
            VerilogLink::Bidirectional(_) => return Err("a link is bidirectional".to_owned()),
        };
        let [from, to] = [from, to].map(|end| {
            let path = format!("{end}${signal}");
            let parts = path.split(['$', '.']).filter(|part| !part.is_empty());
            parts.collect::<Vec<_>>().join("$")
        });
        self.assign(&to, &VerilogExpression::Signal(from))
    }

    fn conditional(&mut self, conditional: &VerilogConditional) -> Result<(), String> {
        let test = self.at(&conditional.test, 1)?.words[0];
        let otherwise = |this: &mut Self| match &conditional.otherwise {
            VerilogBlockOrConditional::Block(code) => this.block(code),
            VerilogBlockOrConditional::Conditional(next) => this.statement(next),
            VerilogBlockOrConditional::None => Ok(()),
        };
        // The side that is never taken may name what does not exist, such as `parts[i - 1]`.
        match self.graph.value(test) {
            Some(0) => otherwise(self),
            Some(_) => self.block(&conditional.then),
            None => {
                let then = self.aside(&conditional.then)?;
                otherwise(self)?;
                self.merge(test, then);
                Ok(())
            }
        }
    }

    fn selection(&mut self, selection: &VerilogMatch) -> Result<(), String> {
        let subject = self.natural(&selection.test)?;
        // Rust has checked that some arm matches, so the last that can be reached needs no test.
        let wildcard = selection.cases.iter().position(|case| case.condition == "default");
        let last = wildcard.unwrap_or(selection.cases.len().saturating_sub(1));
        let mut arms = Vec::new();
        for case in &selection.cases[..last] {
            let label = self.label(case)?;
            let label = self.graph.literal(&label, subject.bits);
            arms.push((self.graph.equal(&subject, &label), self.aside(&case.block)?));
        }
        selection.cases.get(last).map_or(Ok(()), |case| self.block(&case.block))?;
        arms.into_iter().rev().for_each(|(matches, arm)| self.merge(matches, arm));
        Ok(())
    }

    fn label(&self, case: &VerilogCase) -> Result<Vec<u64>, String> {
        let text = case.condition.as_str();
        let number = match text.split_at_checked(2) {
            _ if matches!(text, "true" | "false") => Some(vec![(text == "true").into()]),
            Some(("0x", digits)) => parse_words(digits, 16),
            Some(("0b", digits)) => parse_words(digits, 2),
            _ => parse_words(text, 10),
        };
        match (number, self.scope.find(text)) {
            (Some(words), _) => Ok(words),
            (_, Ok(Meaning::Number(variant))) => Ok(vec![variant]),
            _ => Err(format!("the pattern `{text}` is neither a number nor a variant")),
        }
    }

    /// What would be assigned after `code`.
    fn aside(&mut self, code: &[VerilogStatement]) -> Result<Assigned, String> {
        let before = self.assigned.clone();
        self.block(code)?;
        Ok(std::mem::replace(&mut self.assigned, before))
    }

    /// Takes what is assigned in `then` wherever `test` holds.
    fn merge(&mut self, test: Node, mut then: Assigned) {
        let mut otherwise = std::mem::take(&mut self.assigned);
        while let Some(&id) = then.keys().chain(otherwise.keys()).next() {
            let [then, otherwise] = [&mut then, &mut otherwise]
                .map(|side| side.remove(&id).unwrap_or_else(|| self.unassigned(id)));
            let is_same = then == otherwise;
            let merged = if is_same { then } else { self.graph.choose(test, &then, &otherwise) };
            self.assigned.insert(id, merged);
        }
    }

    fn unassigned(&mut self, id: NetId) -> Vector {
        let bits = self.scope.net(id).ty.bits;
        let word = self.graph.add(Op::Unassigned(id), u64::MAX);
        self.graph.vector(bits, |_, _| word)
    }
}
