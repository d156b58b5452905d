//! A block with no hierarchy left: logic, registers and memories.

use super::graph::{Graph, Memory, Node, Op};
use super::vector::{Vector, word_masks};
use crate::simulation::engine::Slot;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge {
    pub clock: Node,
    pub is_rising: bool,
}

/// Something that happens to one word at a clock's edge.
#[derive(Clone, Copy, Debug)]
pub(super) enum Update {
    Register { slot: Slot, next: Node },
    Write { memory: Memory, enable: Node, address: Node, data: Node },
}

impl Update {
    /// The register, or the first slot of the memory.
    pub fn target(self) -> Slot {
        match self {
            Self::Register { slot, .. } => slot,
            Self::Write { memory, .. } => memory.first,
        }
    }

    pub fn operands(self) -> Vec<Node> {
        match self {
            Self::Register { next, .. } => vec![next],
            Self::Write { enable, address, data, .. } => vec![enable, address, data],
        }
    }
}

pub(super) struct Circuit {
    pub graph: Graph,
    /// What the inputs, registers and memories hold at power-up, by slot.
    pub words: Vec<u64>,
    /// No two have the same target.
    pub updates: Vec<(Edge, Update)>,
}

impl Circuit {
    pub fn new() -> Self {
        Self { graph: Graph::default(), words: vec![0], updates: Vec::new() }
    }

    /// Makes room for an input or a register, and returns its first slot and its value.
    pub fn hold(&mut self, power_up: &[u64], bits: u32) -> (Slot, Vector) {
        let first = self.words.len();
        self.words.extend(power_up);
        let loads = (first..self.words.len()).zip(word_masks(bits).chain(std::iter::repeat(0)));
        let words = loads.map(|(slot, mask)| self.graph.add(Op::Load(slot), mask)).collect();
        (first, Vector { bits, words })
    }
}
