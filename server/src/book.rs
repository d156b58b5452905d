//! What the sign has been told to do, as `sign.json` keeps it.

use serde::{Deserialize, Serialize};

use crate::dimming::Brightness;
use crate::folder::{Folder, StateError};
use crate::item::Item;
use crate::refusal::Refusal;

const NAME: &str = "sign.json";
pub(crate) const MAX_ITEMS: usize = 100;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Book {
    /// While there is one, it takes the playlist's place.
    pub show: Option<Item>,
    pub playlist: Vec<Item>,
    pub brightness: Brightness,
}

/// Why an item is playing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Source {
    Welcome,
    Playlist,
    Show,
    Notice,
}

impl Book {
    pub fn load(folder: &Folder) -> Result<Self, StateError> {
        let book: Self = folder.load(NAME)?.unwrap_or_default();
        match book.check() {
            Ok(()) => Ok(book),
            Err(Refusal { cause, .. }) => {
                Err(StateError::Damaged { path: folder.join(NAME), cause })
            }
        }
    }

    pub fn save(&self, folder: &Folder) -> Result<(), Refusal> {
        self.check()?;
        folder.save(NAME, self).map_err(Refusal::unsaved)
    }

    fn check(&self) -> Result<(), Refusal> {
        self.items().try_for_each(|item| item.content().map(drop))?;
        self.brightness.check()
    }

    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.show.iter().chain(&self.playlist)
    }

    /// The items that take turns on the sign. There is at least one.
    pub fn rota(&self) -> (Source, Vec<Item>) {
        match &self.show {
            Some(item) => (Source::Show, vec![item.clone()]),
            None if self.playlist.is_empty() => (Source::Welcome, vec![Item::welcome()]),
            None => (Source::Playlist, self.playlist.clone()),
        }
    }
}
