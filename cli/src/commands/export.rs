//! `glowcast export`.

use std::path::PathBuf;

use anyhow::Result;
use glowcast_testbench::lockstep::Exercised;
use glowcast_testbench::verilog::package;

use super::out_folder;
use crate::console;
use crate::designs::{Action, AnyDesign};
use crate::report::OutDir;

/// Write a design or a core as Verilog, with a testbench and a FuseSoC core file
#[derive(clap::Args)]
#[command(subcommand_value_name = "DESIGN", subcommand_help_heading = "Designs and cores")]
#[command(disable_help_subcommand = true)]
pub(crate) struct Export {
    #[command(subcommand)]
    design: AnyDesign,
    /// Another name for the files and their modules, so that two variants can be compiled together
    #[arg(long, global = true)]
    name: Option<String>,
    /// The folder to write to [default: out/verilog]
    #[arg(long, global = true, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Export {
    pub(crate) fn run(&self) -> Result<()> {
        self.design.undergo(self)
    }
}

impl Action for Export {
    fn apply<D: Exercised>(&self, design: &D) -> Result<()> {
        let name = self.name.as_deref().unwrap_or(D::NAME);
        let mut files = package(design, name)?;
        if let AnyDesign::Sign(sign) = &self.design
            && let Some(receiver) = sign.receiver()
        {
            files.extend(package(&receiver, &format!("{name}_receiver"))?);
        }
        let mut out = OutDir::create(&out_folder(self.out.as_deref(), "verilog"))?;
        for file in files {
            out.write(&file.name, file.text.as_bytes())?;
        }
        console::wrote(&out.finish()?);
        Ok(())
    }
}
