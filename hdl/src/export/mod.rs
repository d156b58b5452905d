//! Verilog export.
//!
//! rust-hdl's own generator prints expressions without parentheses or widths, so its Verilog can
//! compute something other than the Rust does. This one prints the same syntax tree with every
//! operand at an exact width, which is also what makes the result pass `verilator -Wall`.
//!
//! ```text
//! Block --netlist--> Module --lower--> Statement --expression, module--> text
//! ```

mod expression;
mod lower;
mod module;
mod netlist;
mod ports;
mod scope;
mod syntax;

use rust_hdl::prelude::{Block, check_all};

use crate::Gateware;
#[doc(hidden)]
pub use ports::port_table;
pub use ports::{Port, ports};

/// Why a block cannot be exported.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// The name asked for is no Verilog identifier.
    #[error(
        "{0:?} cannot name a module: use a letter, then up to 63 letters, digits, `_` and `-`, and no Verilog keyword"
    )]
    Name(String),
    /// The block does something whose Verilog would not match its simulation.
    #[error("cannot export {module}: {reason}")]
    Unsupported {
        /// The module that does it.
        module: String,
        /// What it does.
        reason: String,
    },
}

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
        table = ports::port_list(&ports(design)),
    );
    let comment: String =
        header.lines().map(|line| format!("// {line}").trim_end().to_owned() + "\n").collect();
    let body = export_block(&mut design.top(), &module)?;
    Ok(Export { module, command, text: format!("{comment}\n{body}") })
}

/// A block of your own as one Verilog file: the module `name`, and one for each block inside it.
///
/// Use it in place of rust-hdl's `generate_verilog` for any design that has a glowcast core in it.
/// The block must be fresh from its constructor: registers are given the values that they hold.
///
/// # Errors
/// See [`ExportError`].
pub fn export_block(block: &mut dyn Block, name: &str) -> Result<String, ExportError> {
    let name = &module_name(name)?;
    block.connect_all();
    check_all(block).map_err(|error| ExportError::Unsupported {
        module: name.to_owned(),
        reason: format!("rust-hdl's checks fail: {error:?}"),
    })?;
    let mut text = String::from(
        "`timescale 1ns / 1ps\n`default_nettype none\n\n\
         // One file holds the whole design, so it cannot be named after every module.\n\
         /* verilator lint_off DECLFILENAME */\n",
    );
    let top = netlist::Module::of(block);
    module::check_signals(&top, name)?;
    module::print_tree(&top, name, &mut text)?;
    Ok(text + "\n/* verilator lint_on DECLFILENAME */\n`default_nettype wire\n")
}

fn module_name(name: &str) -> Result<String, ExportError> {
    let module = name.replace('-', "_");
    if scope::is_identifier(&module) { Ok(module) } else { Err(ExportError::Name(name.to_owned())) }
}
