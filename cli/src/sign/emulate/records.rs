//! The files that an emulated sign leaves: its sound and its pictures.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use glowcast_sim::sign::Retina;
use glowcast_spec::sign::Picture;
use glowcast_spec::time::{Picos, to_seconds};
use serde_json::json;

use crate::report::{OutDir, Recording};
use crate::sign::Ears;

/// An optical receiver that writes a WAV file.
pub(super) struct Recorder {
    ears: Ears,
    recording: Recording<BufWriter<File>>,
    out: OutDir,
    cannot_write: String,
}

impl Recorder {
    pub(super) fn new(path: &Path, ears: Ears) -> Result<Self> {
        let name = path.file_name().and_then(|name| name.to_str());
        let (folder, name) = (path.parent().zip(name))
            .with_context(|| format!("{}: this is no name for a file", path.display()))?;
        let mut out = OutDir::create(&Path::new(".").join(folder))?;
        let recording = Recording::new(out.file(name)?).with_context(|| out.cannot_write(name))?;
        Ok(Self { ears, recording, cannot_write: out.cannot_write(name), out })
    }

    /// With `end`, the run is over at that time.
    pub(super) fn listen(&mut self, retina: &mut Retina, end: Option<Picos>) -> Result<()> {
        let samples = self.ears.hear(retina, end)?;
        self.recording.push(&samples).with_context(|| self.cannot_write.clone())
    }

    pub(super) fn finish(mut self, retina: &mut Retina, end: Picos) -> Result<Vec<PathBuf>> {
        self.listen(retina, Some(end))?;
        self.recording.finish().context(self.cannot_write)?;
        self.out.finish()
    }
}

/// A line of JSON for each picture. It is written at once, so that a program can follow it.
pub(super) struct PictureLog {
    file: File,
    /// The bytes of its whole lines.
    length: u64,
    cannot_write: String,
}

impl PictureLog {
    pub(super) fn create(path: &Path) -> Result<Self> {
        let cannot_write = format!("cannot write {}", path.display());
        Ok(Self {
            file: File::create(path).context(cannot_write.clone())?,
            length: 0,
            cannot_write,
        })
    }

    pub(super) fn add(&mut self, at: Picos, picture: &Picture) -> Result<()> {
        let line =
            format!("{}\n", json!({ "seconds": to_seconds(at), "pixels": picture.letters() }));
        if let Err(error) = self.file.write_all(line.as_bytes()) {
            // A full disk may have taken half of the line. A pipe cannot give it back.
            let _ = self.file.set_len(self.length);
            return Err(error).context(self.cannot_write.clone());
        }
        self.length += line.len() as u64;
        Ok(())
    }
}
