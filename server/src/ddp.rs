//! The Distributed Display Protocol, by which LedFx, xLights and others stream pixels over UDP.

use std::io;
use std::net::{SocketAddr, UdpSocket};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use glowcast_spec::sign::Frame;
use serde_json::json;

use crate::lock;
use crate::monitor::Monitor;

/// A stream has the sign until this long after its last packet.
pub(crate) const HOLD: Duration = Duration::from_secs(3);

const VERSION_1: u8 = 0x40;
const TIMECODE: u8 = 0x10;
const STORAGE: u8 = 0x08;
const REPLY: u8 = 0x04;
const QUERY: u8 = 0x02;
const PUSH: u8 = 0x01;

const CONTROL: u8 = 246;
const CONFIG: u8 = 250;
const STATUS: u8 = 251;

const RGBW: u8 = 3;

#[derive(Debug, PartialEq)]
enum Packet<'a> {
    Pixels { channels: usize, offset: usize, data: &'a [u8], push: bool },
    Query { sequence: u8, id: u8 },
}

impl<'a> Packet<'a> {
    /// Senders differ on the version, the type and the display's number, so these refuse nothing.
    fn read(bytes: &'a [u8]) -> Option<Self> {
        let (&[flags, sequence, kind, id, offset @ .., high, low], rest) =
            bytes.split_first_chunk::<10>()?;
        if flags & (QUERY | REPLY) == QUERY {
            return Some(Self::Query { sequence, id });
        }
        if flags & REPLY != 0
            || flags & (STORAGE | PUSH) == STORAGE
            || [CONTROL, CONFIG, STATUS].contains(&id)
        {
            return None;
        }
        let data = rest.get(if flags & TIMECODE == 0 { 0 } else { 4 }..)?;
        Some(Self::Pixels {
            channels: if kind >> 3 & 7 == RGBW { 4 } else { 3 },
            offset: u32::from_be_bytes(offset) as usize,
            data: &data[..data.len().min(u16::from_be_bytes([high, low]).into())],
            push: flags & PUSH != 0,
        })
    }
}

/// Any query but that for the status gets a reply with no data, which means "not supported".
fn reply(sequence: u8, id: u8) -> Vec<u8> {
    let status =
        json!({"status": {"man": "glowcast", "mod": "sign", "ver": env!("CARGO_PKG_VERSION")}});
    let data = if id == STATUS { status.to_string() } else { String::new() };
    let [high, low] = (data.len() as u16).to_be_bytes();
    [&[VERSION_1 | REPLY | PUSH, sequence, 0, id, 0, 0, 0, 0, high, low], data.as_bytes()].concat()
}

/// The pixels of one stream, row by row from the top left.
struct Canvas {
    size: (usize, usize),
    rgbw: Vec<[u8; 4]>,
    has_pushed: bool,
}

impl Canvas {
    fn new(size: (usize, usize)) -> Self {
        Self { size, rgbw: vec![[0; 4]; size.0 * size.1], has_pushed: false }
    }

    /// Gives the frame, if it is to be shown. Some senders never push, so until the first push
    /// every packet is shown.
    fn paint(&mut self, channels: usize, offset: usize, data: &[u8], push: bool) -> Option<Frame> {
        for (at, &value) in (offset..channels * self.rgbw.len()).zip(data) {
            let pixel = &mut self.rgbw[at / channels];
            pixel[channels..].fill(0);
            pixel[at % channels] = value;
        }
        self.has_pushed |= push;
        let color = |x: usize, y: usize| {
            let [color @ .., white] = self.rgbw[y * self.size.0 + x];
            color.map(|value| value.saturating_add(white))
        };
        (push || !self.has_pushed).then(|| Frame::from_fn(self.size.0, self.size.1, color))
    }
}

