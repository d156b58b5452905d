use std::io::{BufRead, BufReader, Read};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use crate::support::Folder;

/// A running command that has printed its first line. It does not outlive its test.
pub struct Running {
    child: Child,
    out: BufReader<ChildStdout>,
    pub first_line: String,
}

impl Running {
    pub fn start(folder: &Folder, line: &str) -> Self {
        Self::spawn(&mut Self::command(folder, line))
    }

    pub fn command(folder: &Folder, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_glowcast"));
        command.current_dir(folder.path("")).args(line.split_whitespace());
        command
    }

    pub fn spawn(command: &mut Command) -> Self {
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let (mut out, mut first_line) =
            (BufReader::new(child.stdout.take().unwrap()), String::new());
        out.read_line(&mut first_line).unwrap();
        Self { child, out, first_line }
    }

    pub fn next_line(&mut self) -> String {
        let mut line = String::new();
        assert!(self.out.read_line(&mut line).unwrap() > 0, "it has ended");
        line
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    pub fn signal(&self, name: &str) {
        let script = format!("kill -{name} {}", self.id());
        assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
    }

    /// Its exit code, and the rest of what it printed.
    pub fn end(mut self) -> (Option<i32>, String) {
        let (mut text, errors) = (String::new(), self.child.stderr.take().unwrap());
        (&mut self.out).chain(errors).read_to_string(&mut text).unwrap();
        (self.child.wait().unwrap().code(), text)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

/// Asks until there is an answer. The limit is for a hang, and is no measure of speed.
#[track_caller]
pub fn eventually<T>(what: &str, mut ask: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(answer) = ask() {
            return answer;
        }
        assert!(start.elapsed().as_secs() < 120, "hung waiting for {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}
