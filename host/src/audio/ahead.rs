//! A sound that a thread of its own decodes, so that its reader never waits for a disk.

use std::sync::mpsc::sync_channel;
use std::sync::{Arc, OnceLock};
use std::thread;

use super::Audio;

const BLOCK_SAMPLES: usize = 4_800;
/// Two seconds.
const BLOCKS_AHEAD: usize = 20;

pub(super) struct Ahead {
    pub samples: Box<dyn Iterator<Item = i16> + Send>,
    /// Set when the decoder has ended.
    pub warnings: Arc<OnceLock<Vec<String>>>,
}

impl Ahead {
    /// Waits for the first block.
    pub fn start(mut audio: Audio) -> Self {
        let (sender, blocks) = sync_channel(BLOCKS_AHEAD);
        let warnings = Arc::new(OnceLock::new());
        let told = Arc::clone(&warnings);
        thread::spawn(move || {
            let failure = loop {
                let mut block = vec![0; BLOCK_SAMPLES];
                match audio.read(&mut block) {
                    Ok(0) => break None,
                    Ok(count) => block.truncate(count),
                    Err(error) => break Some(error.to_string()),
                }
                if sender.send(block).is_err() {
                    return;
                }
            };
            told.get_or_init(|| failure.into_iter().chain(audio.warnings()).collect());
        });
        let first = blocks.recv().ok();
        Self { samples: Box::new(first.into_iter().chain(blocks).flatten()), warnings }
    }
}
