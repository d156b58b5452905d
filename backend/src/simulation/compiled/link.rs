//! Joins the logic of all the blocks, by putting each net's driver in its place.
//!
//! The circuit is copied from its wires backwards. That folds constants across the blocks'
//! borders, leaves out all that no wire depends on, and meets every loop.

use std::collections::HashMap;

use super::Refusal;
use super::circuit::{Circuit, Edge, Update};
use super::graph::{Graph, Node, Op};
use super::vector::Vector;
use crate::simulation::engine::Slot;
use crate::simulation::hierarchy::{Hierarchy, NetId};

/// The linked circuit, and the words of each net in `shown`.
pub(super) fn link(
    hierarchy: &Hierarchy,
    circuit: Circuit,
    drivers: &[Vector],
    shown: &[NetId],
) -> Result<(Circuit, Vec<Vec<Node>>), Refusal> {
    let mut linker = Linker {
        hierarchy,
        drivers,
        source: &circuit.graph,
        graph: Graph::default(),
        marks: vec![Mark::Unseen; circuit.graph.len()],
        unneeded: circuit.updates.iter().map(|&clocked| (clocked.1.target(), clocked)).collect(),
        needed: Vec::new(),
    };
    let mut wire =
        |&net: &NetId| drivers[net].words.iter().map(|&word| linker.copy(word)).collect();
    let wires = shown.iter().map(&mut wire).collect::<Result<_, _>>()?;

    let mut updates = Vec::new();
    while let Some((edge, update)) = linker.needed.pop() {
        let edge = Edge { clock: linker.copy(edge.clock)?, ..edge };
        updates.push((edge, linker.copy_update(update)?));
    }
    updates.sort_by_key(|(_, update)| update.target());
    Ok((Circuit { graph: linker.graph, words: circuit.words, updates }, wires))
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Unseen,
    /// Waits for its operands.
    Open,
    Copied(Node),
}

struct Linker<'a> {
    hierarchy: &'a Hierarchy,
    drivers: &'a [Vector],
    source: &'a Graph,
    graph: Graph,
    /// By node of `source`.
    marks: Vec<Mark>,
    /// The updates of what nothing has read so far, by target.
    unneeded: HashMap<Slot, (Edge, Update)>,
    needed: Vec<(Edge, Update)>,
}

impl Linker<'_> {
    fn copy_update(&mut self, update: Update) -> Result<Update, Refusal> {
        Ok(match update {
            Update::Register { slot, next } => Update::Register { slot, next: self.copy(next)? },
            Update::Write { memory, enable, address, data } => Update::Write {
                memory,
                enable: self.copy(enable)?,
                address: self.copy(address)?,
                data: self.copy(data)?,
            },
        })
    }

    /// It keeps its own stack, since an unrolled loop can be deeper than the thread's.
    fn copy(&mut self, root: Node) -> Result<Node, Refusal> {
        let mut path = vec![root];
        while let Some(&node) = path.last() {
            if self.copied(node).is_some() {
                path.pop();
                continue;
            }
            self.marks[node.0] = Mark::Open;
            match self.missing_operand(node) {
                Some(next) if self.marks[next.0] == Mark::Open => {
                    return Err(self.loop_in(path.into_iter().skip_while(|&node| node != next)));
                }
                Some(next) => path.push(next),
                None => self.marks[node.0] = Mark::Copied(self.rebuild(node)?),
            }
        }
        Ok(self.copy_of(root))
    }

    fn copied(&self, node: Node) -> Option<Node> {
        if let Mark::Copied(copy) = self.marks[node.0] { Some(copy) } else { None }
    }

    fn copy_of(&self, node: Node) -> Node {
        self.copied(node).expect("operands are copied first")
    }

    /// What a node merely passes on: a net's driver, or the arm that a constant selects.
    fn passed_on(&self, node: Node) -> Option<Node> {
        match self.source.op(node) {
            Op::Net(net, word) => Some(self.drivers[net].words[word]),
            Op::Select(condition, then, otherwise) => {
                Some(if self.graph.value(self.copied(condition)?)? == 1 { then } else { otherwise })
            }
            _ => None,
        }
    }

    fn missing_operand(&self, node: Node) -> Option<Node> {
        let is_missing = |operand: &Node| self.copied(*operand).is_none();
        match self.passed_on(node) {
            Some(only) => Some(only).filter(is_missing),
            None => self.source.op(node).operands().find(is_missing),
        }
    }

    fn rebuild(&mut self, node: Node) -> Result<Node, Refusal> {
        if let Some(only) = self.passed_on(node) {
            return Ok(self.copy_of(only));
        }
        let (op, mask) = (self.source.op(node), self.source.mask(node));
        Ok(match op {
            Op::Constant(value) => self.graph.constant(value),
            Op::Load(slot) => {
                self.needed.extend(self.unneeded.remove(&slot));
                self.graph.add(op, mask)
            }
            Op::Read(memory, address) => {
                self.needed.extend(self.unneeded.remove(&memory.first));
                self.graph.add(Op::Read(memory, self.copy_of(address)), mask)
            }
            Op::Binary(operator, left, right) => {
                self.graph.binary(operator, self.copy_of(left), self.copy_of(right))
            }
            Op::CountOnes(operand) => self.graph.count_ones(self.copy_of(operand)),
            Op::Select(condition, then, otherwise) => {
                let [condition, then, otherwise] =
                    [condition, then, otherwise].map(|operand| self.copy_of(operand));
                self.graph.select(condition, then, otherwise)
            }
            Op::Net(net, _) | Op::Unassigned(net) => {
                let name = self.hierarchy.name_of(net);
                return Err(Refusal::Unsupported(format!(
                    "`{name}` is a latch: some path does not assign it"
                )));
            }
        })
    }

    fn loop_in(&self, nodes: impl Iterator<Item = Node>) -> Refusal {
        let name = |node| match self.source.op(node) {
            Op::Net(net, _) => Some(self.hierarchy.name_of(net)),
            _ => None,
        };
        Refusal::Loop(nodes.filter_map(name).collect())
    }
}
