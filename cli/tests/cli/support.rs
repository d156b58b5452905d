use std::path::PathBuf;

use assert_cmd::Command;
use serde_json::Value;
use tempfile::TempDir;

/// An empty folder to run in.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_glowcast"));
        command.current_dir(self.0.path()).args(line.split_whitespace());
        command
    }

    /// Runs a command that must succeed, and returns its warnings.
    pub fn run(&self, line: &str) -> String {
        String::from_utf8(self.command(line).assert().success().get_output().stderr.clone())
            .unwrap()
    }

    /// Runs a command that must fail without a panic, and returns its message.
    pub fn refusal(&self, line: &str) -> String {
        let output = self.command(line).output().unwrap();
        assert!(matches!(output.status.code(), Some(1 | 2)), "{line}: {output:?}");
        String::from_utf8(output.stderr).unwrap()
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), bytes).unwrap();
    }

    /// Writes half a second of video with a tone: red, and then blue.
    #[cfg(feature = "tools")]
    pub fn video(&self, name: &str) {
        let source = "color=red:s=128x64:d=0.25[a];color=blue:s=128x64:d=0.25[b];[a][b]concat[out0];\
                      sine=1000:d=0.5[out1]";
        let mut ffmpeg = Command::new("ffmpeg");
        ffmpeg.args(["-f", "lavfi", "-i", source]).arg(self.path(name)).assert().success();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// The names in a folder, sorted; none if it does not exist.
    pub fn files(&self, folder: &str) -> Vec<String> {
        let entries = std::fs::read_dir(self.path(folder)).into_iter().flatten();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}
