//! The uploaded files. Each is `ID.upload`, and belongs to the library once `ID.json` describes it.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use glowcast_host::audio::{Audio, AudioError};
use glowcast_host::file::UNTRUSTED_EXTENSION;
use glowcast_host::image::ImageError;
use glowcast_host::sign::{Show, ShowError, Stage};
use glowcast_host::video::{Video, VideoError};
use glowcast_spec::sign::Palette;
use hyper::StatusCode;
use serde::{Deserialize, Serialize};
use tempfile::NamedTempFile;

use crate::folder::{Folder, StateError, random_name};
use crate::lock;
use crate::refusal::Refusal;

pub(crate) const MAX_FILE_BYTES: u64 = 256 << 20;
const MAX_TOTAL_BYTES: u64 = 1 << 30;
const MAX_FILES: usize = 200;
const MAX_NAME_CHARS: usize = 255;
const ID_BYTES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    Picture,
    Video,
    Sound,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub id: String,
    /// Only ever shown, and never part of a path.
    pub name: String,
    pub kind: Kind,
    pub bytes: u64,
}

pub(crate) struct Library {
    folder: Arc<Folder>,
    entries: Mutex<Vec<Entry>>,
}

/// A file on its way in.
pub(crate) struct Upload {
    pub file: NamedTempFile,
    name: String,
}

impl Library {
    pub fn open(folder: Arc<Folder>) -> Result<Self, StateError> {
        let mut entries = Vec::new();
        let is_id =
            |it: &&str| it.len() == 2 * ID_BYTES && it.bytes().all(|it| it.is_ascii_hexdigit());
        for name in folder.names()? {
            let Some(id) = name.strip_suffix(&suffix()).filter(is_id) else { continue };
            match folder.load::<Entry>(&format!("{id}.json"))? {
                Some(entry) => entries.push(Entry { id: id.into(), ..entry }),
                // The server was killed as this came or went.
                None => drop(fs::remove_file(folder.join(&name))),
            }
        }
        Ok(Self { folder, entries: Mutex::new(entries) })
    }

    pub fn entries(&self) -> Vec<Entry> {
        let mut entries = lock(&self.entries).clone();
        entries.sort_by_cached_key(|entry| (entry.name.to_lowercase(), entry.id.clone()));
        entries
    }

    /// The path of a file. It comes from the library, and not from the `id` that was asked for.
    pub fn find(&self, id: &str, kind: Kind) -> Result<PathBuf, Refusal> {
        let word = |kind| format!("{kind:?}").to_lowercase();
        let cause = match lock(&self.entries).iter().find(|entry| entry.id == id) {
            Some(entry) if entry.kind == kind => return Ok(self.path(entry)),
            Some(entry) => format!("{} is a {}", entry.name, word(entry.kind)),
            None => {
                "no file has this id; upload one to /api/files, which answers with its id".into()
            }
        };
        Err(Refusal::invalid(cause).at(word(kind)))
    }

    /// `message`, with files called by their names and not their paths.
    pub fn reword(&self, message: String) -> String {
        let rename = |message: String, entry: &Entry| {
            message.replace(&self.path(entry).display().to_string(), &entry.name)
        };
        lock(&self.entries).iter().fold(message, rename)
    }

    pub fn begin(&self, name: String) -> Result<Upload, Refusal> {
        if !(1..=MAX_NAME_CHARS).contains(&name.chars().count()) {
            return Err(Refusal::invalid(format!("name: give 1 to {MAX_NAME_CHARS} characters")));
        }
        Ok(Upload { file: self.folder.begin(&suffix()).map_err(Refusal::unsaved)?, name })
    }

    pub fn check_room(&self, bytes: u64) -> Result<(), Refusal> {
        check_room(&lock(&self.entries), bytes)
    }

