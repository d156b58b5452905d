//! Lays out a show and a sound for the board's flash. `docs/build/standalone.md` has the layout.

use std::time::Duration;

use glowcast_spec::sign::flash::{CONTENT_OFFSET, FRAME_PICTURE_BYTES, FRAME_SAMPLES, header};
use glowcast_spec::sign::link::{Kind, frame};
use glowcast_spec::sign::{SAMPLE_HZ, SignParams, plan};

use super::Show;
use crate::audio::{Audio, AudioError};

/// All the flash that the sign's 24-bit addresses reach.
pub const MAX_FLASH_BYTES: usize = 1 << 24;
/// The sign reads a byte in 18 clocks.
const BYTE_TIME: Duration = Duration::from_nanos(1_500);
/// A show is asked for its picture at every second frame of sound: 187 times a second.
const FRAMES_PER_LOOK: usize = 2;
/// At depth 8, this many picture frames go between two of sound: 288 kB a second.
const PIECES_AT_DEPTH_8: usize = 3;

/// Why content cannot be stored.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StoreError {
    /// The sound could not be read.
    #[error(transparent)]
    Audio(#[from] AudioError),
    /// The show was made for another panel.
    #[error("the picture is {0}x{1}, and the sign's panel is another size")]
    Size(usize, usize),
    /// One loop is more than the flash holds.
    #[error(
        "the content is too long for {} MiB of flash, which holds {:.1} s of it: {}",
        flash_bytes >> 20,
        (fits.as_secs_f64() * 10.0).floor() / 10.0,
        if *by_show { "shorten the text or animation, or scroll faster" } else { "shorten the sound" }
    )]
    TooLong {
        /// The size of the flash.
        flash_bytes: usize,
        /// How much of the loop fits.
        fits: Duration,
        /// Whether the show's loop is too long, whatever the sound.
        by_show: bool,
    },
}

/// One loop of a show and a sound, as a sign [with flash](SignParams::with_flash) plays it.
///
/// The loop is as long as the longer of the two. A shorter show repeats and is cut off at the end.
/// A shorter sound repeats as often as it fits whole, and silence fills the rest.
#[derive(Clone, Debug)]
pub struct Stored {
    bytes: Vec<u8>,
    frames: usize,
    samples: usize,
}

impl Stored {
    /// Lays them out for a flash of `flash_bytes`. With no `show`, the test pattern stays.
    ///
    /// # Errors
    /// See [`StoreError`]. No more of the sound is read than the flash could hold.
    pub fn new(
        sign: &SignParams,
        show: Option<&Show>,
        audio: &mut Audio,
        flash_bytes: usize,
    ) -> Result<Self, StoreError> {
        let flash_bytes = flash_bytes.min(MAX_FLASH_BYTES);
        let room = flash_bytes.saturating_sub(CONTENT_OFFSET);
        let mut sound = vec![0; room / 2 + 1];
        let count = audio.read(&mut sound)?;
        sound.truncate(count);

        let cycle = show.and_then(Show::cycle).unwrap_or_default();
        let cycle = (cycle.as_secs_f64() * f64::from(SAMPLE_HZ)).round() as usize;
        let (most_bytes, per_frame) = match sign.plays_plans() {
            true => (plan::most_bytes(sign), PIECES_AT_DEPTH_8 * FRAME_PICTURE_BYTES),
            false => (sign.picture_bytes(&sign.test_pattern()).len(), FRAME_PICTURE_BYTES),
        };
        let pieces = most_bytes.div_ceil(per_frame);
        // The sign takes a plan in each round, however slow the sound makes its carrier. Any that
        // piled up would stop the sound behind them.
        let (least_gap, mut next_picture) = (plan::round(sign) * 9 / 5, Duration::ZERO);
        let one_picture = (pieces * FRAME_SAMPLES).next_multiple_of(count.max(1));
        let length = cycle.max(one_picture);
        let sounding = length.checked_div(count).unwrap_or(0) * count;
        let frames = length.div_ceil(FRAME_SAMPLES);

        let mut stored = Self { bytes: header(sign).to_vec(), frames: 0, samples: 0 };
        let (mut shown, mut unsent) = (None, Vec::new());
        for index in 0..frames {
            if let Some(show) = show
                && unsent.is_empty()
                && index.is_multiple_of(FRAMES_PER_LOOK)
                && stored.length() >= next_picture
            {
                let picture = show.frame_at(stored.length());
                let (width, height) = (picture.width(), picture.height());
                if (width, height) != (sign.columns() as usize, sign.rows() as usize) {
                    return Err(StoreError::Size(width, height));
                }
                if shown.as_ref() != Some(&picture) {
                    let bytes = sign.frame_bytes(&picture);
                    // A picture never straddles the end of the loop.
                    if index + bytes.len().div_ceil(per_frame) <= frames {
                        (unsent, shown, next_picture) =
                            (bytes, Some(picture), stored.length() + least_gap);
                    }
                }
            }
            let due: Vec<u8> = unsent.drain(..unsent.len().min(per_frame)).collect();
            due.chunks(FRAME_PICTURE_BYTES).for_each(|piece| stored.push(Kind::Picture, piece));
            let span = stored.samples..length.min(stored.samples + FRAME_SAMPLES);
            let samples = span.clone().map(|at| if at < sounding { sound[at % count] } else { 0 });
            let kind = if span.end == length { Kind::LastAudio } else { Kind::Audio };
            stored.push(kind, &samples.flat_map(i16::to_le_bytes).collect::<Vec<_>>());
            if stored.bytes.len() > room {
                let (fits, by_show) = (stored.length(), cycle > stored.samples);
                return Err(StoreError::TooLong { flash_bytes, fits, by_show });
            }
            stored.samples = span.end;
        }
        Ok(stored)
    }

    /// What goes in the flash at [`CONTENT_OFFSET`].
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// How long one loop plays.
    pub fn length(&self) -> Duration {
        Duration::from_secs(self.samples as u64) / SAMPLE_HZ
    }

    /// How long the sign spends checking it at power-up.
    pub fn check_time(&self) -> Duration {
        BYTE_TIME * self.bytes.len() as u32
    }

    /// The whole flash from address 0: `bitstream`, erased bytes, and the content.
    ///
    /// # Panics
    /// If `bitstream` reaches past [`CONTENT_OFFSET`], as no iCE40's does.
    pub fn after(&self, bitstream: &[u8]) -> Vec<u8> {
        flash_image(bitstream, &self.bytes)
    }

    /// The same with no content. It still reaches the content's header, and spoils it, since a
    /// programmer erases only what it writes and the sign would play what was there before.
    ///
    /// # Panics
    /// As [`after`](Self::after).
    pub fn nothing_after(bitstream: &[u8]) -> Vec<u8> {
        flash_image(bitstream, &[0; 8])
    }

    /// The zero that ends one frame also opens the next.
    fn push(&mut self, kind: Kind, payload: &[u8]) {
        self.bytes.extend(&frame(kind, self.frames as u8, payload)[1..]);
        self.frames += 1;
    }
}

fn flash_image(bitstream: &[u8], content: &[u8]) -> Vec<u8> {
    assert!(bitstream.len() <= CONTENT_OFFSET, "the bitstream overlaps the content");
    [bitstream, &vec![0xFF; CONTENT_OFFSET - bitstream.len()], content].concat()
}
