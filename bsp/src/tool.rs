//! Runs the outside tools in a temporary directory.

use std::io::{self, ErrorKind};
use std::process::{Command, Stdio};
use std::{fmt, fs};

use serde::de::DeserializeOwned;
use tempfile::TempDir;

use crate::BuildError;

/// How much of a failed tool's log goes into the error.
const TAIL_LINES: usize = 15;

/// A program, and the Debian package that has it.
#[derive(Clone, Copy)]
pub(crate) struct Tool {
    program: &'static str,
    package: &'static str,
}

pub(crate) const YOSYS: Tool = Tool { program: "yosys", package: "yosys" };
pub(crate) const NEXTPNR: Tool = Tool { program: "nextpnr-ice40", package: "nextpnr-ice40" };
pub(crate) const ICEPACK: Tool = Tool { program: "icepack", package: "fpga-icestorm" };
pub(crate) const ICEUNPACK: Tool = Tool { program: "iceunpack", package: "fpga-icestorm" };
pub(crate) const ICEBOX_VLOG: Tool = Tool { program: "icebox_vlog", package: "fpga-icestorm" };

/// A directory that lasts as long as this does, and the log of all that ran in it.
pub(crate) struct Workspace {
    directory: TempDir,
    pub log: String,
}

impl Workspace {
    pub fn new() -> Result<Self, BuildError> {
        let directory =
            TempDir::with_prefix("glowcast-").map_err(io_error("make", "a temporary directory"))?;
        Ok(Self { directory, log: String::new() })
    }

    pub fn write(&self, file: &str, contents: impl AsRef<[u8]>) -> Result<(), BuildError> {
        let path = self.directory.path().join(file);
        fs::write(&path, contents).map_err(io_error("write", path.display()))
    }

    /// A file that `tool` has just made.
    pub fn read(&self, tool: Tool, file: &str) -> Result<Vec<u8>, BuildError> {
        fs::read(self.directory.path().join(file))
            .map_err(|cause| self.failure(tool, format!("cannot read its {file}: {cause}")))
    }

    /// A JSON file that `tool` has just made.
    pub fn read_json<T: DeserializeOwned>(&self, tool: Tool, file: &str) -> Result<T, BuildError> {
        serde_json::from_slice(&self.read(tool, file)?)
            .map_err(|cause| self.failure(tool, format!("cannot understand its {file}: {cause}")))
    }

    /// Runs `tool` to its end, and returns its standard output.
    pub fn run(&mut self, tool: Tool, arguments: &[&str]) -> Result<String, BuildError> {
        let Tool { program, package } = tool;
        self.log += &format!("$ {program} {}\n", arguments.join(" "));
        let mut command = Command::new(program);
        command.args(arguments).current_dir(self.directory.path()).stdin(Stdio::null());
        // yosys gives ABC its temporary paths unquoted, so they must have no spaces.
        command.env("TMPDIR", ".");
        let output = command.output().map_err(|cause| match cause.kind() {
            ErrorKind::NotFound => BuildError::ToolMissing { tool: program, package },
            _ => self.failure(tool, format!("cannot start it: {cause}")),
        })?;
        let printed = String::from_utf8_lossy(&output.stdout).into_owned();
        self.log += &printed;
        self.log += &String::from_utf8_lossy(&output.stderr);
        if output.status.success() { Ok(printed) } else { Err(self.failure(tool, output.status)) }
    }

    /// The error for `tool`, which must be the last that ran.
    pub fn failure(&self, tool: Tool, cause: impl fmt::Display) -> BuildError {
        let start = self.log.rfind(&format!("$ {} ", tool.program)).unwrap_or(0);
        let lines: Vec<_> = self.log[start..].lines().collect();
        let log_tail = lines[lines.len().saturating_sub(TAIL_LINES)..].join("\n");
        BuildError::ToolFailed { tool: tool.program, cause: cause.to_string(), log_tail }
    }
}

fn io_error(verb: &str, object: impl fmt::Display) -> impl FnOnce(io::Error) -> BuildError {
    let action = format!("{verb} {object}");
    |cause| BuildError::Io { action, cause }
}
