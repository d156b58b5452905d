//! The sign's serial protocol: frames from the PC, and the status that answers each.
//!
//! `docs/reference/link.md` gives the layouts and the reasons.

#[doc(hidden)]
pub use super::description::description;
use super::description::{self, Unknown};
use super::{Connector, HubParams, Modulator, Panel, RowSelect, SignParams};
use crate::time::OSCILLATOR_HZ;

/// The link runs at this rate, 8N1, except to a sign of depth 8: see [`SignParams::baud`].
pub const BAUD: u32 = 2_000_000;
/// The version of every frame, and of the status of any board but a sign of depth 8.
pub const VERSION: u8 = 1;
/// The longest payload of a frame, in bytes.
pub const MAX_PAYLOAD: usize = 2 * u8::MAX as usize;
/// The first byte of every status.
pub const STATUS_MARK: u8 = 0xA5;
/// The length of a status in bytes, in every version.
pub const STATUS_LEN: usize = 16;
/// A status of that version counts free space in units of this many samples or bytes, rounded down.
pub const SPACE_UNIT: usize = 16;

/// What differs between the versions of the link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct Dialect {
    /// The version in a status.
    pub version: u8,
    pub baud: u32,
    pub audio: QueueShape,
    pub picture: QueueShape,
}

/// The size of a queue, and the unit of its free space in a status, as powers of two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct QueueShape {
    pub bits: u32,
    pub unit_bits: u32,
}

impl Dialect {
    /// 42.7 ms of sound in eight block RAMs, and picture bytes in one.
    pub const FIRST: Self = Self {
        version: VERSION,
        baud: BAUD,
        audio: QueueShape { bits: 11, unit_bits: SPACE_UNIT.ilog2() },
        picture: QueueShape { bits: 9, unit_bits: SPACE_UNIT.ilog2() },
    };
    /// At depth 8: 85.3 ms of sound in sixteen block RAMs, and picture bytes in an SPRAM.
    pub const SECOND: Self = Self {
        version: 2,
        baud: 4_000_000,
        audio: QueueShape { bits: 12, unit_bits: 5 },
        picture: QueueShape { bits: 15, unit_bits: 8 },
    };
    pub const ALL: [Self; 2] = [Self::FIRST, Self::SECOND];

    /// The one that a status of this version is in.
    pub fn of(version: u8) -> Option<Self> {
        Self::ALL.into_iter().find(|dialect| dialect.version == version)
    }

    pub const fn clocks_per_bit(&self) -> u32 {
        OSCILLATOR_HZ / self.baud
    }
}

const CRC: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
/// The CRC's polynomial, for a register that shifts right.
#[doc(hidden)]
pub const CRC_POLYNOMIAL: u32 = CRC.algorithm.poly.reverse_bits();
/// What that register holds after a message and its own CRC.
#[doc(hidden)]
pub const CRC_RESIDUE: u32 = CRC.algorithm.residue;

/// The four bytes that follow `body` in a frame or a status.
pub fn checksum(body: &[u8]) -> [u8; 4] {
    CRC.checksum(body).to_le_bytes()
}

/// What a frame asks of the board.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Nothing but a status, which echoes the frame's number as its `tag`.
    Poll,
    /// A poll that also drops any unfinished picture, and ends the audio stream.
    Restart,
    /// The next bytes of a picture, as [`SignParams::picture_bytes`] orders them.
    Picture,
    /// The next samples, 16 bits each, low byte first.
    Audio,
    /// The last samples of a stream: running dry after them is no underrun.
    LastAudio,
    /// A poll that also sets the brightness, in percent, to the last byte of its payload.
    Brightness,
    /// Asks a sign to describe its panels before the status, if it has anything to add to that.
    Describe,
}

/// One frame as it goes on the wire, with a zero byte at each end.
///
/// `number` is the tag of a poll or restart, and the sequence number of anything else.
///
/// # Panics
/// If the payload's length is odd or over [`MAX_PAYLOAD`].
pub fn frame(kind: Kind, number: u8, payload: &[u8]) -> Vec<u8> {
    assert!(payload.len().is_multiple_of(2) && payload.len() <= MAX_PAYLOAD);
    let header = [VERSION << 4 | kind as u8, number, (payload.len() / 2) as u8];
    seal(&[&header, payload].concat())
}

/// Any bytes with their CRC, stuffed and delimited. Tests make ill-formed frames with it.
#[doc(hidden)]
pub fn seal(body: &[u8]) -> Vec<u8> {
    let checked = [body, &checksum(body)].concat();
    [&[0], cobs::encode_vec(&checked).as_slice(), &[0]].concat()
}

/// The panel in a status, if a sender needs the description to get a picture right.
const DESCRIBED: u8 = 3;

/// The bytes that open every status of a board: mark, version, hardware, width and height.
#[doc(hidden)]
pub fn identity(params: &SignParams) -> [u8; 5] {
    let (panel, (columns, rows)) = match params.panel() {
        Panel::Matrix(matrix) => (0, (matrix.columns(), matrix.rows())),
        Panel::Hub(hub) => {
            let orders_plans = params.plays_plans() && hub.row_select() == RowSelect::Shift;
            let is_told = hub.is_straight() && !orders_plans;
            (if is_told { 1 + hub.connector() as u8 } else { DESCRIBED }, hub.line())
        }
    };
    let hardware = (params.modulator() as u8) << 4 | panel;
    [STATUS_MARK, params.dialect().version, hardware, (columns / 8) as u8, rows as u8]
}

/// Where one of the board's two queues stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Queue {
    /// The sequence number that it will accept next. That acknowledges every frame before.
    pub expected: u8,
    /// It has room for at least this many samples or bytes.
    pub free: usize,
}

