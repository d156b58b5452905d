//! Writes the instructions that work out a node.

use std::collections::{BTreeMap, BTreeSet};

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};

use super::Emitter;
use crate::simulation::compiled::graph::{Memory, Node, Op, Operator};
use crate::simulation::compiled::plan::Task;

/// What a task has worked out on the way to the place being written.
#[derive(Clone)]
pub(super) struct Known<'a> {
    task: &'a Task,
    values: BTreeMap<Node, Value>,
}

impl<'a> Known<'a> {
    pub fn new(task: &'a Task) -> Self {
        Self { task, values: BTreeMap::new() }
    }
}

impl Emitter<'_> {
    pub(super) fn value(&mut self, root: Node, known: &mut Known) -> Value {
        let (graph, sources) = (&self.plan.graph, &known.task.sources);
        let (mut open, mut missing) = (vec![root], BTreeSet::new());
        while let Some(node) = open.pop() {
            let is_new = !known.values.contains_key(&node) && missing.insert(node);
            if is_new && !sources.contains_key(&node) {
                open.extend(graph.op(node).operands());
            }
        }
        for node in missing {
            let value = match sources.get(&node) {
                Some(&slot) => self.load(slot),
                None => self.operation(graph.op(node), &known.values),
            };
            known.values.insert(node, value);
        }
        known.values[&root]
    }

    fn operation(&mut self, op: Op, values: &BTreeMap<Node, Value>) -> Value {
        match op {
            Op::Constant(value) => self.constant(value),
            Op::Binary(operator, left, right) => {
                self.binary(operator, values[&left], values[&right])
            }
            Op::CountOnes(operand) => self.builder.ins().popcnt(values[&operand]),
            Op::Select(condition, then, otherwise) => {
                self.builder.ins().select(values[&condition], values[&then], values[&otherwise])
            }
            Op::Read(memory, address) => {
                let (base, offset) = self.entry(memory, values[&address]);
                self.builder.ins().load(I64, MemFlagsData::trusted(), base, offset)
            }
            Op::Load(_) | Op::Net(..) | Op::Unassigned(_) => {
                unreachable!("loads are among the sources, and linking leaves no nets")
            }
        }
    }

    fn binary(&mut self, operator: Operator, left: Value, right: Value) -> Value {
        let ins = self.builder.ins();
        let holds = match operator {
            Operator::Add => return ins.iadd(left, right),
            Operator::Subtract => return ins.isub(left, right),
            Operator::Multiply => return ins.imul(left, right),
            Operator::And => return ins.band(left, right),
            Operator::Or => return ins.bor(left, right),
            Operator::Xor => return ins.bxor(left, right),
            Operator::ShiftLeft => return ins.ishl(left, right),
            Operator::ShiftRight => return ins.ushr(left, right),
            Operator::Equal => ins.icmp(IntCC::Equal, left, right),
            Operator::Less => ins.icmp(IntCC::UnsignedLessThan, left, right),
        };
        self.builder.ins().uextend(I64, holds)
    }

    /// Where a memory's word is, as an address and an offset. No `address` leads outside it.
    pub(super) fn entry(&mut self, memory: Memory, address: Value) -> (Value, i32) {
        assert!(memory.first + memory.depth <= self.plan.words.len());
        let index = self.builder.ins().band_imm_u(address, memory.depth as i64 - 1);
        let bytes = self.builder.ins().ishl_imm_u(index, i64::from(size_of::<u64>().ilog2()));
        (self.builder.ins().iadd(self.state, bytes), self.offset(memory.first))
    }
}
