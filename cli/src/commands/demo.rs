//! `glowcast demo`.

use std::path::PathBuf;

use anyhow::Result;
use glowcast_spec::sign::SignParams;
use glowcast_spec::time::MILLISECOND;
use glowcast_testbench::sign::view;

use crate::session::SimOptions;
use crate::{console, sign};

/// Simulate the sign as it scrolls a message and plays a tune in its light
#[derive(clap::Args)]
pub(crate) struct Demo {
    /// The folder to write to
    #[arg(long, value_name = "DIR", default_value = "out/demo")]
    out: PathBuf,
}

impl Demo {
    pub(crate) fn run(&self) -> Result<()> {
        let (out, trace) = (Some(self.out.clone()), Some(view(&SignParams::default()).signals()));
        // Long enough for the first write into the SRAM, where the view opens.
        let trace_seconds = Some(3 * MILLISECOND);
        sign::Sim::demo().run(&SimOptions {
            out,
            trace,
            trace_seconds,
            ..SimOptions::default()
        })?;
        let page = self.out.join("index.html");
        console::say(format_args!("\nOpen {} to watch and listen.", page.display()));
        Ok(())
    }
}
