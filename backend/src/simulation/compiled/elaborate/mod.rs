//! Turns each block's code into logic. What it reads from other blocks stays open until linking.

mod expression;
mod handwritten;
mod scope;
mod statement;
mod tokens;

use std::collections::BTreeMap;

use rust_hdl::prelude::{AtomKind, Verilog};

use super::Refusal;
use super::circuit::Circuit;
use super::graph::{Graph, Op};
use super::vector::{Vector, word_masks};
use crate::simulation::hierarchy::{Hierarchy, ModuleId, NetId};
use scope::Scope;

/// The value of each net that a block drives.
type Assigned = BTreeMap<NetId, Vector>;

/// The circuit, and what drives each net.
pub(super) fn elaborate(hierarchy: &Hierarchy) -> Result<(Circuit, Vec<Vector>), Refusal> {
    let (mut circuit, mut assigned) = (Circuit::new(), Assigned::new());
    for (id, module) in hierarchy.modules.iter().enumerate() {
        assigned.extend(logic_of(hierarchy, id, &mut circuit).map_err(|reason| {
            Refusal::Unsupported(match module.path.join(".").replace('$', "_") {
                path if path.is_empty() => format!("in the top block, {reason}"),
                path => format!("in `{path}`, {reason}"),
            })
        })?);
    }
    let drivers = hierarchy.nets.iter().enumerate().map(|(id, net)| match assigned.remove(&id) {
        Some(value) => value,
        None if net.is_top_input() => circuit.hold(&net.value, net.declared_bits).1,
        None => circuit.graph.literal(&net.value, net.ty.bits),
    });
    let drivers = drivers.collect();
    Ok((circuit, drivers))
}

fn logic_of(
    hierarchy: &Hierarchy,
    id: ModuleId,
    circuit: &mut Circuit,
) -> Result<Assigned, String> {
    let module = &hierarchy.modules[id];
    let mut nets = module.nets.iter().map(|&net| &hierarchy.nets[net]);
    if let Some(net) = nets.find(|net| net.kind == AtomKind::InOutParameter) {
        return Err(format!("`{}` is bidirectional", net.name));
    }
    let scope = Scope::new(hierarchy, id);
    match &module.code {
        Verilog::Combinatorial(code) => statement::run(code, scope, &mut circuit.graph),
        Verilog::Custom(text) => handwritten::read(text, &scope, circuit),
        Verilog::Wrapper(wrapper) => handwritten::read(&wrapper.code, &scope, circuit),
        Verilog::Blackbox(_) => Err("the logic is a black box".to_owned()),
        Verilog::Empty => Err("`update` has no `#[hdl_gen]`".to_owned()),
    }
}

/// The value that a net settles at.
fn settled(graph: &mut Graph, hierarchy: &Hierarchy, id: NetId) -> Vector {
    let net = &hierarchy.nets[id];
    if net.kind == AtomKind::Constant {
        return graph.literal(&net.value, net.ty.bits);
    }
    let words = word_masks(net.ty.bits).enumerate();
    let words = words.map(|(word, mask)| graph.add(Op::Net(id, word), mask)).collect();
    Vector { bits: net.ty.bits, words }
}