pub(crate) struct Listener {
    pub address: SocketAddr,
    stop: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl Listener {
    pub fn start(socket: UdpSocket, monitor: Arc<Monitor>) -> io::Result<Self> {
        socket.set_read_timeout(Some(Duration::from_millis(100)))?;
        let (address, stop) = (socket.local_addr()?, Arc::new(AtomicBool::new(false)));
        let stopped = Arc::clone(&stop);
        let thread = Some(thread::spawn(move || listen(&socket, &monitor, &stopped)));
        Ok(Self { address, stop, thread })
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        self.stop.store(true, Ordering::Relaxed);
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

fn listen(socket: &UdpSocket, monitor: &Monitor, stop: &AtomicBool) {
    let (mut bytes, mut canvas) = (vec![0; 1 << 16], Canvas::new((0, 0)));
    while !stop.load(Ordering::Relaxed) {
        let Ok((length, sender)) = socket.recv_from(&mut bytes) else { continue };
        match Packet::read(&bytes[..length]) {
            // A lost reply is asked for again.
            Some(Packet::Query { sequence, id }) => {
                drop(socket.send_to(&reply(sequence, id), sender))
            }
            Some(Packet::Pixels { channels, offset, data, push }) => {
                let Some(sign) = *lock(&monitor.sign) else { continue };
                let size = (sign.columns() as usize, sign.rows() as usize);
                let before = lock(&monitor.stream).last_packet.replace(Instant::now());
                if canvas.size != size || before.is_none_or(|it| it.elapsed() >= HOLD) {
                    canvas = Canvas::new(size);
                }
                if let Some(frame) = canvas.paint(channels, offset, data, push) {
                    lock(&monitor.stream).frame = Some(frame);
                }
            }
            None => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn packet(flags: u8, kind: u8, id: u8, offset: u32, data: &[u8]) -> Vec<u8> {
        let length = (data.len() as u16).to_be_bytes();
        let timecode: &[u8] = if flags & TIMECODE == 0 { &[] } else { &[9; 4] };
        [&[flags, 0, kind, id][..], &offset.to_be_bytes(), &length, timecode, data].concat()
    }

    fn play(canvas: &mut Canvas, bytes: &[u8]) -> Option<Vec<u8>> {
        let Packet::Pixels { channels, offset, data, push } = Packet::read(bytes)? else {
            return None;
        };
        Some(canvas.paint(channels, offset, data, push)?.pixels().concat())
    }

    #[test]
    fn what_real_senders_put_in_a_header_is_taken_as_rgb() {
        for (flags, kind, id) in [(0x41, 0x0b, 1), (0x41, 0, 0), (0x01, 1, 255), (0x51, 0x0d, 1)] {
            let shown = play(&mut Canvas::new((2, 1)), &packet(flags, kind, id, 3, &[1, 2, 3, 4]));
            assert_eq!(shown.unwrap(), [0, 0, 0, 1, 2, 3]);
        }
    }

    #[test]
    fn white_is_added_to_each_color() {
        let shown = play(&mut Canvas::new((2, 1)), &packet(0x41, 0x1b, 1, 4, &[1, 2, 250, 10]));
        assert_eq!(shown.unwrap(), [0, 0, 0, 11, 12, 255]);
    }

    #[test]
    fn each_packet_shows_until_the_first_push_and_then_only_a_push_does() {
        let canvas = &mut Canvas::new((1, 1));
        assert_eq!(play(canvas, &packet(0x40, 0, 1, 0, &[1])), Some(vec![1, 0, 0]));
        assert_eq!(play(canvas, &packet(0x41, 0, 1, 1, &[2])), Some(vec![1, 2, 0]));
        assert_eq!(play(canvas, &packet(0x40, 0, 1, 2, &[3])), None);
        assert_eq!(play(canvas, &packet(0x41, 0, 1, 0, &[])), Some(vec![1, 2, 3]));
    }

    #[test]
    fn replies_and_settings_are_not_pixels() {
        for (flags, id) in
            [(0x45, 1), (0x47, 251), (0x41, 246), (0x41, 250), (0x41, 251), (0x48, 1)]
        {
            assert_eq!(Packet::read(&packet(flags, 0, id, 0, b"{}")), None);
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn a_frame_cut_anywhere_arrives_whole_after_any_junk(
            junk in prop::collection::vec(prop::collection::vec(any::<u8>(), 0..30), 0..8),
            pixels in prop::collection::vec(any::<u8>(), 36),
            piece in 1..40_usize,
        ) {
            let canvas = &mut Canvas::new((4, 3));
            junk.iter().for_each(|bytes| drop(play(canvas, bytes)));
            for (index, data) in pixels.chunks(piece).enumerate().rev() {
                play(canvas, &packet(0x40, 0x0b, 1, (index * piece) as u32, data));
            }
            prop_assert_eq!(play(canvas, &packet(0x41, 0x0b, 1, u32::MAX, &[7])), Some(pixels));
        }
    }
}
