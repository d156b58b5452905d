//! Verilog export of the designs, and of blocks that have a core inside.

use documented::DocumentedFieldsOpt;
#[doc(hidden)]
pub use glowcast_backend::verilog::port_table;
use glowcast_backend::verilog::{self, module_name, port_list};
pub use glowcast_backend::verilog::{ExportError, Port, export_block};

use crate::Gateware;

/// A design as Verilog-2005.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Export {
    /// The name of the top module. The others start with it.
    pub module: String,
    /// The command line that writes it.
    pub command: String,
    /// The whole file.
    pub text: String,
}

/// The design under its own name.
///
/// # Errors
/// See [`ExportError`].
pub fn export<D: Gateware>(design: &D) -> Result<Export, ExportError> {
    export_as(design, D::NAME)
}

/// The design under another name, so that two variants of it can be compiled together.
///
/// # Errors
/// See [`ExportError`].
pub fn export_as<D: Gateware>(design: &D, name: &str) -> Result<Export, ExportError> {
    let module = module_name(name)?;
    let mut command = format!("glowcast export {} {}", D::NAME, design.options());
    if name != D::NAME {
        command += &format!(" --name {name}");
    }
    let header = format!(
        "SPDX-License-Identifier: MIT OR Apache-2.0\n\
         Copyright (c) The glowcast contributors\n\n\
         {module}: {summary}.\n\n\
         Generated from rust-hdl source by glowcast {version}. To make it again:\n    {command}\n\n\
         `clock` runs at {mhz} MHz. There is no reset: every register has a power-up value.\n\n\
         {table}",
        summary = D::SUMMARY,
        version = env!("CARGO_PKG_VERSION"),
        mhz = f64::from(design.clock_hz()) / 1e6,
        table = port_list(&ports(design)),
    );
    let comment: String =
        header.lines().map(|line| format!("// {line}").trim_end().to_owned() + "\n").collect();
    let body = export_block(&mut design.top(), &module)?;
    Ok(Export { module, command, text: format!("{comment}\n{body}") })
}

/// The ports of a design's top module, in order.
pub fn ports<D: Gateware>(design: &D) -> Vec<Port> {
    let docs = |name: &str| D::Top::get_field_docs(name).unwrap_or_default().replace('\n', " ");
    verilog::ports(&design.top(), docs)
}
