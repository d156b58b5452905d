//! Chooses the nodes whose values are kept from one cycle to the next.
//!
//! Logic runs only when a kept value that it reads has changed. So keeping a node costs a compare
//! and a store, and in return stops every change that makes no difference to it.

use super::circuit::Circuit;
use super::graph::{Node, Op};

/// The kept node, or the update, that a node is worked out for.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Nobody,
    Kept(Node),
    Update(usize),
    Several,
}

impl Owner {
    fn join(&mut self, other: Self) {
        *self = if *self == Self::Nobody || *self == other { other } else { Self::Several };
    }
}

/// The nodes to keep, operands first. Those in `shown` are, unless they are in a slot already.
pub(super) fn kept_nodes(circuit: &Circuit, shown: impl Iterator<Item = Node>) -> Vec<Node> {
    let graph = &circuit.graph;
    let mut is_pinned = vec![false; graph.len()];
    let clocks = circuit.updates.iter().map(|(edge, _)| edge.clock);
    shown.chain(clocks).for_each(|node| is_pinned[node.0] = true);

    let mut owners = vec![Owner::Nobody; graph.len()];
    for (index, (_, update)) in circuit.updates.iter().enumerate() {
        update.operands().iter().for_each(|node| owners[node.0].join(Owner::Update(index)));
    }
    let mut kept = Vec::new();
    for node in (0..graph.len()).rev().map(Node) {
        let (op, mut owner) = (graph.op(node), owners[node.0]);
        let is_kept = match op {
            Op::Load(_) => false,
            _ if is_pinned[node.0] => true,
            Op::Constant(_) => false,
            _ if owner == Owner::Nobody => false,
            // An edge must see the word from before its own write.
            Op::Read(..) => true,
            // Cheaper to repeat than to keep.
            _ if graph.negated(node).is_some() => false,
            _ => owner == Owner::Several,
        };
        if is_kept {
            kept.push(node);
            owner = Owner::Kept(node);
        }
        if owner != Owner::Nobody {
            op.operands().for_each(|operand| owners[operand.0].join(owner));
        }
    }
    kept.reverse();
    kept
}
