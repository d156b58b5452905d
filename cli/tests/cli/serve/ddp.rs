//! DDP, from the `ddp-rs` crate.

use std::net::{SocketAddr, UdpSocket};
use std::time::{Duration, Instant};

use ddp_rs::connection::DDPConnection;
use ddp_rs::packet::Packet;
use ddp_rs::protocol::message::Message;
use ddp_rs::protocol::{Header, ID, PixelConfig};
use serde_json::json;

use super::client::{GREEN, RED, Served, is_near};
use crate::running::eventually;
use crate::support::Folder;

pub fn connect(address: SocketAddr) -> DDPConnection {
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    DDPConnection::try_new(address, PixelConfig::default(), ID::Default, socket).unwrap()
}

#[test]
fn a_stream_has_the_sign_until_3_s_after_its_last_packet_and_a_notice_waits() {
    let folder = Folder::new();
    let mut sign = Served::start(&folder, "--ddp 127.0.0.1:0 --panel hub75");
    let mut client = connect(sign.ddp());
    sign.tell("POST /api/show", json!({"text": "Hi", "color": "green"}));
    sign.shows_only(GREEN);
    let color = |at: usize| [1, 2, 4].map(|bit| if (at + at / 64) & bit == 0 { 0 } else { 255 });
    let pixels: Vec<_> = (0..64 * 32).map(color).collect();
    let last_packet = eventually("the stream", || {
        let sent = Instant::now();
        client.write(pixels.as_flattened()).unwrap();
        let frame = sign.ask("GET /api/frame.png", "").picture();
        frame.pixels().zip(&pixels).all(|(seen, &sent)| is_near(seen.0, sent)).then_some(sent)
    });
    sign.tell("POST /api/notice", json!({"text": "!", "color": "red", "seconds": 0.5}));
    sign.shows_only(RED);
    assert!(last_packet.elapsed() >= Duration::from_secs(3));
    sign.shows_only(GREEN);
    assert_eq!(sign.get("status")["streaming"], false);
}

#[test]
fn the_status_query_is_answered_and_does_not_take_the_sign() {
    let folder = Folder::new();
    let mut sign = Served::start(&folder, "--ddp 127.0.0.1:0");
    let mut query = Header { id: ID::Status, ..Header::default() };
    (query.packet_type.query, query.packet_type.push) = (true, false);
    let (query, mut bytes): ([u8; 10], _) = (query.into(), [0; 1500]);
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    socket.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
    socket.send_to(&query, sign.ddp()).unwrap();
    let length = socket.recv(&mut bytes).unwrap();
    let reply = Packet::from_bytes(&bytes[..length]);
    assert!(reply.header.packet_type.reply && reply.header.packet_type.push);
    let Some(Message::Status(root)) = reply.parsed else { panic!("{reply:?}") };
    assert_eq!(root.status.man.as_deref(), Some("glowcast"));
    assert_eq!(sign.wait(0.1)["streaming"], false);
}
