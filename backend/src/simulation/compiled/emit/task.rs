//! Writes what one task does when it is awake.

use std::collections::BTreeMap;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};

use super::Emitter;
use super::value::Known;
use crate::simulation::compiled::circuit::Update;
use crate::simulation::compiled::graph::{Node, Op};
use crate::simulation::compiled::plan::{Action, Flag, Task};
use crate::simulation::engine::Slot;

impl Emitter<'_> {
    pub(super) fn task(&mut self, task: &Task) {
        for &action in &task.actions {
            let (done, mut known) = (self.builder.create_block(), Known::new(task));
            match action {
                Action::Update(Update::Register { slot, next }) => {
                    let value = self.decide(task, next, slot, done);
                    let changed = self.exchange(slot, value);
                    self.wake_readers(slot, changed);
                }
                Action::Update(Update::Write { memory, enable, address, data }) => {
                    let enable = self.value(enable, &mut known);
                    self.go_on_if(enable, done);
                    let [address, data] = [address, data].map(|node| self.value(node, &mut known));
                    let (base, offset) = self.entry(memory, address);
                    self.builder.ins().store(MemFlagsData::trusted(), data, base, offset);
                    let always = self.constant(1);
                    self.wake_readers(memory.first, always);
                }
                Action::Detect { edge, seen, fired } => {
                    let level = self.value(edge.clock, &mut known);
                    let changed = self.exchange(seen, level);
                    let arrived = self.builder.ins().bxor_imm_u(level, i64::from(!edge.is_rising));
                    let is_edge = self.builder.ins().band(changed, arrived);
                    self.raise(&[fired], is_edge);
                }
            }
            self.enter(done);
        }
    }

    /// The value of `root`, found by branching at its outer selects so that only the arm that is
    /// taken is worked out. An arm that keeps what `slot` holds goes straight to `unchanged`.
    fn decide(&mut self, task: &Task, root: Node, slot: Slot, unchanged: Block) -> Value {
        let decided = self.builder.create_block();
        let result = self.builder.append_block_param(decided, I64);
        let holds = |node| task.sources.get(&node) == Some(&slot);
        // Highest first, so that all the ways to an arm are known before it is written.
        let mut open = BTreeMap::from([(root, (None, Known::new(task)))]);
        while let Some((node, (block, mut known))) = open.pop_last() {
            block.into_iter().for_each(|block| self.builder.switch_to_block(block));
            let Some((condition, arms)) = self.fork(task, node, &holds) else {
                let value = self.value(node, &mut known);
                self.builder.ins().jump(decided, &[value.into()]);
                continue;
            };
            let condition = self.value(condition, &mut known);
            let [then, otherwise] = arms.map(|arm| {
                if holds(arm) {
                    return unchanged;
                }
                // What one way to an arm has worked out, another has not.
                let entry = open.entry(arm).and_modify(|(_, known)| *known = Known::new(task));
                let (block, _) = entry.or_insert_with(|| (None, known.clone()));
                *block.get_or_insert_with(|| self.builder.create_block())
            });
            self.builder.ins().brif(condition, then, &[], otherwise, &[]);
        }
        self.builder.switch_to_block(decided);
        result
    }

    /// The condition and the arms of a select that is worth a branch.
    fn fork(
        &self,
        task: &Task,
        node: Node,
        holds: &impl Fn(Node) -> bool,
    ) -> Option<(Node, [Node; 2])> {
        let graph = &self.plan.graph;
        let Op::Select(condition, then, otherwise) = graph.op(node) else { return None };
        let is_at_hand = |node| task.sources.contains_key(&node) || graph.value(node).is_some();
        let is_one_step = |op: Op| !matches!(op, Op::Select(..)) && op.operands().all(is_at_hand);
        let is_cheap = |arm| !holds(arm) && (is_at_hand(arm) || is_one_step(graph.op(arm)));
        let is_worth_it = !(is_at_hand(node) || is_cheap(then) && is_cheap(otherwise));
        is_worth_it.then_some((condition, [then, otherwise]))
    }

    /// Stores a value, and returns 1 if that is a change.
    fn exchange(&mut self, slot: Slot, value: Value) -> Value {
        let held = self.load(slot);
        self.store(slot, value);
        let differs = self.builder.ins().icmp(IntCC::NotEqual, value, held);
        self.builder.ins().uextend(I64, differs)
    }

    fn wake_readers(&mut self, of: Slot, condition: Value) {
        let plan = self.plan;
        self.raise(plan.readers.get(&of).map_or(&[], Vec::as_slice), condition);
    }

    /// Raises flags if `condition` is 1. It does not branch, since changes of data are hard to predict.
    fn raise(&mut self, flags: &[Flag], condition: Value) {
        let mut masks: BTreeMap<Slot, u64> = BTreeMap::new();
        flags.iter().for_each(|flag| *masks.entry(flag.slot).or_default() |= flag.mask);
        let all_or_none = self.builder.ins().ineg(condition);
        for (slot, mask) in masks {
            let raised = self.builder.ins().band_imm_u(all_or_none, mask as i64);
            if self.scanning == Some(slot) {
                let awake = self.builder.use_var(self.awake);
                let more = self.builder.ins().bor(awake, raised);
                self.builder.def_var(self.awake, more);
            } else {
                let awake = self.load(slot);
                let more = self.builder.ins().bor(awake, raised);
                self.store(slot, more);
            }
        }
    }
}
