//! A server on loopback, and as much of an HTTP client as it takes to be a bad one too.

use std::io::{BufRead, BufReader, Cursor, Read, Write};
use std::net::{SocketAddr, TcpStream};

use image::{ImageFormat, Rgb, RgbImage};
use serde_json::Value;

use crate::running::{Running, eventually};
use crate::support::Folder;

pub const RED: [u8; 3] = [255, 0, 0];
pub const GREEN: [u8; 3] = [0, 255, 0];
pub const AMBER: [u8; 3] = [255, 255, 0];

pub struct Reply {
    pub status: u16,
    head: String,
    pub body: Vec<u8>,
}

impl Reply {
    pub fn read(stream: &TcpStream) -> Self {
        let (mut stream, mut head) = (BufReader::new(stream), String::new());
        while !head.ends_with("\r\n\r\n") {
            assert!(stream.read_line(&mut head).unwrap() > 0, "closed after {head:?}");
        }
        let mut reply = Self { status: head[9..12].parse().unwrap(), head, body: Vec::new() };
        reply.body.resize(reply.header("content-length").map_or(0, |it| it.parse().unwrap()), 0);
        stream.read_exact(&mut reply.body).unwrap();
        reply
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        let mut fields = self.head.lines().filter_map(|line| line.split_once(':'));
        fields.find(|(it, _)| it.eq_ignore_ascii_case(name)).map(|(_, value)| value.trim())
    }

    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap()
    }

    #[track_caller]
    pub fn ok(self) -> Self {
        assert!(self.status < 300, "{}{}", self.head, String::from_utf8_lossy(&self.body));
        self
    }

    #[track_caller]
    pub fn assert_refused(&self, status: u16, words: &str) {
        let body = self.json();
        assert!(body["error"].as_str().is_some_and(|it| it.contains(words)), "{body}");
        assert_eq!(self.status, status, "{body}");
    }

    pub fn picture(&self) -> RgbImage {
        image::load_from_memory(&self.body).unwrap().into_rgb8()
    }
}

/// Sends a request's head. `line` is its method and path, and each of `headers` ends in CRLF.
pub fn begin(address: SocketAddr, line: &str, headers: &str, length: usize) -> TcpStream {
    let host =
        if headers.contains("Host:") { String::new() } else { format!("Host: {address}\r\n") };
    let head = format!("{line} HTTP/1.1\r\n{host}{headers}Content-Length: {length}\r\n\r\n");
    let mut stream = TcpStream::connect(address).unwrap();
    stream.set_nodelay(true).and_then(|()| stream.write_all(head.as_bytes())).unwrap();
    stream
}

pub fn request(address: SocketAddr, line: &str, headers: &str, body: &[u8]) -> Reply {
    let mut stream = begin(address, line, headers, body.len());
    stream.write_all(body).unwrap();
    Reply::read(&stream)
}

pub struct Served {
    pub running: Running,
    pub address: SocketAddr,
}

impl Served {
    pub const COMMAND: &str = "serve --listen 127.0.0.1:0 --state state";

    pub fn start(folder: &Folder, options: &str) -> Self {
        let served = Self::of(Running::start(folder, &format!("{} {options}", Self::COMMAND)));
        served.status_when("the sign", |status| status["playing"].is_object());
        served
    }

    pub fn of(running: Running) -> Self {
        let Some(address) = running.first_line.split('/').nth(2) else {
            panic!("{:?}", running.end())
        };
        Self { address: address.parse().unwrap(), running }
    }

    /// The address of DDP, which is printed second.
    pub fn ddp(&mut self) -> SocketAddr {
        self.running.next_line().trim().strip_prefix("DDP: ").unwrap().parse().unwrap()
    }

    pub fn ask(&self, line: &str, body: impl AsRef<[u8]>) -> Reply {
        request(self.address, line, "", body.as_ref())
    }

    #[track_caller]
    pub fn tell(&self, line: &str, body: Value) -> Value {
        self.ask(line, body.to_string()).ok().json()
    }

    pub fn get(&self, name: &str) -> Value {
        self.ask(&format!("GET /api/{name}"), "").ok().json()
    }

    /// Gives the file's id.
    #[track_caller]
    pub fn upload(&self, name: &str, bytes: &[u8]) -> Value {
        self.ask(&format!("POST /api/files?name={name}"), bytes).ok().json()["id"].take()
    }

    #[track_caller]
    pub fn status_when(&self, what: &str, holds: impl Fn(&Value) -> bool) -> Value {
        eventually(what, || Some(self.get("status")).filter(&holds))
    }

    /// Lets this much of the sign's time pass.
    pub fn wait(&self, seconds: f64) -> Value {
        let until = self.get("status")["seconds"].as_f64().unwrap() + seconds;
        self.status_when("time to pass", |status| status["seconds"].as_f64() >= Some(until))
    }

    #[track_caller]
    pub fn frame_when(&self, what: &str, holds: impl Fn(&RgbImage) -> bool) -> RgbImage {
        let frame = || Some(self.ask("GET /api/frame.png", "")).filter(|it| it.status == 200);
        eventually(what, || frame().map(|it| it.picture()).filter(&holds))
    }

    /// Waits until some LEDs have this color, and the rest are dark.
    #[track_caller]
    pub fn shows_only(&self, color: [u8; 3]) -> RgbImage {
        self.frame_when(&format!("{color:?}"), |frame| {
            let mut lit = frame.pixels().filter(|it| it.0 != [0; 3]).peekable();
            lit.peek().is_some() && lit.all(|it| is_near(it.0, color))
        })
    }
}

pub fn is_near(a: [u8; 3], b: [u8; 3]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.abs_diff(b) <= 6)
}

pub fn png(width: u32, height: u32, color: [u8; 3]) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    RgbImage::from_pixel(width, height, Rgb(color)).write_to(&mut bytes, ImageFormat::Png).unwrap();
    bytes.into_inner()
}

/// A tone at half of full scale.
pub fn wav(hz: f64, seconds: f64) -> Vec<u8> {
    let sample_format = hound::SampleFormat::Int;
    let spec =
        hound::WavSpec { channels: 1, sample_rate: 48_000, bits_per_sample: 16, sample_format };
    let mut bytes = Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut bytes, spec).unwrap();
    for at in 0..(seconds * 48e3) as u32 {
        let level = (std::f64::consts::TAU * hz * f64::from(at) / 48e3).sin();
        writer.write_sample((16_384.0 * level) as i16).unwrap();
    }
    writer.finalize().unwrap();
    bytes.into_inner()
}
