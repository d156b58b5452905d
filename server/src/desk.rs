//! Carries out requests. Each is checked, then saved, and only then passed to the player, so one
//! that is refused changes nothing.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex};

use glowcast_spec::sign::{Arrangement, Connector, HubParams, Modulator, SignParams};
use hyper::StatusCode;
use serde::Deserialize;
use tokio::sync::Semaphore;

use crate::book::{Book, MAX_ITEMS};
use crate::dimming::{Brightness, Span};
use crate::folder::{Folder, StateError};
use crate::item::Item;
use crate::library::{Entry, Library, Upload};
use crate::lock;
use crate::monitor::Monitor;
use crate::player::Cue;
use crate::refusal::Refusal;
use crate::studio::{Piece, Studio};

const MAX_NOTICES: usize = 16;
const DISTANCES_M: RangeInclusive<f64> = 0.1..=1_000.0;

/// What it leaves out stays as it is.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct BrightnessChange {
    percent: Option<u8>,
    dimming: Option<Vec<Span>>,
}

pub(crate) struct Desk {
    pub monitor: Arc<Monitor>,
    folder: Arc<Folder>,
    library: Arc<Library>,
    book: Mutex<Book>,
    cues: Sender<Cue>,
    notices: Arc<Semaphore>,
    revision: AtomicU64,
}

/// A request's warnings.
type Done = Result<Vec<String>, Refusal>;

impl Desk {
    pub fn open(
        folder: Folder,
        cues: Sender<Cue>,
        monitor: Arc<Monitor>,
    ) -> Result<Self, StateError> {
        let folder = Arc::new(folder);
        let (book, library) = (Book::load(&folder)?, Library::open(Arc::clone(&folder))?.into());
        let (notices, revision) = (Semaphore::new(MAX_NOTICES).into(), AtomicU64::new(0));
        let desk =
            Self { monitor, folder, library, book: book.clone().into(), cues, notices, revision };
        desk.cue_rota(&book, None);
        desk.cue(Cue::Brightness(book.brightness));
        Ok(desk)
    }

    pub fn library(&self) -> Arc<Library> {
        Arc::clone(&self.library)
    }

    pub fn book(&self) -> Book {
        lock(&self.book).clone()
    }

    /// How often the state has changed since the start.
    pub fn revision(&self) -> u64 {
        self.revision.load(Ordering::SeqCst)
    }

    pub fn show(&self, item: Item) -> Done {
        if item.seconds.is_some() {
            let cause =
                "seconds: a show stays until it is replaced; for one that ends, use /api/notice";
            return Err(Refusal::invalid(cause));
        }
        let studio = self.studio();
        let piece = studio.make(&item)?;
        let (warnings, book) = (piece.warnings.clone(), &mut *lock(&self.book));
        // One of its files may have been deleted meanwhile.
        studio.check_files(&item)?;
        self.replace(book, Book { show: Some(item), ..book.clone() })?;
        self.cue_rota(book, Some(piece));
        Ok(warnings)
    }

    pub fn end_show(&self) -> Done {
        let book = &mut *lock(&self.book);
        self.replace(book, Book { show: None, ..book.clone() })?;
        self.cue_rota(book, None);
        Ok(Vec::new())
    }

    /// It ends any show.
    pub fn set_playlist(&self, playlist: Vec<Item>) -> Done {
        if playlist.len() > MAX_ITEMS {
            return Err(Refusal::invalid(format!("items: the limit is {MAX_ITEMS}")));
        }
        let (studio, book) = (self.studio(), &mut *lock(&self.book));
        let mut warnings = Vec::new();
        for (index, item) in playlist.iter().enumerate() {
            let place = format!("items[{index}]");
            let found = studio.check(item).map_err(|refusal| refusal.at(&place))?;
            warnings.extend(found.iter().map(|warning| format!("{place}: {warning}")));
        }
        self.replace(book, Book { show: None, playlist, ..book.clone() })?;
        self.cue_rota(book, None);
        Ok(warnings)
    }

