//! What the player and the network's threads show each other. Each lock is held only for a copy.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use glowcast_spec::sign::{Frame, SAMPLE_HZ, SignParams};
use serde::Serialize;
use tokio::sync::watch;

use crate::book::Source;
use crate::item::Item;
use crate::lock;

/// A listener who is further behind than this misses some.
const KEPT_SAMPLES: usize = 2 * SAMPLE_HZ as usize;

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Status {
    pub connected: bool,
    /// Why the sign is lost, or why an item was passed over.
    pub trouble: Option<String>,
    pub playing: Option<Playing>,
    pub streaming: bool,
    pub brightness: u8,
    /// How long the sign has played, by its own clock.
    pub seconds: f64,
    pub underruns: u64,
    pub listener: Option<Listener>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Playing {
    pub source: Source,
    pub index: usize,
    pub item: Item,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Listener {
    pub distance_m: f64,
    pub lens: String,
}

#[derive(Default)]
pub(crate) struct Monitor {
    /// The sign that last answered.
    pub sign: Mutex<Option<SignParams>>,
    pub status: Mutex<Status>,
    /// What the panel shows, and how many frames there have been with it.
    pub frame: watch::Sender<Option<(u64, Arc<Frame>)>>,
    pub stream: Mutex<Stream>,
    heard: Mutex<(u64, VecDeque<i16>)>,
}

/// The latest of DDP.
#[derive(Default)]
pub(crate) struct Stream {
    pub last_packet: Option<Instant>,
    /// Until the player takes it.
    pub frame: Option<Frame>,
}

impl Monitor {
    pub fn show(&self, frame: Frame) {
        let number = self.frame.borrow().as_ref().map_or(1, |(number, _)| number + 1);
        self.frame.send_replace(Some((number, Arc::new(frame))));
    }

    pub fn hear(&self, sound: &[f32]) {
        let (count, kept) = &mut *lock(&self.heard);
        *count += sound.len() as u64;
        kept.extend(sound.iter().map(|level| (level * 32_768.0).round() as i16));
        kept.drain(..kept.len().saturating_sub(KEPT_SAMPLES));
    }

    /// How many samples have been heard, and those after the first `skip` that are still kept.
    pub fn heard(&self, skip: u64) -> (u64, Vec<i16>) {
        let (count, kept) = &*lock(&self.heard);
        let wanted = count.saturating_sub(skip).min(kept.len() as u64) as usize;
        (*count, kept.range(kept.len() - wanted..).copied().collect())
    }
}
