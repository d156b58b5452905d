//! `glowcast demo`.

use std::path::PathBuf;

use anyhow::Result;
use glowcast_spec::time::MILLISECOND;

use crate::session::SimOptions;
use crate::{console, sign};

/// Simulate the sign as it shows a scene in full color and plays a tune in its light
#[derive(clap::Args)]
pub(crate) struct Demo {
    /// The folder to write to
    #[arg(long, value_name = "DIR", default_value = "out/demo")]
    out: PathBuf,
}

impl Demo {
    pub(crate) fn run(&self) -> Result<()> {
        let demo = sign::Sim::demo();
        let (out, trace) = (Some(self.out.clone()), Some(demo.view()?.signals()));
        let trace_seconds = Some(MILLISECOND);
        demo.run(&SimOptions { out, trace, trace_seconds, ..SimOptions::default() })?;
        let page = self.out.join("index.html");
        console::say(format_args!("\nOpen {} to watch and listen.", page.display()));
        Ok(())
    }
}