/// The board's answer to a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Status {
    /// The board's protocol version. The other fields mean nothing unless it is 1 or 2.
    pub version: u8,
    /// The board's panel, size and modulator, if this release knows such a sign. Some signs are
    /// known only in the statuses that a [`StatusReader`] finds after their [description](Kind::Describe).
    pub sign: Option<SignParams>,
    /// Its first five bytes, which say what the board is.
    #[doc(hidden)]
    pub identity: [u8; 5],
    /// It has no `sign` only for want of a description.
    #[doc(hidden)]
    pub needs_description: bool,
    /// The number of the last poll or restart that arrived whole.
    pub tag: u8,
    /// The audio queue, in samples.
    pub audio: Queue,
    /// The picture queue, in bytes.
    pub picture: Queue,
    /// Times that the audio ran dry in mid-stream, modulo 256.
    pub underruns: u8,
    /// Frames that arrived damaged, modulo 256.
    pub damaged: u8,
}

impl Status {
    /// The status in `bytes`, if its mark and CRC are right.
    pub fn parse(bytes: &[u8; STATUS_LEN]) -> Option<Self> {
        Self::after(None, bytes)
    }

    fn after(told: Option<Result<HubParams, Unknown>>, bytes: &[u8; STATUS_LEN]) -> Option<Self> {
        let (body, crc) = bytes.split_at(STATUS_LEN - 4);
        if body[0] != STATUS_MARK || crc != checksum(body) {
            return None;
        }
        let dialect = Dialect::of(body[1]).unwrap_or(Dialect::FIRST);
        let queue = |expected, free: u8, shape: QueueShape| Queue {
            expected,
            free: usize::from(free) << shape.unit_bits,
        };
        let depth = if dialect == Dialect::SECOND { 8 } else { 1 };
        let sign = sign_from(body[2], body[3], body[4], told.and_then(Result::ok));
        Some(Self {
            version: body[1],
            sign: sign.and_then(|it| it.with_depth(depth).ok()),
            identity: *body.first_chunk()?,
            needs_description: body[2] & 0xF == DESCRIBED && told.is_none(),
            tag: body[5],
            audio: queue(body[6], body[8], dialect.audio),
            picture: queue(body[7], body[9], dialect.picture),
            underruns: body[10],
            damaged: body[11],
        })
    }
}

fn sign_from(hardware: u8, groups: u8, rows: u8, told: Option<HubParams>) -> Option<SignParams> {
    let modulator = *Modulator::ALL.get(usize::from(hardware >> 4))?;
    let (columns, rows) = (u32::from(groups) * 8, u32::from(rows));
    let sign = match hardware & 0xF {
        0 => SignParams::matrix(columns, rows).ok()?,
        1..=DESCRIBED if told.is_some() => SignParams::hub(told?),
        1 => SignParams::hub(HubParams::new(Connector::Hub08, columns, rows).ok()?),
        2 => SignParams::hub(HubParams::new(Connector::Hub75, columns, rows).ok()?),
        _ => return None,
    };
    Some(sign.with_modulator(modulator))
}

/// Finds statuses in what a board sends, whatever noise lies between them.
#[derive(Clone, Debug, Default)]
pub struct StatusReader {
    window: [u8; STATUS_LEN],
    /// What the board last said of its panels.
    told: Option<Result<HubParams, Unknown>>,
}

impl StatusReader {
    /// Takes one byte, and returns the status that it completes.
    pub fn push(&mut self, byte: u8) -> Option<Status> {
        self.window.copy_within(1.., 0);
        self.window[STATUS_LEN - 1] = byte;
        self.told = description::parse(&self.window).or(self.told);
        Status::after(self.told, &self.window)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// The example in docs/reference/link.md. Both CRCs there were computed with zlib.
    const STATUS: [u8; STATUS_LEN] = [
        0xA5, 0x01, 0x00, 0x08, 0x10, 0x07, 0x00, 0x00, 0x80, 0x20, 0x00, 0x00, 0xC1, 0x87, 0xDE,
        0x8D,
    ];

    #[test]
    fn a_poll_is_the_documented_bytes() {
        assert_eq!(
            frame(Kind::Poll, 7, &[]),
            [0x00, 0x03, 0x10, 0x07, 0x05, 0xA5, 0xEC, 0x26, 0xAC, 0x00]
        );
    }

    #[test]
    fn the_documented_status_parses() {
        let status = Status::parse(&STATUS).unwrap();
        assert_eq!((status.version, status.sign, status.tag), (1, Some(SignParams::default()), 7));
        assert_eq!((status.audio.free, status.picture.free), (2048, 512));
    }

    #[test]
    fn no_status_survives_a_flipped_bit() {
        for bit in 0..8 * STATUS_LEN {
            let mut bytes = STATUS;
            bytes[bit / 8] ^= 1 << (bit % 8);
            assert_eq!(Status::parse(&bytes), None, "bit {bit}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn a_status_is_found_after_any_noise(noise: Vec<u8>) {
            let mut reader = StatusReader::default();
            let found: Vec<_> = noise.iter().chain(&STATUS).filter_map(|&b| reader.push(b)).collect();
            prop_assert_eq!(found, [Status::parse(&STATUS).unwrap()]);
        }

        #[test]
        fn zeros_stand_only_at_the_ends_of_a_frame(
            words in prop::collection::vec(prop_oneof![Just([0u8; 2]), any::<[u8; 2]>()], 0..=255),
        ) {
            let wire = frame(Kind::Audio, 0, words.as_flattened());
            let zeros: Vec<_> = (0..wire.len()).filter(|&at| wire[at] == 0).collect();
            prop_assert_eq!(zeros, [0, wire.len() - 1]);
        }
    }
}
