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

pub use ports::Port;
#[doc(hidden)]
pub use ports::{port_list, port_table, ports};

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

/// `name` as a Verilog identifier.
#[doc(hidden)]
pub fn module_name(name: &str) -> Result<String, ExportError> {
    let module = name.replace('-', "_");
    if scope::is_identifier(&module) { Ok(module) } else { Err(ExportError::Name(name.to_owned())) }
}
