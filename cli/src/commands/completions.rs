//! `glowcast completions`.

use anyhow::Result;
use clap_complete::{Shell, generate};

use crate::{console, help};

/// Print the script with which a shell completes glowcast's commands and options
#[derive(clap::Args)]
pub(crate) struct Completions {
    /// The shell that will read it
    shell: Shell,
}

impl Completions {
    pub(crate) fn run(&self) -> Result<()> {
        // `generate` panics if it cannot write.
        let mut script = Vec::new();
        generate(self.shell, &mut help::command(), env!("CARGO_BIN_NAME"), &mut script);
        console::deliver(&script)
    }
}
