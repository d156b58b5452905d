//! The exported Verilog, as Verilator compiled it when glowcast was built.

use glowcast_hdl::Gateware;
use glowcast_hdl::export::export;
use glowcast_spec::pins::Levels;
use glowcast_verilator_sys::{IS_ENABLED, Instance};

use super::{Change, Circuit, EngineError};

const INSTALL: &str = "cargo install --locked --path cli --features verilator";

pub(super) fn instance<D: Gateware>(design: &D) -> Result<Instance, EngineError> {
    if !IS_ENABLED {
        return Err(EngineError(format!(
            "this glowcast was built without Verilator. Install Verilator 5 and a C++ compiler, \
             then run this in glowcast's source folder:\n    {INSTALL}"
        )));
    }
    let verilog = export(design).map_err(|error| EngineError(error.to_string()))?.text;
    Instance::new(&verilog, &design.pinout()).ok_or_else(|| {
        let (name, options) = (D::NAME, design.options());
        EngineError(format!(
            "`{name} {options}` was not compiled for Verilator when this glowcast was built. \
             To add it, run this in glowcast's source folder:\n    \
             glowcast export {name} {options} --out out/verilator\n    \
             GLOWCAST_VERILOG=\"$PWD/out/verilator/{name}.v\" {INSTALL}"
        ))
    })
}

impl Circuit for Instance {
    fn drive(&mut self, inputs: Levels) -> Levels {
        Instance::drive(self, inputs)
    }

    fn run(&mut self, edges: u64, watch: Levels, log: &mut Vec<Change>) -> u64 {
        Instance::run(self, edges, watch, |at, levels| log.push(Change { at, levels }))
    }
}