    /// Keeps a file, if it can be played. Calls must not overlap.
    pub fn finish(&self, Upload { file, name }: Upload) -> Result<Entry, Refusal> {
        let kind = identify(file.path()).map_err(|cause| {
            let cause = cause.replace(&format!("{}: ", file.path().display()), "");
            Refusal::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, cause).at(&name)
        })?;
        let bytes = file.as_file().metadata().map_err(Refusal::unsaved)?.len();
        self.check_room(bytes)?;
        let id = random_name::<ID_BYTES>().map_err(Refusal::unsaved)?;
        let entry = Entry { id, name, kind, bytes };
        let kept = self.folder.keep(file, &(entry.id.clone() + &suffix()));
        if let Err(cause) =
            kept.and_then(|()| self.folder.save(&format!("{}.json", entry.id), &entry))
        {
            let _ = fs::remove_file(self.path(&entry));
            return Err(Refusal::unsaved(cause));
        }
        lock(&self.entries).push(entry.clone());
        Ok(entry)
    }

    pub fn remove(&self, id: &str) -> Result<(), Refusal> {
        let entry = lock(&self.entries).iter().find(|entry| entry.id == id).cloned();
        let entry =
            entry.ok_or_else(|| Refusal::new(StatusCode::NOT_FOUND, "no file has this id"))?;
        fs::remove_file(self.folder.join(&format!("{}.json", entry.id)))
            .map_err(Refusal::unsaved)?;
        lock(&self.entries).retain(|other| other.id != id);
        // If it stays, the next start removes it.
        let _ = fs::remove_file(self.path(&entry));
        Ok(())
    }

    fn path(&self, entry: &Entry) -> PathBuf {
        self.folder.join(&(entry.id.clone() + &suffix()))
    }
}

fn suffix() -> String {
    format!(".{UNTRUSTED_EXTENSION}")
}

fn check_room(entries: &[Entry], bytes: u64) -> Result<(), Refusal> {
    if bytes > MAX_FILE_BYTES {
        let cause = format!("a file may have up to {} MiB", MAX_FILE_BYTES >> 20);
        return Err(Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, cause));
    }
    let total = entries.iter().map(|entry| entry.bytes).fold(bytes, u64::saturating_add);
    if entries.len() >= MAX_FILES || total > MAX_TOTAL_BYTES {
        let mib = MAX_TOTAL_BYTES >> 20;
        let cause = format!("the sign keeps up to {MAX_FILES} files and {mib} MiB; delete some");
        return Err(Refusal::new(StatusCode::INSUFFICIENT_STORAGE, cause));
    }
    Ok(())
}

/// Tells a file's kind by decoding it. The error is that of the kind which it looks most like.
fn identify(path: &Path) -> Result<Kind, String> {
    let stage = Stage::new(64, 32, Palette::TrueColor);
    let looks_like_video = match Show::image(&stage, path) {
        Ok(_) => return Ok(Kind::Picture),
        Err(ShowError::Image(ImageError::NotImage { .. })) => false,
        Err(ShowError::Image(ImageError::Unsupported { kind: "a video", .. })) => true,
        Err(error) => return Err(error.to_string()),
    };
    let as_video = match Video::open(path) {
        Ok(video) => {
            return Show::video(&stage, &video).map(|_| Kind::Video).map_err(|it| it.to_string());
        }
        // Its sound alone is not what was meant.
        Err(error @ VideoError::TooLarge { .. }) => return Err(error.to_string()),
        Err(error) => error,
    };
    match Audio::open(path).and_then(|mut audio| audio.read(&mut [0; 1024])) {
        Ok(_) => Ok(Kind::Sound),
        Err(_) if looks_like_video => Err(as_video.to_string()),
        Err(AudioError::NotAudio { .. }) => {
            Err("not a picture, video or sound of a known kind".into())
        }
        Err(error) => Err(error.to_string()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn there_is_room_up_to_each_limit_and_no_further() {
        let files = |count, bytes| {
            vec![Entry { id: String::new(), name: String::new(), kind: Kind::Sound, bytes }; count]
        };
        let status = |entries: &[Entry], bytes| {
            check_room(entries, bytes).err().map(|it| it.status.as_u16())
        };
        assert_eq!(status(&files(3, MAX_FILE_BYTES), MAX_FILE_BYTES), None);
        assert_eq!(status(&files(4, MAX_FILE_BYTES), 1), Some(507));
        assert_eq!(status(&[], MAX_FILE_BYTES + 1), Some(413));
        assert_eq!(status(&files(MAX_FILES - 1, 1), 1), None);
        assert_eq!(status(&files(MAX_FILES, 1), 1), Some(507));
    }
}