    pub fn notice(&self, item: &Item) -> Done {
        let studio = self.studio();
        studio.check(item)?;
        if !lock(&self.monitor.status).connected {
            return Err(Refusal::busy("the sign is not connected, so nobody would see the notice"));
        }
        let place = Arc::clone(&self.notices).try_acquire_owned().map_err(|_| {
            Refusal::new(
                StatusCode::TOO_MANY_REQUESTS,
                format!("{MAX_NOTICES} notices are waiting already"),
            )
        })?;
        let piece = studio.make(item)?;
        let warnings = piece.warnings.clone();
        self.cue(Cue::Notice(piece.into(), place));
        Ok(warnings)
    }

    pub fn dismiss(&self) -> Done {
        self.cue(Cue::Dismiss);
        Ok(Vec::new())
    }

    pub fn set_brightness(&self, change: BrightnessChange) -> Done {
        let book = &mut *lock(&self.book);
        let brightness = Brightness {
            percent: change.percent.unwrap_or(book.brightness.percent),
            dimming: change.dimming.unwrap_or_else(|| book.brightness.dimming.clone()),
        };
        self.replace(book, Book { brightness, ..book.clone() })?;
        self.cue(Cue::Brightness(book.brightness.clone()));
        let is_fixed = self.studio().sign.modulator() == Modulator::External;
        let warning = is_fixed.then(|| "this sign's external carrier sets its brightness".into());
        Ok(warning.into_iter().collect())
    }

    pub fn check_listener(&self) -> Result<(), Refusal> {
        let refusal =
            || Refusal::new(StatusCode::CONFLICT, "only the emulated sign has a listener");
        lock(&self.monitor.status).listener.as_ref().map(drop).ok_or_else(refusal)
    }

    pub fn set_distance(&self, meters: f64) -> Done {
        if !DISTANCES_M.contains(&meters) {
            let (least, most) = DISTANCES_M.into_inner();
            return Err(Refusal::invalid(format!(
                "distance_m: give {least} to {most}, not {meters:?}"
            )));
        }
        self.check_listener()?;
        self.cue(Cue::Distance(meters));
        Ok(Vec::new())
    }

    pub fn add_file(&self, upload: Upload) -> Result<Entry, Refusal> {
        self.library.finish(upload).inspect(|_| self.revise())
    }

    pub fn delete_file(&self, id: &str) -> Done {
        let book = lock(&self.book);
        if book.items().any(|item| item.uses(id)) {
            let cause = "the playlist or the show uses this file; take it out of them first";
            return Err(Refusal::new(StatusCode::CONFLICT, cause));
        }
        self.library.remove(id)?;
        self.revise();
        Ok(Vec::new())
    }

    /// Until a board has answered, requests are checked against one that can show anything.
    fn studio(&self) -> Studio {
        let any = || {
            let panel = HubParams::arranged(Connector::Hub75, Arrangement::new(64, 32));
            let sign = panel
                .and_then(|it| SignParams::hub(it).with_modulator(Modulator::Fine).with_depth(8));
            sign.expect("it is the usual panel")
        };
        Studio { sign: lock(&self.monitor.sign).unwrap_or_else(any), library: self.library() }
    }

    fn replace(&self, book: &mut Book, new: Book) -> Result<(), Refusal> {
        new.save(&self.folder)?;
        *book = new;
        self.revise();
        Ok(())
    }

    fn revise(&self) {
        self.revision.fetch_add(1, Ordering::SeqCst);
    }

    fn cue_rota(&self, book: &Book, first: Option<Piece>) {
        let (source, items) = book.rota();
        self.cue(Cue::Rota(source, items, first.map(Box::new)));
    }

    fn cue(&self, cue: Cue) {
        // The player goes only as the server stops.
        let _ = self.cues.send(cue);
    }
}
