//! An output folder in which files appear complete or not at all.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result, bail};

/// Stages files under temporary names, and gives them their real names once all are written.
///
/// Dropping it, or Ctrl-C, removes the temporaries and leaves the folder's files as they were.
pub(crate) struct OutDir {
    folder: PathBuf,
    staged: Vec<Staged>,
}

struct Staged {
    temporary: PathBuf,
    path: PathBuf,
    file: File,
}

impl OutDir {
    /// Opens `folder`, making it and its parents if need be.
    pub(crate) fn create(folder: &Path) -> Result<Self> {
        fs::create_dir_all(folder)
            .with_context(|| format!("cannot create the folder {}", folder.display()))?;
        let empty = || Self { folder: folder.to_owned(), staged: Vec::new() };
        // Better found now than after a long run.
        (empty().stage(folder.to_owned()))
            .with_context(|| format!("cannot write in the folder {}", folder.display()))?;
        Ok(empty())
    }

    /// The path of a file to be written. Only a plain file may be there: renaming would destroy a
    /// link, a pipe or a device.
    pub(crate) fn claim(&self, name: &str) -> Result<PathBuf> {
        let path = self.folder.join(name);
        let obstacle = match path.symlink_metadata().map(|it| it.file_type()) {
            Ok(kind) if kind.is_dir() => "a folder",
            Ok(kind) if kind.is_symlink() => "a symbolic link",
            Ok(kind) if !kind.is_file() => "a pipe or a device",
            _ => return Ok(path),
        };
        bail!("{}: {obstacle} has that name", cannot_write(&path))
    }

    /// Those of `names` that are in the folder, and are not being replaced.
    pub(crate) fn leftovers(&self, names: &[&str]) -> Vec<PathBuf> {
        let is_staged = |path: &PathBuf| self.staged.iter().any(|staged| staged.path == *path);
        let paths = names.iter().map(|name| self.folder.join(name));
        paths.filter(|path| path.is_file() && !is_staged(path)).collect()
    }

    /// Stages a file to be streamed. Flush the writer before [`Self::finish`]: a `BufWriter`
    /// that is merely dropped hides its last error.
    pub(crate) fn file(&mut self, name: &str) -> Result<BufWriter<File>> {
        self.stage(self.claim(name)?).map(BufWriter::new).with_context(|| self.cannot_write(name))
    }

    /// Stages a whole file.
    pub(crate) fn write(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        let written = self.stage(self.claim(name)?).and_then(|mut file| Ok(file.write_all(bytes)?));
        written.with_context(|| self.cannot_write(name))
    }

    /// Stages a file of JSON.
    pub(crate) fn write_json(&mut self, name: &str, value: &impl serde::Serialize) -> Result<()> {
        self.write(name, (serde_json::to_string_pretty(value)? + "\n").as_bytes())
    }

    /// The context for an error in streaming a file.
    pub(crate) fn cannot_write(&self, name: &str) -> String {
        cannot_write(&self.folder.join(name))
    }

    /// Renames every file into place, and returns their paths in the order they were staged.
    pub(crate) fn finish(self) -> Result<Vec<PathBuf>> {
        // Some file systems only report a full disk now.
        for Staged { file, path, .. } in &self.staged {
            file.sync_all().with_context(|| cannot_write(path))?;
        }
        // Ctrl-C waits for this lock, so it cannot leave a mix of old and new files.
        let mut temporaries = temporaries();
        for Staged { temporary, path, .. } in &self.staged {
            fs::rename(temporary, path).with_context(|| cannot_write(path))?;
            temporaries.retain(|other| other != temporary);
        }
        Ok(self.staged.iter().map(|staged| staged.path.clone()).collect())
    }

    fn stage(&mut self, path: PathBuf) -> Result<File> {
        let mut temporaries = temporaries();
        // `create_new` gives the usual permissions, where `tempfile`'s own are owner-only.
        let (file, temporary) = (tempfile::Builder::new().prefix(".glowcast-").suffix(".part"))
            .make_in(&self.folder, |temporary| File::create_new(temporary))?
            .keep()?;
        temporaries.push(temporary.clone());
        let writer = file.try_clone();
        self.staged.push(Staged { temporary, path, file });
        Ok(writer?)
    }
}

impl Drop for OutDir {
    fn drop(&mut self) {
        let ours = |path: &mut PathBuf| self.staged.iter().any(|staged| staged.temporary == *path);
        temporaries().extract_if(.., ours).for_each(discard);
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// Every temporary file that this process has on disk.
fn temporaries() -> MutexGuard<'static, Vec<PathBuf>> {
    static TEMPORARIES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    TEMPORARIES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes a temporary. A failure goes unreported: it would hide the error that led here.
fn discard(temporary: PathBuf) {
    let _ = fs::remove_file(temporary);
}

/// Removes every temporary. Nothing more can be staged while the result is held.
pub(crate) fn discard_temporaries() -> impl Sized {
    let mut temporaries = temporaries();
    temporaries.drain(..).for_each(discard);
    temporaries
}

#[cfg(test)]
mod tests {
    use super::*;

    fn contents(folder: &Path) -> Vec<String> {
        let mut files: Vec<_> = (fs::read_dir(folder).unwrap().map(Result::unwrap))
            .map(|entry| (entry.file_name(), fs::read_to_string(entry.path()).unwrap()))
            .map(|(name, text)| format!("{}={text}", name.display()))
            .collect();
        files.sort();
        files
    }

    fn folder_with_old_files() -> tempfile::TempDir {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("a"), "old").unwrap();
        fs::write(folder.path().join("notes"), "mine").unwrap();
        folder
    }

    #[test]
    fn files_take_their_names_only_at_the_finish() {
        let folder = folder_with_old_files();
        let [a, b, notes] = ["a", "b", "notes"].map(|name| folder.path().join(name));
        let mut out = OutDir::create(folder.path()).unwrap();
        out.write("a", b"new").unwrap();
        let mut stream = out.file("b").unwrap();
        stream.write_all(b"streamed").and_then(|()| stream.flush()).unwrap();
        assert!(fs::read(&a).unwrap() == b"old" && !b.exists());

        assert_eq!(out.finish().unwrap(), [a, b.clone()]);
        assert_eq!(contents(folder.path()), ["a=new", "b=streamed", "notes=mine"]);
        assert_eq!(b.metadata().unwrap().permissions(), notes.metadata().unwrap().permissions());
    }

    #[test]
    fn an_abandoned_run_leaves_the_folder_as_it_was() {
        let folder = folder_with_old_files();
        OutDir::create(folder.path()).unwrap().write("a", b"new").unwrap();
        assert_eq!(contents(folder.path()), ["a=old", "notes=mine"]);
    }

    #[test]
    fn an_obstacle_is_named_at_once() {
        let folder = folder_with_old_files();
        let error = OutDir::create(&folder.path().join("notes")).err().unwrap().to_string();
        assert!(error.starts_with("cannot create the folder") && error.ends_with("notes"));

        fs::create_dir(folder.path().join("b")).unwrap();
        let error = OutDir::create(folder.path()).unwrap().file("b").unwrap_err();
        assert!(format!("{error:#}").ends_with("b: a folder has that name"), "{error:#}");
    }
}
