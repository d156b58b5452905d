//! Runs the outside tools in a temporary directory.

use std::io::{self, ErrorKind};
use std::process::{Command, Output, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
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
pub(crate) struct Workspace<'a> {
    directory: TempDir,
    /// Setting this ends the tool that is running.
    pub stop: Option<&'a AtomicBool>,
    pub log: String,
}

impl Workspace<'_> {
    pub fn new() -> Result<Self, BuildError> {
        let directory =
            TempDir::with_prefix("glowcast-").map_err(io_error("make", "a temporary directory"))?;
        Ok(Self { directory, stop: None, log: String::new() })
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
        // yosys leaves its temporary directory behind if it fails, and gives ABC the path unquoted.
        command.env("TMPDIR", ".");
        let output = match self.stop {
            Some(stop) => output_unless(stop, command),
            None => command.output(),
        };
        if self.stop.is_some_and(|stop| stop.load(SeqCst)) {
            return Err(BuildError::Stopped);
        }
        let output = output.map_err(|cause| match cause.kind() {
            ErrorKind::NotFound => BuildError::ToolMissing { tool: program, package },
            _ => self.failure(tool, format!("cannot start it: {cause}")),
        })?;
        let printed = String::from_utf8_lossy(&output.stdout).into_owned();
        self.log += &printed;
        self.log += &String::from_utf8_lossy(&output.stderr);
        if output.status.success() {
            return Ok(printed);
        }
        // A tool's own words for a full disk are seldom clear.
        self.write("room", vec![0; 1 << 16])?;
        Err(self.failure(tool, output.status))
    }

    /// Refuses a yosys or a nextpnr that is older than the flow has been run with. One whose version
    /// cannot be read is given its chance.
    pub fn check_versions(&mut self) -> Result<(), BuildError> {
        for (tool, oldest) in [(YOSYS, (0, 23)), (NEXTPNR, (0, 4))] {
            let start = self.log.len();
            self.run(tool, &["-V"])?;
            if let Some(found) = version_in(&self.log[start..]).filter(|found| *found < oldest) {
                return Err(BuildError::ToolTooOld { tool: tool.program, found, oldest });
            }
        }
        Ok(())
    }

    /// The error for `tool`, which must be the last that ran.
    pub fn failure(&self, tool: Tool, cause: impl fmt::Display) -> BuildError {
        let start = self.log.rfind(&format!("$ {} ", tool.program)).unwrap_or(0);
        let lines: Vec<_> = self.log[start..].lines().collect();
        let log_tail = lines[lines.len().saturating_sub(TAIL_LINES)..].join("\n");
        BuildError::ToolFailed { tool: tool.program, cause: cause.to_string(), log_tail }
    }
}

/// As [`Command::output`], but `stop` kills the program and all that it has started.
#[cfg(unix)]
fn output_unless(stop: &AtomicBool, mut command: Command) -> io::Result<Output> {
    use std::os::unix::process::CommandExt;
    use std::sync::mpsc::{self, RecvTimeoutError::Timeout};
    use std::time::Duration;

    use nix::sys::signal::{Signal, killpg};
    use nix::unistd::Pid;

    let child = command.process_group(0).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let group = Pid::from_raw(child.id().cast_signed());
    let (running, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            while ended.recv_timeout(Duration::from_millis(20)) == Err(Timeout) {
                if stop.load(SeqCst) {
                    return killpg(group, Signal::SIGKILL);
                }
            }
            Ok(())
        });
        let _until_the_end = running;
        child.wait_with_output()
    })
}

/// Here Ctrl-C reaches every program on the console by itself.
#[cfg(not(unix))]
fn output_unless(_: &AtomicBool, mut command: Command) -> io::Result<Output> {
    command.output()
}

/// The first two numbers in the first word that has them with a point between.
fn version_in(printed: &str) -> Option<(u32, u32)> {
    printed.split(|it: char| !it.is_ascii_digit() && it != '.').find_map(|word| {
        let mut numbers = word.split('.').map(str::parse);
        Some((numbers.next()?.ok()?, numbers.next()?.ok()?))
    })
}

fn io_error(verb: &str, object: impl fmt::Display) -> impl FnOnce(io::Error) -> BuildError {
    let action = format!("{verb} {object}");
    |cause| BuildError::Io { action, cause }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn versions_are_read_as_each_tool_prints_them() {
        let printed = [
            "Yosys 0.9 (git sha1 1979e0b)",
            "Yosys 0.71+12 (git sha1 7326bb7d, clang 18.1.2)",
            "nextpnr-ice40 -- Next Generation Place and Route (Version 0.4-1+b1)",
            "\"nextpnr-ice40\" -- Next Generation Place and Route (Version nextpnr-0.11.1)",
            "nextpnr-ice40 -- Next Generation Place and Route (Version 5e53a182)",
        ];
        let versions = [Some((0, 9)), Some((0, 71)), Some((0, 4)), Some((0, 11)), None];
        assert_eq!(printed.map(version_in), versions);
    }
}
