//! Files that ffmpeg makes for a test.

use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

/// Makes files in a folder of its own.
pub struct Studio(pub TempDir);

impl Studio {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Runs ffmpeg on generated `sources`. The last option names the file.
    pub fn make(&self, sources: &[&str], options: &str) -> PathBuf {
        let mut ffmpeg = Command::new("ffmpeg");
        ffmpeg.current_dir(&self.0).args(["-v", "error", "-nostdin", "-y"]);
        ffmpeg.args(sources.iter().flat_map(|source| ["-f", "lavfi", "-i", source]));
        let ran = ffmpeg.args(options.split(' ')).output().expect("these tests need ffmpeg");
        assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
        self.path(options.rsplit(' ').next().unwrap())
    }
}
